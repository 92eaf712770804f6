#include "tools/listen/plausibility_plots.h"

#include "report/page.h"

/* In a plot a group is 1 wide. Its listeners are spread to the left of its mean. */
#define SPREAD_START (-0.32)
#define SPREAD_WIDTH 0.36
#define MEAN_OFFSET 0.22
#define BOX_HALF_WIDTH 0.08

/* A box is the two ends of the mean's line, shaded from low to high, and then a gap. */
enum { BOX_POINTS = 3 };

/* The points of a plot, each with the interval of its y. */
typedef struct point_list {
    size_t count;
    double *x;
    double *y;
    double *low;
    double *high;
} point_list;

static point_list new_points(size_t room, arena *pool) {
    return (point_list){.x = ARENA_NEW(pool, double, room),
                        .y = ARENA_NEW(pool, double, room),
                        .low = ARENA_NEW(pool, double, room),
                        .high = ARENA_NEW(pool, double, room)};
}

static void add_point(point_list *self, double x, estimate y) {
    self->x[self->count] = x;
    self->y[self->count] = y.value;
    self->low[self->count] = y.low;
    self->high[self->count] = y.high;
    self->count++;
}

static void add_box(point_list *self, double centre, estimate mean) {
    add_point(self, centre - BOX_HALF_WIDTH, mean);
    add_point(self, centre + BOX_HALF_WIDTH, mean);
    add_point(self, NAN, (estimate){.value = NAN, .low = NAN, .high = NAN});
}

static void add_listener_dots(const plausibility_result *result, size_t group,
                              detection_figure figure, point_list *dots) {
    size_t placed = 0;
    for (size_t i = 0; i < result->everyone.listeners; i++) {
        const plausibility_listener *listener = &result->listeners[i];
        if (listener->group != group)
            continue;

        double progress = ((double)placed + 0.5) / (double)result->groups[group].listeners;
        double x = (double)group + SPREAD_START + SPREAD_WIDTH * progress;
        add_point(dots, x, (estimate){.value = listener->figures[figure]});
        placed++;
    }
}

/* A dot for each listener, beside a box for their group's mean and its interval. */
static void plot_figure(const plausibility_result *result, detection_figure figure, plot picture,
                        arena *pool, pinna_report *draft) {
    point_list dots = new_points(result->everyone.listeners, pool);
    point_list boxes = new_points(result->group_count * BOX_POINTS, pool);
    if (pool->failed)
        return;

    const char *names[MOST_CONDITIONS];
    for (size_t i = 0; i < result->group_count; i++) {
        names[i] = result->groups[i].name;
        add_listener_dots(result, i, figure, &dots);
        add_box(&boxes, (double)i + MEAN_OFFSET, result->groups[i].means[figure]);
    }

    picture.x_kind = AXIS_CATEGORY;
    picture.x_names = names;
    picture.x_name_count = result->group_count;
    plot_add_line(&picture, "A listener", dots.x, dots.y, dots.count)->is_scattered = true;
    plot_line *means =
        plot_add_line(&picture, "Mean, with its 90% interval", boxes.x, boxes.y, boxes.count);
    means->low = boxes.low;
    means->high = boxes.high;
    page_plot(draft, PAGE_HTML, &picture);
}

void plausibility_plot(const plausibility_result *result, arena *pool, pinna_report *draft) {
    plot sensitivity = {.title = "Sensitivity",
                        .note = "0 is guessing. The dashed line is the limit of plausibility, at "
                                "55% correct; 0.5 is 64%, and 1 is 76%.",
                        .y_label = "d'",
                        .y_low = -0.5,
                        .y_high = 1};
    plot_add_mark(&sensitivity, (plot_mark){.kind = MARK_Y_LINE, .y = PLAUSIBLE_D_PRIME});
    plot_figure(result, DETECTION_D_PRIME, sensitivity, pool, draft);

    plot bias = {.title = "Bias",
                 .note = "Under 0 dB, a listener whose d' is positive leans to \"real\".",
                 .y_label = "\xCE\xB2 (dB)",
                 .y_low = -1,
                 .y_high = 1};
    plot_figure(result, DETECTION_BETA_DB, bias, pool, draft);
}
