#include "report/frame.h"

#include "base/numeric.h"
#include "base/unicode.h"

enum { Y_STEPS = 6, MOST_Y_LABELS = 16, LONGEST_NAME_COLUMNS = 16 };

/* A label's size, for the style sheet's font. */
enum { LETTER_PX = 7, LABEL_GAP_PX = 6, LINE_PX = 22 };

/* A label at the end of the x axis may reach this far into the style sheet's margin. */
enum { SPARE_RIGHT_PX = 22 };

/* The least width of an area on a phone, in half of a wide page, and in the whole of one. The
 * style sheet hides the labels of class "mid" below the second, and "far" below the third. */
enum { NARROW_PX = 250, MIDDLE_PX = 380, WIDE_PX = 640 };

/* The first of those for an area beside names. The style sheet allows for them in the other two. */
enum { NARROW_BESIDE_NAMES_PX = 190 };

bool frame_choose(const plot *picture, frame *out) {
    *out = (frame){0};
    return plot_choose_axes(picture, Y_STEPS, &out->x, &out->y);
}

static long units_of(double fraction) {
    return lround(FRAME_UNITS * fmax(-10, fmin(fraction, 11)));
}

long frame_x(const frame *self, double value) {
    return units_of(plot_axis_fraction(&self->x, value));
}

long frame_y(const frame *self, double value) {
    return units_of(1 - plot_axis_fraction(&self->y, value));
}

static double percent_of(double fraction) {
    return round_to(100 * fmax(0, fmin(fraction, 1)), 2);
}

static double percent_x(const frame *self, double value) {
    return percent_of(plot_axis_fraction(&self->x, value));
}

static double percent_y(const frame *self, double value) {
    return percent_of(1 - plot_axis_fraction(&self->y, value));
}

static int label_px(const char *label) {
    return LETTER_PX * (int)MIN(unicode_columns(label), LONGEST_NAME_COLUMNS);
}

static int widest_label_px(const plot_axis *axis) {
    int widest_px = 0;
    plot_tick tick;
    for (int i = 0; plot_axis_tick(axis, i, &tick); i++)
        widest_px = MAX(widest_px, label_px(tick.label));
    return widest_px;
}

/* Adds a label, cut short at a whole character if it is too long. */
static void add_label(plot_tick *tick, text *out) {
    size_t length = unicode_make_printable(tick->label);
    bool is_cut = unicode_columns(tick->label) > LONGEST_NAME_COLUMNS;
    while (is_cut && unicode_columns(tick->label) >= LONGEST_NAME_COLUMNS) {
        length--;
        while ((tick->label[length] & 0xC0) == 0x80)
            length--;
        tick->label[length] = '\0';
    }

    text_add_markup(out, tick->label);
    if (is_cut)
        text_add(out, "\xE2\x80\xA6");
}

/* The least distance between two ticks, as a fraction of the axis. */
static double closest_ticks(const plot_axis *axis) {
    if (axis->is_logarithmic)
        return log(2) / log(axis->high / axis->low);
    return axis->step / (axis->high - axis->low);
}

/* Every so many ticks have room for a label. A power of two, so that a narrow area shows some of
 * the labels that a wide one does. */
static int label_stride(const plot_axis *axis, int label_width_px, int area_px) {
    int stride = 1;
    while (stride < 1024 && stride * closest_ticks(axis) * area_px < label_width_px + LABEL_GAP_PX)
        stride *= 2;
    return stride;
}

/* A category's name cannot be told from its neighbours', so it is turned before it is dropped. */
static bool turns_labels(const plot_axis *axis) {
    return axis->kind == AXIS_CATEGORY && label_stride(axis, widest_label_px(axis), NARROW_PX) > 1;
}

static int index_of_zero(const plot_axis *axis) {
    plot_tick tick;
    for (int i = 0; plot_axis_tick(axis, i, &tick); i++)
        if (tick.is_zero)
            return i;
    return 0;
}

/* NULL if no area has room for the label. */
static const char *label_class(const frame *self, int width_px, int ticks_from_zero) {
    const plot_axis *axis = &self->x;
    int narrow_px = self->is_beside_names ? NARROW_BESIDE_NAMES_PX : NARROW_PX;
    if (ticks_from_zero % label_stride(axis, width_px, narrow_px) == 0)
        return "x";
    if (ticks_from_zero % label_stride(axis, width_px, MIDDLE_PX) == 0)
        return "x mid";
    if (ticks_from_zero % label_stride(axis, width_px, WIDE_PX) == 0)
        return "x far";
    return NULL;
}

void frame_add_x_ticks(const frame *self, text *out) {
    const plot_axis *axis = &self->x;
    bool is_turned = turns_labels(axis);
    int width_px = is_turned ? LETTER_PX : widest_label_px(axis);
    int zero_index = index_of_zero(axis);

    plot_tick tick;
    for (int i = 0; plot_axis_tick(axis, i, &tick); i++) {
        double at = percent_x(self, tick.value);
        text_add(out, "<line class=\"%s\" x1=\"%g%%\" x2=\"%g%%\" y2=\"100%%\"/>",
                 tick.is_zero ? "zero" : "grid", at, at);

        const char *class = label_class(self, width_px, i - zero_index);
        if (!class)
            continue;
        if (is_turned)
            text_add(out,
                     "<svg x=\"%g%%\" y=\"100%%\" overflow=\"visible\"><text class=\"%s turned\" "
                     "transform=\"translate(4 8) rotate(-90)\">",
                     at, class);
        else
            text_add(out, "<text class=\"%s\" x=\"%g%%\" y=\"100%%\" dy=\"16\">", class, at);
        add_label(&tick, out);
        text_add(out, "</text>%s\n", is_turned ? "</svg>" : "");
    }
}

void frame_add_y_ticks(const frame *self, text *out) {
    int stride = (int)ceil(1 / closest_ticks(&self->y) / MOST_Y_LABELS);
    plot_tick tick;
    for (int i = 0; plot_axis_tick(&self->y, i, &tick); i += MAX(stride, 1)) {
        double at = percent_y(self, tick.value);
        text_add(out,
                 "<line class=\"%s\" y1=\"%g%%\" y2=\"%g%%\" x2=\"100%%\"/>"
                 "<text class=\"y\" x=\"-6\" y=\"%g%%\" dy=\"4\">",
                 tick.is_zero ? "zero" : "grid", at, at, at);
        add_label(&tick, out);
        text_add(out, "</text>\n");
    }
}

int frame_left_px(const frame *self) {
    /* Four letters at least, so that most plots of a page line up. */
    return MAX(widest_label_px(&self->y), 4 * LETTER_PX) + LABEL_GAP_PX;
}

int frame_right_px(const frame *self) {
    if (turns_labels(&self->x))
        return 0;
    return MAX(widest_label_px(&self->x) / 2 - SPARE_RIGHT_PX, 0);
}

int frame_bottom_px(const frame *self) {
    return turns_labels(&self->x) ? widest_label_px(&self->x) + 2 * LABEL_GAP_PX : LINE_PX;
}

void frame_begin_layer(bool is_cut, text *out) {
    text_add(out, "<svg viewBox=\"0 0 %d %d\" preserveAspectRatio=\"none\" overflow=\"%s\">\n",
             FRAME_UNITS, FRAME_UNITS, is_cut ? "hidden" : "visible");
}

void frame_end_layer(text *out) {
    text_add(out, "</svg>\n");
}

/* The box that a mark covers, in percent. A line or a point has no width or no height. */
typedef struct mark_box {
    double left;
    double right;
    double top;
    double bottom;
} mark_box;

static bool is_band(const plot_mark *mark) {
    return mark->kind == MARK_X_BAND || mark->kind == MARK_Y_BAND;
}

/* False if none of it lies in the area. */
static bool find_box(const frame *self, const plot_mark *mark, mark_box *box) {
    bool has_x = mark->kind != MARK_Y_LINE && mark->kind != MARK_Y_BAND;
    bool has_y = mark->kind != MARK_X_LINE && mark->kind != MARK_X_BAND;
    *box = (mark_box){.right = 100, .bottom = 100};
    if (has_x) {
        double from = percent_x(self, mark->x);
        double to = is_band(mark) ? percent_x(self, mark->to) : from;
        box->left = MIN(from, to);
        box->right = MAX(from, to);
    }
    if (has_y) {
        double from = percent_y(self, mark->y);
        double to = is_band(mark) ? percent_y(self, mark->to) : from;
        box->top = MIN(from, to);
        box->bottom = MAX(from, to);
    }

    if (is_band(mark))
        return box->left < box->right && box->top < box->bottom;
    if (has_x && !plot_axis_holds(&self->x, mark->x))
        return false;
    return !has_y || plot_axis_holds(&self->y, mark->y);
}

void frame_add_bands(const frame *self, const plot *picture, text *out) {
    for (size_t i = 0; i < picture->mark_count; i++) {
        const plot_mark *mark = &picture->marks[i];
        mark_box box;
        if (is_band(mark) && find_box(self, mark, &box))
            text_add(out,
                     "<rect class=\"band %s\" x=\"%g%%\" y=\"%g%%\" width=\"%g%%\" "
                     "height=\"%g%%\"/>\n",
                     tone_class(mark->tone), box.left, box.top, box.right - box.left,
                     box.bottom - box.top);
    }
}

/* The label lies towards the middle, and changes sides at an edge, so that it stays in the area. */
static void add_mark_label(const plot_mark *mark, const mark_box *box, text *out) {
    bool is_level = mark->kind == MARK_Y_LINE || mark->kind == MARK_Y_BAND;
    double x = is_level ? 100 : box->left;
    bool runs_left = x > 55;
    int gap_px = mark->kind == MARK_POINT ? 8 : 5;
    bool is_below = box->top < 9 || (mark->has_label_below && box->top < 91);
    int rise_px = is_below ? -(gap_px + 9) : gap_px;

    text_add(out,
             "<text class=\"label %s\" x=\"%g%%\" y=\"%g%%\" dx=\"%d\" dy=\"%d\" "
             "text-anchor=\"%s\">",
             tone_class(mark->tone), x, box->top, runs_left ? -gap_px : gap_px, -rise_px,
             runs_left ? "end" : "start");
    text_add_markup(out, mark->label);
    text_add(out, "</text>\n");
}

void frame_add_marks(const frame *self, const plot *picture, text *out) {
    for (size_t i = 0; i < picture->mark_count; i++) {
        const plot_mark *mark = &picture->marks[i];
        mark_box box;
        if (!find_box(self, mark, &box))
            continue;

        if (mark->kind == MARK_POINT)
            text_add(out, "<circle class=\"point %s\" cx=\"%g%%\" cy=\"%g%%\" r=\"5\"/>",
                     tone_class(mark->tone), box.left, box.top);
        else if (!is_band(mark))
            text_add(out,
                     "<line class=\"limit %s\" x1=\"%g%%\" x2=\"%g%%\" y1=\"%g%%\" y2=\"%g%%\"/>",
                     tone_class(mark->tone), box.left, box.right, box.top, box.bottom);
        if (mark->label)
            add_mark_label(mark, &box, out);
    }
}
