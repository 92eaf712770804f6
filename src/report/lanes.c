/* page_lanes(). */
#include "report/rows.h"

#include <string.h>

#include "base/numeric.h"
#include "report/row_frame.h"

/* Many lanes come in blocks, each with its own axis, so that one is always in sight. */
enum { LANES_IN_BLOCK = 32, LANE_PX = 18, TALL_LANE_PX = 26, MOST_TALL_LANES = 16 };

/* A lane's units: its height, the height of a full bar, and the room under it. */
enum { LANE_UNITS = 20, FULL_UNITS = 17, FOOT_UNITS = 1 };

enum { LANE_DIGITS = 3, MOST_KEYED_FLAGS = 16 };

/* Anything above `low` shows. */
static long bar_units(const lane_set *set, const lane *row, size_t step) {
    if (!row->values || !(row->values[step] > set->low))
        return 0;
    double fraction = (row->values[step] - set->low) / (set->high - set->low);
    return lround(ceil(FULL_UNITS * fmin(fraction, 1)));
}

static bool is_empty(const lane_set *set, const lane *row) {
    for (size_t step = 0; step < set->step_count; step++)
        if (bar_units(set, row, step) > 0)
            return false;
    return true;
}

/* One outline, which turns only where the height changes. */
static void add_bars(figure *self, const frame *axes, const lane_set *set, const lane *row,
                     size_t place) {
    text_add(self->html, "<path class=\"fill c%zu\" d=\"M0 %zu", figure_colour_of(self, row->group),
             (place + 1) * LANE_UNITS - FOOT_UNITS);
    long last_units = 0;
    for (size_t step = 0; step <= set->step_count; step++) {
        long units = step < set->step_count ? bar_units(set, row, step) : 0;
        if (units != last_units)
            text_add(self->html, "H%ldv%ld", frame_x(axes, set->start + (double)step * set->step),
                     last_units - units);
        last_units = units;
    }
    text_add(self->html, "z\"/>\n");
}

/* The outline keeps its width, so that a flag of one sample can be seen. */
static void add_flags(figure *self, const frame *axes, const lane *row, size_t place) {
    for (size_t i = 0; i < row->flag_count; i++) {
        const lane_flag *flag = &row->flags[i];
        text_add(self->html, "<path class=\"flag %s\" d=\"M%ld %zuH%ldv%dH%ldz\"><title>",
                 tone_class(flag->tone), frame_x(axes, flag->from), place * LANE_UNITS + 2,
                 frame_x(axes, flag->to), FULL_UNITS - 1, frame_x(axes, flag->from));
        text_add_markup(self->html, flag->label ? flag->label : "");
        text_add(self->html, "</title></path>\n");
    }
}

static void add_block(figure *self, const frame *axes, const lane_set *set, size_t first,
                      size_t count) {
    const lane *lanes = set->lanes + first;
    size_t height_px = count * (set->lane_count <= MOST_TALL_LANES ? TALL_LANE_PX : LANE_PX);
    row_frame_begin_names(self, height_px, false);
    for (size_t i = 0; i < count; i++)
        row_frame_add_name(self, lanes[i].name, is_empty(set, &lanes[i]));

    row_frame_begin_area(self, axes, count, height_px);
    text_add(self->html, "<svg viewBox=\"0 0 %d %zu\" preserveAspectRatio=\"none\">\n", FRAME_UNITS,
             count * LANE_UNITS);
    for (size_t i = 0; i < count; i++) {
        add_bars(self, axes, set, &lanes[i], i);
        add_flags(self, axes, &lanes[i], i);
    }
    frame_end_layer(self->html);
    row_frame_end_area(self, axes);
}

/* Adds a name to a short list. False if it is there already, or if there is no room. */
static bool is_first_of_name(const char *names[MOST_KEYED_FLAGS], const char *name) {
    for (size_t i = 0; name && i < MOST_KEYED_FLAGS; i++) {
        if (!names[i]) {
            names[i] = name;
            return true;
        }
        if (strcmp(names[i], name) == 0)
            break;
    }
    return false;
}

static void add_lane_key(figure *self, const lane_set *set) {
    const char *names[MOST_KEYED_FLAGS] = {0};
    for (size_t i = 0; i < set->lane_count; i++) {
        const char *group = set->lanes[i].group;
        if (is_first_of_name(names, group))
            figure_add_key(self, group, figure_colour_of(self, group), "");
    }

    for (size_t i = 0; i < set->lane_count; i++) {
        for (size_t index = 0; index < set->lanes[i].flag_count; index++) {
            const lane_flag *flag = &set->lanes[i].flags[index];
            if (!is_first_of_name(names, flag->label))
                continue;
            text_add(&self->key, "<li><i class=\"flag %s\"></i>", tone_class(flag->tone));
            text_add_markup(&self->key, flag->label);
            text_add(&self->key, "</li>");
        }
    }
}

static void add_lane_csv(figure *self, const frame *axes, const lane_set *set) {
    figure_csv_axis(self, &axes->x, "x");
    for (size_t i = 0; i < set->lane_count; i++)
        figure_csv_word(self, set->lanes[i].name);
    figure_csv_end_row(self);

    for (size_t step = 0; step < set->step_count; step++) {
        figure_csv_place(self, &axes->x, set->start + (double)step * set->step);
        for (size_t i = 0; i < set->lane_count; i++) {
            const double *values = set->lanes[i].values;
            figure_csv_number(self, values ? values[step] : NAN, LANE_DIGITS);
        }
        figure_csv_end_row(self);
    }
}

void page_lanes(pinna_report *draft, const plot *picture, const lane_set *set) {
    plot fitted = *picture;
    fitted.shape = PLOT_WIDE;
    fitted.y_high = 1;
    if (fitted.x_low == fitted.x_high) {
        fitted.x_low = set->start;
        fitted.x_high = set->start + (double)set->step_count * set->step;
    }

    frame axes;
    if (set->lane_count == 0 || !frame_choose(&fitted, &axes))
        return;

    /* The blocks are of one size, so that the last is not a stray lane or two. */
    size_t block_count = (set->lane_count + LANES_IN_BLOCK - 1) / LANES_IN_BLOCK;
    size_t block_lanes = (set->lane_count + block_count - 1) / block_count;
    figure self = figure_begin(draft, &fitted, block_count > 1);
    add_lane_key(&self, set);
    for (size_t first = 0; first < set->lane_count; first += block_lanes)
        add_block(&self, &axes, set, first, MIN(block_lanes, set->lane_count - first));

    figure_add_x_label(&self, axes.x.label);
    add_lane_csv(&self, &axes, set);
    figure_end(&self);
}
