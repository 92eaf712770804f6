/* A picture has a frame of its own: x to the right, y up, and z towards the viewer. It is drawn
 * with a depth buffer, from the mesh itself, so its holes show. */
#include "tools/simulate/pictures.h"

#include "report/page.h"
#include "tools/simulate/scan/raster.h"

enum { PIXELS = 380 };
#define CLOSE_UP_MM 84.0F
#define MARGIN_MM 16.0F

/* One of a picture's axes. */
typedef struct picture_axis {
    const char *label;
    vec3 direction; /* in the head's frame */
} picture_axis;

static const picture_axis FORWARDS = {"Forwards (mm)", {1, 0, 0}};
static const picture_axis BACKWARDS = {"Backwards (mm)", {-1, 0, 0}};
static const picture_axis LEFTWARDS = {"To its left (mm)", {0, 1, 0}};
static const picture_axis UPWARDS = {"Up (mm)", {0, 0, 1}};

typedef struct picture_view {
    const char *title;
    const picture_axis *across;
    const picture_axis *up;
    bool shows_ear[EARS];
    bool is_close_up;
} picture_view;

static const picture_view HEAD_VIEWS[] = {
    {"From the left", &BACKWARDS, &UPWARDS, .shows_ear = {true, false}},
    {"From the right", &FORWARDS, &UPWARDS, .shows_ear = {false, true}},
    {"From the front", &LEFTWARDS, &UPWARDS, .shows_ear = {true, true}},
    {"From above", &FORWARDS, &LEFTWARDS, .shows_ear = {true, true}},
};

static const picture_view EAR_VIEWS[] = {
    {"The left ear", &BACKWARDS, &UPWARDS, .shows_ear = {true, false}, .is_close_up = true},
    {"The right ear", &FORWARDS, &UPWARDS, .shows_ear = {false, true}, .is_close_up = true},
};

typedef struct canvas {
    const triangle_mesh *mesh;
    const placed_head *head;
    head_frame frame;
    lattice pixels;   /* one deep */
    float nearest_mm; /* what lies before this is no part of the head */
    double shade;     /* of the triangle that is being drawn */

    double depths_mm[PIXELS * PIXELS];
    double shades[PIXELS * PIXELS];
    double x_mm[PIXELS];
    double y_mm[PIXELS];
} canvas;

static vec3 in_picture(const canvas *self, vec3 in_head_mm) {
    return frame_to_head(&self->frame, frame_to_mesh(&self->head->frame, in_head_mm));
}

static vec3 direction_in_mesh(const head_frame *frame, vec3 in_head) {
    head_frame turn = *frame;
    turn.origin = (vec3){0};
    turn.mm_per_unit = 1;
    return frame_to_mesh(&turn, in_head);
}

static void aim(canvas *self, const picture_view *view) {
    const placed_head *head = self->head;
    self->frame = head->frame;
    self->frame.axes[AXIS_X] = direction_in_mesh(&head->frame, view->across->direction);
    self->frame.axes[AXIS_Y] = direction_in_mesh(&head->frame, view->up->direction);
    self->frame.axes[AXIS_Z] = vec3_cross(self->frame.axes[AXIS_X], self->frame.axes[AXIS_Y]);

    bounds seen = BOUNDS_EMPTY;
    bounds_include(&seen, in_picture(self, head->bounds_mm.low));
    bounds_include(&seen, in_picture(self, head->bounds_mm.high));
    self->nearest_mm = seen.high.z;

    /* All views of the head have one scale. */
    vec3 size_mm = bounds_size(head->bounds_mm);
    float span_mm = fmaxf(size_mm.z, fmaxf(size_mm.x, size_mm.y)) + MARGIN_MM;
    vec3 centre_mm = vec3_between(seen.low, seen.high, 0.5F);
    if (view->is_close_up) {
        span_mm = CLOSE_UP_MM;
        centre_mm =
            in_picture(self, head->ears_mm[view->shows_ear[EAR_LEFT] ? EAR_LEFT : EAR_RIGHT]);
    }
    self->pixels = (lattice){.first_mm = {centre_mm.x - span_mm / 2, centre_mm.y - span_mm / 2, 0},
                             .cell_mm = span_mm / PIXELS,
                             .counts = {PIXELS, PIXELS, 1}};
}

static void draw_pixel(void *context, size_t pixel, double depth_cells) {
    canvas *self = context;
    double depth_mm = depth_cells * self->pixels.cell_mm;
    if (depth_mm > self->depths_mm[pixel] && depth_mm <= self->nearest_mm) {
        self->depths_mm[pixel] = depth_mm;
        self->shades[pixel] = self->shade;
    }
}

/* Lit from over the viewer's left shoulder, on whichever side is seen. */
static double shade_of(const raster_triangle *triangle) {
    const vec3 light = {-0.36F, 0.48F, 0.8F};
    vec3 normal = vec3_cross(vec3_sub(triangle->corners[1], triangle->corners[0]),
                             vec3_sub(triangle->corners[2], triangle->corners[0]));
    float cosine = vec3_dot(normal, light) / copysignf(vec3_length(normal), normal.z);
    return 0.25 + 0.65 * fmaxf(cosine, 0);
}

static void draw(canvas *self) {
    for (size_t pixel = 0; pixel < COUNT_OF(self->shades); pixel++) {
        self->depths_mm[pixel] = -INFINITY;
        self->shades[pixel] = NAN;
    }
    for (size_t i = 0; i < PIXELS; i++) {
        self->x_mm[i] = self->pixels.first_mm.x + (float)i * self->pixels.cell_mm;
        self->y_mm[i] = self->pixels.first_mm.y + (float)i * self->pixels.cell_mm;
    }

    for (size_t i = 0; i < self->mesh->triangle_count; i++) {
        raster_triangle triangle = raster_triangle_of(self->mesh, i, &self->frame, &self->pixels);
        self->shade = shade_of(&triangle);
        raster_visit(&triangle, AXIS_Z, draw_pixel, self);
    }
}

static void mark_point(const canvas *self, plot *picture, vec3 point_mm, const char *label,
                       report_tone tone) {
    vec3 place = in_picture(self, point_mm);
    plot_add_mark(picture, (plot_mark){.label = label, .x = place.x, .y = place.y, .tone = tone});
}

static void add_view(canvas *self, const picture_view *view, pinna_report *draft) {
    /* Longer names run into each other on a phone. In a close-up any name would hide the concha. */
    static const char *const labels[EARS] = {"Left", "Right"};
    aim(self, view);
    draw(self);

    const placed_head *head = self->head;
    plot picture = {.title = view->title,
                    .shape = PLOT_TO_SCALE,
                    .x_label = view->across->label,
                    .y_label = view->up->label};
    for (size_t ear = 0; ear < EARS; ear++)
        if (view->shows_ear[ear])
            mark_point(self, &picture, head->ears_mm[ear], view->is_close_up ? NULL : labels[ear],
                       TONE_BAD);
    if (head->has_nose && !view->is_close_up)
        mark_point(self, &picture, head->nose_mm, "Nose", TONE_GOOD);
    if (head->is_cut && view->up == &UPWARDS && !view->is_close_up)
        plot_add_mark(&picture,
                      (plot_mark){.kind = MARK_Y_LINE, .label = "Cut", .y = -NECK_CUT_MM});

    page_heat_map(draft, &picture,
                  &(heat_map){.columns = PIXELS,
                              .rows = PIXELS,
                              .values = self->shades,
                              .x = self->x_mm,
                              .y = self->y_mm,
                              .scale = HEAT_SHADED,
                              .high = 1});
}

bool pictures_add(const triangle_mesh *mesh, const placed_head *head, pinna_report *draft,
                  diag *log) {
    arena scratch = {0};
    canvas *self = ARENA_NEW(&scratch, canvas, 1);
    if (!self)
        return FAIL_MEMORY(log);
    self->mesh = mesh;
    self->head = head;

    page_heading(draft, "The head");
    page_paragraph(draft, PAGE_HTML,
                   "It should be upright and level, as when looking at the horizon. The origin is "
                   "the centre that directions are measured from.");
    for (size_t i = 0; i < COUNT_OF(HEAD_VIEWS); i++)
        add_view(self, &HEAD_VIEWS[i], draft);

    if (!head->is_ball) {
        page_heading(draft, "The ears");
        page_paragraph(draft, PAGE_HTML,
                       "Each mark should lie at the entrance of the canal, just behind the tragus. "
                       "The folds should be sharp, and free of holes and hair.");
        for (size_t i = 0; i < COUNT_OF(EAR_VIEWS); i++)
            add_view(self, &EAR_VIEWS[i], draft);
    }

    arena_free(&scratch);
    return true;
}
