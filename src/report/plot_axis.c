#include "report/plot_axis.h"

#include "base/numeric.h"

#define SMALLEST_RANGE 1e-3

/* Keeps a rounding error from adding a step to an axis, or from dropping a tick at its end. */
#define TOLERANCE 1e-6

/* The room beside the points on a logarithmic axis, as a ratio. */
#define LOG_MARGIN 1.06

enum { X_STEPS = 6, WIDE_X_STEPS = 10, MOST_TICKS = 512 };

/* It is empty while `low` is above `high`. */
typedef struct range {
    double low;
    double high;
} range;

/* What a plot asks of one of its axes. */
typedef struct axis_request {
    axis_kind kind;
    range values;
    bool is_fixed;
    bool is_logarithmic;
    size_t name_count;
    int steps;
} axis_request;

static const char *const USUAL_LABELS[] = {[AXIS_NUMBER] = "",
                                           [AXIS_AZIMUTH] = "Azimuth (left is positive)",
                                           [AXIS_ELEVATION] = "Elevation",
                                           [AXIS_FREQUENCY] = "Frequency (Hz)",
                                           [AXIS_TIME] = "Time",
                                           [AXIS_CATEGORY] = ""};

/* The first of ..., 0.5, 1, 2, 5, 10, 20, ... that is not under `least`. */
static double round_number_from(double least) {
    double decade = pow(10, floor(log10(least)));
    double leading = least / decade;
    if (leading <= 1.0001)
        return decade;
    if (leading <= 2.0001)
        return decade * 2;
    if (leading <= 5.0001)
        return decade * 5;
    return decade * 10;
}

/* The same, for a clock. */
static double round_seconds_from(double least_s) {
    static const double steps_s[] = {15, 30, 60, 120, 300, 600, 900, 1800, 3600};
    if (least_s <= 10)
        return round_number_from(least_s);

    for (size_t i = 0; i < COUNT_OF(steps_s); i++)
        if (steps_s[i] >= least_s)
            return steps_s[i];
    return 3600 * round_number_from(least_s / 3600);
}

plot_axis plot_axis_covering(double low, double high, int steps) {
    double least_range = MAX(SMALLEST_RANGE, fabs(high) * TOLERANCE);
    double step = round_number_from(MAX(high - low, least_range) / steps);
    plot_axis axis = {.label = "",
                      .low = floor(low / step + TOLERANCE) * step,
                      .high = ceil(high / step - TOLERANCE) * step,
                      .step = step};
    axis.high = MAX(axis.high, axis.low + step);
    return axis;
}

static void include(range *self, double value) {
    if (!isfinite(value))
        return;
    self->low = MIN(self->low, value);
    self->high = MAX(self->high, value);
}

static void include_line(const plot_line *line, axis_request *x, axis_request *y) {
    for (size_t i = 0; i < line->count; i++) {
        if (x->is_logarithmic && line->x[i] <= 0)
            continue;

        /* A time at which there is nothing to draw is still part of the programme. */
        if (isfinite(line->y[i]) || x->kind == AXIS_TIME)
            include(&x->values, line->x[i]);
        include(&y->values, line->y[i]);
        if (line->low && line->high) {
            include(&y->values, line->low[i]);
            include(&y->values, line->high[i]);
        }
    }
}

static void include_mark(const plot_mark *mark, range *x, range *y) {
    if (mark->kind != MARK_Y_LINE && mark->kind != MARK_Y_BAND)
        include(x, mark->x);
    if (mark->kind != MARK_X_LINE && mark->kind != MARK_X_BAND)
        include(y, mark->y);
    if (mark->kind == MARK_X_BAND)
        include(x, mark->to);
    if (mark->kind == MARK_Y_BAND)
        include(y, mark->to);
}

static void find_ranges(const plot *picture, axis_request *x, axis_request *y) {
    x->values = (range){.low = INFINITY, .high = -INFINITY};
    y->values = x->values;
    for (size_t i = 0; i < picture->line_count; i++)
        include_line(&picture->lines[i], x, y);
    for (size_t i = 0; i < picture->crowd_count; i++)
        include_line(&picture->crowd[i], x, y);
    for (size_t i = 0; i < picture->mark_count; i++)
        include_mark(&picture->marks[i], &x->values, &y->values);

    if (picture->y_low != picture->y_high) {
        include(&y->values, picture->y_low);
        include(&y->values, picture->y_high);
    }
    if (picture->shape == PLOT_SQUARE) {
        include(&x->values, y->values.low);
        include(&x->values, y->values.high);
        y->values = x->values;
    }

    if (x->is_fixed)
        x->values = (range){.low = picture->x_low, .high = picture->x_high};
    if (y->is_fixed)
        y->values = (range){.low = picture->y_low, .high = picture->y_high};
}

/* An angle's axis is whole unless its ends are fixed. */
static plot_axis angle_axis(const axis_request *request) {
    double end_deg = request->kind == AXIS_AZIMUTH ? 180 : 90;
    plot_axis axis = {.low = -end_deg, .high = end_deg};
    if (request->is_fixed)
        axis = (plot_axis){.low = request->values.low, .high = request->values.high};
    axis.step = axis.high - axis.low > 180 ? 45 : 30;
    return axis;
}

static plot_axis axis_for(const axis_request *request) {
    double low = request->values.low;
    double high = request->values.high;
    if (request->kind == AXIS_AZIMUTH || request->kind == AXIS_ELEVATION)
        return angle_axis(request);
    if (request->kind == AXIS_CATEGORY)
        return (plot_axis){.low = -0.5, .high = (double)request->name_count - 0.5, .step = 1};

    if (request->is_logarithmic) {
        double margin = request->is_fixed ? 1 : LOG_MARGIN;
        return (plot_axis){.low = low / margin, .high = high * margin, .is_logarithmic = true};
    }
    if (request->kind == AXIS_TIME) {
        high = MAX(high, low + SMALLEST_RANGE);
        double step_s = round_seconds_from((high - low) / request->steps);
        return (plot_axis){.low = low, .high = high, .step = step_s};
    }

    plot_axis axis = plot_axis_covering(low, high, request->steps);
    if (request->is_fixed) {
        axis.low = low;
        axis.high = high;
    }
    return axis;
}

static bool has_range(const axis_request *request) {
    if (request->kind == AXIS_CATEGORY)
        return request->name_count > 0;
    if (request->is_logarithmic && request->values.low <= 0)
        return false;
    return request->values.low <= request->values.high;
}

bool plot_choose_axes(const plot *picture, int y_steps, plot_axis *x, plot_axis *y) {
    axis_request across = {.kind = picture->x_kind,
                           .is_fixed = picture->x_low < picture->x_high,
                           .is_logarithmic = picture->log_x || picture->x_kind == AXIS_FREQUENCY,
                           .name_count = picture->x_name_count,
                           .steps = picture->shape == PLOT_WIDE ? WIDE_X_STEPS : X_STEPS};
    axis_request up = {.kind = picture->y_kind,
                       .is_fixed = picture->y_is_fixed && picture->y_low < picture->y_high,
                       .is_logarithmic = picture->y_kind == AXIS_FREQUENCY,
                       .name_count = picture->y_name_count,
                       .steps = picture->shape == PLOT_SQUARE ? X_STEPS : y_steps};
    find_ranges(picture, &across, &up);
    if (!has_range(&across) || !has_range(&up))
        return false;

    *x = axis_for(&across);
    x->kind = picture->x_kind;
    x->label = picture->x_label ? picture->x_label : USUAL_LABELS[x->kind];
    x->names = picture->x_names;
    x->namer = picture->x_namer;
    x->namer_context = picture->x_namer_context;

    /* A diagonal is read as rising to the right. */
    x->is_reversed = x->kind == AXIS_AZIMUTH && !picture->has_diagonal;

    *y = axis_for(&up);
    y->kind = picture->y_kind;
    y->label = picture->y_label ? picture->y_label : USUAL_LABELS[y->kind];
    y->names = picture->y_names;
    return true;
}

double plot_axis_fraction(const plot_axis *axis, double value) {
    double fraction = (value - axis->low) / (axis->high - axis->low);
    if (axis->is_logarithmic)
        fraction = log(value / axis->low) / log(axis->high / axis->low);
    return axis->is_reversed ? 1 - fraction : fraction;
}

bool plot_axis_holds(const plot_axis *axis, double value) {
    double fraction = plot_axis_fraction(axis, value);
    return fraction >= -TOLERANCE && fraction <= 1 + TOLERANCE;
}

static double tick_value(const plot_axis *axis, int index) {
    if (!axis->is_logarithmic)
        return (ceil(axis->low / axis->step - TOLERANCE) + index) * axis->step;

    /* One and a half times a round number lies between it and the next. */
    double value = round_number_from(axis->low);
    if (!plot_axis_holds(axis, value))
        value = round_number_from(value * 1.5);
    for (int i = 0; i < index; i++)
        value = round_number_from(value * 1.5);
    return value;
}

/* As "3:07" or "1:03:07", with as many decimals as the step needs. */
static void name_time(double seconds, double step_s, char label[PLOT_LABEL_BYTES]) {
    int decimals = (int)MAX(0, ceil(-log10(step_s) - TOLERANCE));
    int width = decimals > 0 ? 3 + decimals : 2;
    double whole_s = round_to(fabs(seconds), decimals);
    double minutes = floor(whole_s / 60);
    double rest_s = whole_s - 60 * minutes;
    const char *sign = seconds < -step_s / 2 ? "-" : "";

    if (minutes >= 60)
        text_format(label, PLOT_LABEL_BYTES, "%s%.0f:%02.0f:%0*.*f", sign, floor(minutes / 60),
                    fmod(minutes, 60), width, decimals, rest_s);
    else
        text_format(label, PLOT_LABEL_BYTES, "%s%.0f:%0*.*f", sign, minutes, width, decimals,
                    rest_s);
}

static void name_tick(const plot_axis *axis, double value, char label[PLOT_LABEL_BYTES]) {
    if (axis->namer)
        axis->namer(axis->namer_context, value, label);
    else if (axis->kind == AXIS_CATEGORY)
        text_format(label, PLOT_LABEL_BYTES, "%s", axis->names[lround(value)]);
    else if (axis->kind == AXIS_TIME)
        name_time(value, axis->step, label);
    else if (axis->kind == AXIS_AZIMUTH || axis->kind == AXIS_ELEVATION)
        text_format(label, PLOT_LABEL_BYTES, "%g\xC2\xB0", round_to(value, 6));
    else if (axis->is_logarithmic && value >= 1000)
        text_format(label, PLOT_LABEL_BYTES, "%gk", round_to(value / 1000, 6));
    else
        text_format(label, PLOT_LABEL_BYTES, "%g", round_to(value, 6));
}

bool plot_axis_tick(const plot_axis *axis, int index, plot_tick *out) {
    double value = tick_value(axis, index);
    *out = (plot_tick){.value = value};
    if (index >= MOST_TICKS || !plot_axis_holds(axis, value))
        return false;

    out->is_zero = fabs(value) < 1e-9 && axis->kind != AXIS_CATEGORY;
    name_tick(axis, value, out->label);
    return true;
}
