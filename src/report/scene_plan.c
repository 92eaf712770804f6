/* Paths are drawn in ADM's room cube, as a mixing desk's panner shows them. A polar place is mapped
 * into it. A path is broken where its object jumps, is muted or has no block. */
#include "report/scene_plan.h"

#include "base/numeric.h"
#include "report/plot_lines.h"

/* The plots show a little more than the cube, so that what lies on a wall is clear of the edge. */
#define SHOWN_HALF_WIDTH 1.15

/* A glide between angles is an arc, which is drawn in steps of about this size. */
#define ARC_STEP_DEG 10.0F

/* A move that is shorter than this, in the cube's units, cannot be seen. */
#define LEAST_STEP 0.02F

/* The points that one path, and all together, may have. They bound the page's size. */
enum { MOST_PATH_POINTS = 2000, MOST_POINTS = 24000, MOST_ARC_STEPS = 36, NAME_BYTES = 96 };

enum { ACROSS, FORWARD, UP, DIMENSIONS };

typedef struct path {
    char name[NAME_BYTES];
    double *values[DIMENSIONS]; /* NaN at a break */
    size_t count;
    size_t capacity;
    bool is_cut_short;

    vec3 last;
    bool is_broken;   /* the next point starts a new stroke */
    float least_step; /* a point that is nearer than this to the last is dropped */
} path;

typedef struct plan {
    arena pool;
    path beds;
    path *objects;
    size_t object_count;
    size_t moving_count;
    bool has_depth; /* something lies below the ears */
    bool is_cut_short;
} plan;

static bool make_room(path *self, arena *pool, size_t capacity) {
    self->capacity = capacity;
    for (size_t i = 0; i < DIMENSIONS; i++)
        self->values[i] = ARENA_NEW(pool, double, capacity);
    return !pool->failed;
}

static void append(path *self, vec3 point) {
    const float values[DIMENSIONS] = {[ACROSS] = point.x, [FORWARD] = point.y, [UP] = point.z};
    for (size_t i = 0; i < DIMENSIONS; i++)
        self->values[i][self->count] = round_to(clampf(values[i], -1.1F, 1.1F), 3);
    self->count++;
    self->last = point;
}

static void append_break(path *self) {
    for (size_t i = 0; i < DIMENSIONS; i++)
        self->values[i][self->count] = NAN;
    self->count++;
}

static void visit(path *self, vec3 point) {
    vec3 step = {point.x - self->last.x, point.y - self->last.y, point.z - self->last.z};
    if (self->count > 0 && vec3_dot(step, step) < self->least_step * self->least_step) {
        self->is_broken = false;
        return;
    }
    if (self->count + 2 > self->capacity) {
        self->is_cut_short = true;
        return;
    }

    if (self->is_broken && self->count > 0)
        append_break(self);
    append(self, point);
    self->is_broken = false;
}

static void visit_glide(path *self, const place *from, const place *to) {
    visit(self, place_in_cube(from));
    int steps = 1;
    if (!to->cartesian)
        steps = (int)clampf(ceilf(place_travel_deg(from, to) / ARC_STEP_DEG), 1, MOST_ARC_STEPS);

    for (int step = 1; step <= steps; step++) {
        place between = place_between(from, to, (float)step / (float)steps);
        visit(self, place_in_cube(&between));
    }
}

static void trace_once(path *self, const timeline *line, int64_t end_frame) {
    self->count = 0;
    self->is_cut_short = false;
    for (size_t i = 0; i < line->count && !self->is_cut_short; i++) {
        const waypoint *now = &line->waypoints[i];
        if (now->start >= end_frame)
            return;

        if (now->gain == 0 || !place_has_position(&now->place)) {
            self->is_broken = true;
        } else if (i > 0 && now->glides && now->transition_frames > 0) {
            visit_glide(self, &line->waypoints[i - 1].place, &now->place);
        } else {
            self->is_broken = true;
            visit(self, place_in_cube(&now->place));
        }
    }
}

/* A path that does not fit is traced again more coarsely, up to a point. */
static void trace(path *self, const timeline *line, int64_t end_frame) {
    enum { COARSENINGS = 4 };
    self->least_step = LEAST_STEP;
    trace_once(self, line, end_frame);
    for (int i = 0; i < COARSENINGS && self->is_cut_short; i++) {
        self->least_step *= 2;
        trace_once(self, line, end_frame);
    }
}

static bool is_drawn(const source *each, const bool *is_shown) {
    if (each->line.count == 0 || !place_has_position(&each->line.waypoints[0].place))
        return false;
    return !is_shown || is_shown[each->feeds[0].track];
}

static bool is_object(const source *each) {
    return each->line.waypoints[0].place.kind == PINNA_SOURCE_OBJECT;
}

bool scene_plan_has_places(const scene *model, const bool *is_shown) {
    for (size_t i = 0; i < model->source_count; i++)
        if (is_drawn(&model->sources[i], is_shown))
            return true;
    return false;
}

static bool has_depth(const path *self) {
    for (size_t i = 0; i < self->count; i++)
        if (self->values[UP][i] < -0.05)
            return true;
    return false;
}

static bool add_object(plan *self, const scene *model, const source *each, size_t capacity) {
    path *object = &self->objects[self->object_count];
    if (!make_room(object, &self->pool, capacity))
        return false;

    uint32_t track = each->feeds[0].track;
    text_format(object->name, sizeof object->name, "%u %s", track + 1, model->tracks[track].name);
    trace(object, &each->line, model->frames > 0 ? model->frames : TIMELINE_FOREVER);

    if (has_depth(object))
        self->has_depth = true;
    if (object->is_cut_short)
        self->is_cut_short = true;
    if (object->count > 1)
        self->moving_count++;
    if (object->count > 0)
        self->object_count++;
    return true;
}

static bool trace_all(plan *self, const scene *model, const bool *is_shown) {
    size_t moving_count = 1;
    for (size_t i = 0; i < model->source_count; i++)
        if (is_drawn(&model->sources[i], is_shown) && model->sources[i].line.count > 1)
            moving_count++;
    size_t capacity = MAX(8, MIN(MOST_PATH_POINTS, MOST_POINTS / moving_count));

    self->objects = ARENA_NEW(&self->pool, path, model->source_count);
    if (!make_room(&self->beds, &self->pool, model->source_count))
        return false;

    for (size_t i = 0; i < model->source_count; i++) {
        const source *each = &model->sources[i];
        if (!is_drawn(each, is_shown))
            continue;
        if (!is_object(each))
            append(&self->beds, place_in_cube(&each->line.waypoints[0].place));
        else if (!add_object(self, model, each, each->line.count > 1 ? capacity : 2))
            return false;
    }
    if (has_depth(&self->beds))
        self->has_depth = true;
    return true;
}

/* One that stays still in this view is a dot. */
static plot_line line_of(const path *self, size_t across, size_t up) {
    plot_line line = {
        .name = self->name, .x = self->values[across], .y = self->values[up], .count = self->count};
    for (size_t i = 1; i < line.count; i++)
        if (hypot(line.x[i] - line.x[0], line.y[i] - line.y[0]) > LEAST_STEP)
            return line;

    line.count = 1;
    line.is_scattered = true;
    return line;
}

static bool are_many(const plan *self) {
    return self->object_count >= PLOT_MOST_LINES;
}

static void add_view(plan *self, plot *picture, size_t across, size_t up, pinna_report *draft) {
    plot_line *objects = ARENA_NEW(&self->pool, plot_line, self->object_count + 1);
    if (!objects)
        return;

    picture->shape = PLOT_TO_SCALE;
    picture->x_low = -SHOWN_HALF_WIDTH;
    picture->x_high = SHOWN_HALF_WIDTH;
    picture->y_high = SHOWN_HALF_WIDTH;
    picture->y_is_fixed = true;
    plot_add_mark(picture, (plot_mark){.kind = MARK_POINT, .label = "Listener"});

    if (self->beds.count > 0) {
        plot_line *beds = plot_add_line(picture, "Bed", self->beds.values[across],
                                        self->beds.values[up], self->beds.count);
        beds->is_scattered = true;
    }
    for (size_t i = 0; i < self->object_count; i++) {
        objects[i] = line_of(&self->objects[i], across, up);
        if (!are_many(self)) {
            picture->lines[picture->line_count] = objects[i];
            picture->line_count++;
        }
    }
    if (are_many(self)) {
        picture->crowd = objects;
        picture->crowd_name = "Objects";
        picture->crowd_count = self->object_count;
    }
    plot_lines_add_figure(draft, picture);
}

static void add_small_plans(const plan *self, pinna_report *draft) {
    plot picture = {
        .title = "Each moving object, from above",
        .note = "The front is at the top. The numbers are in the CSV of the room from above.",
        .shape = PLOT_WIDE};
    plot_axis side = {.low = -SHOWN_HALF_WIDTH, .high = SHOWN_HALF_WIDTH};
    frame axes = {.x = side, .y = side};

    figure plans = figure_begin(draft, &picture, true);
    text_add(plans.html, "<div class=\"plans\">\n");
    for (size_t i = 0; i < self->object_count; i++) {
        if (self->objects[i].count < 2)
            continue;

        plot_line line = line_of(&self->objects[i], ACROSS, FORWARD);
        size_t colour = figure_colour_of(&plans, are_many(self) ? "Object" : line.name);
        text_add(plans.html, "<div class=\"c%zu\" title=\"", colour);
        text_add_markup(plans.html, line.name);
        text_add(plans.html,
                 "\"><svg viewBox=\"0 0 %d %d\"><path class=\"grid\" d=\"M0 %dH%dM%d 0V%d\"/>",
                 FRAME_UNITS, FRAME_UNITS, FRAME_UNITS / 2, FRAME_UNITS, FRAME_UNITS / 2,
                 FRAME_UNITS);
        plot_lines_draw_one(&line, &axes, plans.html);
        text_add(plans.html, "</svg><span class=\"neutral\">");
        text_add_markup(plans.html, line.name);
        text_add(plans.html, "</span></div>\n");
    }
    text_add(plans.html, "</div>\n");
    figure_end(&plans);
}

void page_scene_plan(pinna_report *draft, const scene *model, const bool *is_shown) {
    if (!scene_plan_has_places(model, is_shown))
        return;

    plan self = {0};
    if (trace_all(&self, model, is_shown)) {
        plot above = {.title = "The room from above",
                      .note = "The walls are at -1 and 1.",
                      .x_label = "Left to right",
                      .y_label = "Back to front",
                      .y_low = -SHOWN_HALF_WIDTH};
        if (self.is_cut_short)
            above.note =
                "The walls are at -1 and 1. Of the longest paths, only the start is drawn.";
        add_view(&self, &above, ACROSS, FORWARD, draft);

        plot side = {.title = "The room from the side",
                     .note = "The ears are at 0, and the ceiling at 1.",
                     .x_label = "Back to front",
                     .y_label = "Height",
                     .y_low = self.has_depth ? -SHOWN_HALF_WIDTH : 1 - SHOWN_HALF_WIDTH};
        add_view(&self, &side, FORWARD, UP, draft);

        /* One path may hide another, as when both run along a wall. */
        if (self.moving_count > 1)
            add_small_plans(&self, draft);
    }

    if (self.pool.failed)
        draft->failed = true;
    arena_free(&self.pool);
}
