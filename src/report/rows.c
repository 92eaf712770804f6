/* The names are a column of HTML beside the area, so that the browser cuts or wraps them. */
#include "report/rows.h"

#include <string.h>

#include "base/numeric.h"
#include "report/figure.h"

/* Many lanes come in blocks, each with its own axis, so that one is always in sight. */
enum { LANES_IN_BLOCK = 32, LANE_PX = 18, TALL_LANE_PX = 26, MOST_TALL_LANES = 16 };

/* A lane's units: its height, the height of a full bar, and the room under it. */
enum { LANE_UNITS = 20, FULL_UNITS = 17, FOOT_UNITS = 1 };

enum { GROUP_PX = 13, CATEGORY_GAP_PX = 18, LANE_DIGITS = 3, MOST_KEYED_FLAGS = 16 };

static void begin_names(figure *self, size_t height_px, bool wraps) {
    text_add(self->html, "<div class=\"rows\"><div class=\"names%s\" style=\"height:%zupx\">\n",
             wraps ? " tall" : "", height_px);
}

static void add_name(figure *self, const char *name, bool is_quiet) {
    text_add(self->html, "<div%s title=\"", is_quiet ? " class=\"quiet\"" : "");
    text_add_markup(self->html, name);
    text_add(self->html, "\">");
    text_add_markup(self->html, name);
    text_add(self->html, "</div>\n");
}

/* Ends the names, and opens the area with a line under each row. */
static void begin_area(figure *self, const frame *axes, size_t row_count, size_t height_px) {
    text_add(self->html, "</div><svg role=\"img\" height=\"%zu\" aria-label=\"", height_px);
    text_add_markup(self->html, self->picture->title);
    text_add(self->html, "\">\n");
    frame_add_x_ticks(axes, self->html);
    frame_add_bands(axes, self->picture, self->html);

    for (size_t row = 0; row <= row_count; row++) {
        size_t y_px = row * height_px / row_count;
        text_add(self->html, "<line class=\"grid\" y1=\"%zu\" y2=\"%zu\" x2=\"100%%\"/>", y_px,
                 y_px);
    }
}

static void end_area(figure *self, const frame *axes) {
    frame_add_marks(axes, self->picture, self->html);
    text_add(self->html, "</svg></div>\n");
}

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
    begin_names(self, height_px, false);
    for (size_t i = 0; i < count; i++)
        add_name(self, lanes[i].name, is_empty(set, &lanes[i]));

    begin_area(self, axes, count, height_px);
    text_add(self->html, "<svg viewBox=\"0 0 %d %zu\" preserveAspectRatio=\"none\">\n", FRAME_UNITS,
             count * LANE_UNITS);
    for (size_t i = 0; i < count; i++) {
        add_bars(self, axes, set, &lanes[i], i);
        add_flags(self, axes, &lanes[i], i);
    }
    frame_end_layer(self->html);
    end_area(self, axes);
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

static bool has_whisker(const interval *self) {
    return isfinite(self->low) && isfinite(self->high) && self->low != self->high;
}

static const char *group_name(const interval_set *set, size_t group) {
    return set->groups ? set->groups[group] : NULL;
}

static bool choose_interval_axes(const plot *picture, const interval_set *set, size_t count,
                                 frame *axes) {
    double ends[2] = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        const interval *each = &set->intervals[i];
        if (!isfinite(each->value))
            continue;
        ends[0] = fmin(ends[0], has_whisker(each) ? fmin(each->low, each->value) : each->value);
        ends[1] = fmax(ends[1], has_whisker(each) ? fmax(each->high, each->value) : each->value);
    }

    static const double heights[2] = {0, 1};
    plot fitted = *picture;
    fitted.line_count = 0;
    plot_add_line(&fitted, NULL, ends, heights, 2);
    return frame_choose(&fitted, axes);
}

static void add_interval(figure *self, const frame *axes, const interval *each, size_t colour,
                         size_t y_px) {
    if (!isfinite(each->value))
        return;

    text_add(self->html, "<g class=\"c%zu\">", colour);
    if (has_whisker(each)) {
        long low = MAX(0, MIN(frame_x(axes, each->low), FRAME_UNITS));
        long high = MAX(0, MIN(frame_x(axes, each->high), FRAME_UNITS));
        text_add(self->html, "<path d=\"M%ld %zuv6m0 -3H%ldm0 -3v6\"/>", low, y_px - 3, high);
    }
    if (plot_axis_holds(&axes->x, each->value))
        text_add(self->html, "<path class=\"blob\" d=\"M%ld %zuh.1\"/>", frame_x(axes, each->value),
                 y_px);
    text_add(self->html, "</g>\n");
}

static void add_interval_csv(figure *self, const frame *axes, const interval_set *set,
                             size_t group_count) {
    figure_csv_word(self, self->picture->y_label ? self->picture->y_label : "Category");
    figure_csv_word(self, "Group");
    figure_csv_word(self, axes->x.label[0] != '\0' ? axes->x.label : "Value");
    figure_csv_word(self, "Low");
    figure_csv_word(self, "High");
    figure_csv_end_row(self);

    for (size_t i = 0; i < set->category_count * group_count; i++) {
        const interval *each = &set->intervals[i];
        figure_csv_word(self, set->categories[i / group_count]);
        figure_csv_word(self, group_name(set, i % group_count));
        figure_csv_number(self, each->value, CSV_VALUE_DIGITS);
        figure_csv_number(self, has_whisker(each) ? each->low : NAN, CSV_VALUE_DIGITS);
        figure_csv_number(self, has_whisker(each) ? each->high : NAN, CSV_VALUE_DIGITS);
        figure_csv_end_row(self);
    }
}

void page_intervals(pinna_report *draft, const plot *picture, const interval_set *set) {
    size_t group_count = MAX(set->group_count, 1);
    size_t count = set->category_count * group_count;
    frame axes;
    if (set->category_count == 0 || !choose_interval_axes(picture, set, count, &axes))
        return;

    size_t row_px = group_count * GROUP_PX + CATEGORY_GAP_PX;
    size_t height_px = set->category_count * row_px;
    figure self = figure_begin(draft, picture, false);
    for (size_t group = 0; group < group_count; group++) {
        const char *name = group_name(set, group);
        figure_add_key(&self, name, figure_colour_of(&self, name), "dots");
    }

    begin_names(&self, height_px, true);
    for (size_t i = 0; i < set->category_count; i++)
        add_name(&self, set->categories[i], false);

    begin_area(&self, &axes, set->category_count, height_px);
    text_add(self.html,
             "<svg viewBox=\"0 0 %d %zu\" preserveAspectRatio=\"none\" overflow=\"visible\">\n",
             FRAME_UNITS, height_px);
    for (size_t i = 0; i < count; i++) {
        size_t group = i % group_count;
        size_t y_px =
            i / group_count * row_px + group * GROUP_PX + (CATEGORY_GAP_PX + GROUP_PX) / 2;
        add_interval(&self, &axes, &set->intervals[i],
                     figure_colour_of(&self, group_name(set, group)), y_px);
    }
    frame_end_layer(self.html);
    end_area(&self, &axes);

    figure_add_x_label(&self, axes.x.label);
    add_interval_csv(&self, &axes, set, group_count);
    figure_end(&self);
}
