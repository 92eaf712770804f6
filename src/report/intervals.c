/* page_intervals(). */
#include "report/rows.h"

#include "base/numeric.h"
#include "report/row_frame.h"

enum { GROUP_PX = 13, CATEGORY_GAP_PX = 18 };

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

    row_frame_begin_names(&self, height_px, true);
    for (size_t i = 0; i < set->category_count; i++)
        row_frame_add_name(&self, set->categories[i], false);

    row_frame_begin_area(&self, &axes, set->category_count, height_px);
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
    row_frame_end_area(&self, &axes);

    figure_add_x_label(&self, axes.x.label);
    add_interval_csv(&self, &axes, set, group_count);
    figure_end(&self);
}
