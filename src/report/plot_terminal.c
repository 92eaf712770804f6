/* A plot as characters. */
#include "report/plot.h"

#include <string.h>

#include "base/numeric.h"
#include "base/unicode.h"
#include "report/plot_axis.h"

enum { COLUMNS = 60, Y_STEPS = 4, ROWS_PER_STEP = 2, Y_LABEL_COLUMNS = 6 };

/* The " |" between the labels of the y axis and the picture. */
enum { Y_AXIS_COLUMNS = 2 };

/* The line's y at a column, by linear interpolation; NaN outside the line. */
static double y_at(const plot_line *line, const plot_axis *x, int column) {
    double fraction = (double)column / (COLUMNS - 1);
    double last_fraction = NAN;
    double last_y = NAN;
    for (size_t i = 0; i < line->count; i++) {
        double y = line->y[i];
        if (!isfinite(y))
            continue;

        double point_fraction = plot_axis_fraction(x, line->x[i]);
        if (point_fraction == fraction)
            return y;
        if (point_fraction > fraction)
            return last_y +
                   (y - last_y) * (fraction - last_fraction) / (point_fraction - last_fraction);
        last_fraction = point_fraction;
        last_y = y;
    }
    return NAN;
}

/* `heights` is the line's height at each column, in rows. */
static void add_row(const double heights[COLUMNS], const plot_axis *y, int row, text *out) {
    plot_tick tick = {0};
    if (row % ROWS_PER_STEP == 0)
        plot_axis_tick(y, row / ROWS_PER_STEP, &tick);

    char cells[COLUMNS];
    memset(cells, tick.is_zero ? '-' : ' ', sizeof cells);
    for (int column = 0; column < COLUMNS; column++)
        if (fabs(heights[column] - row) <= 0.5)
            cells[column] = '*';

    int length = COLUMNS;
    while (length > 0 && cells[length - 1] == ' ')
        length--;
    text_add(out, "%*s |%.*s\n", Y_LABEL_COLUMNS, tick.label, length, cells);
}

/* Each label is centred under its tick, and left out if it would touch the one before. */
static void add_x_labels(const plot_axis *x, const char *name, text *out) {
    char labels[COLUMNS + 2 * PLOT_LABEL_BYTES];
    memset(labels, ' ', sizeof labels);

    size_t end = 0;
    plot_tick tick;
    for (int i = 0; plot_axis_tick(x, i, &tick); i++) {
        double fraction = plot_axis_fraction(x, tick.value);
        size_t centre = (size_t)lround(fraction * (COLUMNS - 1) + Y_AXIS_COLUMNS);
        size_t length = unicode_make_printable(tick.label);
        size_t start = centre - MIN(centre, length / 2);
        if (end > 0 && start <= end)
            continue;
        memcpy(labels + start, tick.label, length);
        end = start + length;
    }
    text_add(out, "%*s%.*s  %s\n", Y_LABEL_COLUMNS, "", (int)end, labels, name);
}

void plot_to_terminal(const plot *self, text *out) {
    plot first_line = *self;
    first_line.line_count = 1;
    first_line.crowd_count = 0;
    plot_axis x;
    plot_axis y;
    if (self->line_count == 0 || !plot_choose_axes(&first_line, Y_STEPS, &x, &y))
        return;

    /* Characters run from left to right, and rows lie on ticks. */
    x.is_reversed = false;
    y = plot_axis_covering(y.low, y.high, Y_STEPS);

    int top_row = ROWS_PER_STEP * (int)lround((y.high - y.low) / y.step);
    double heights[COLUMNS];
    for (int column = 0; column < COLUMNS; column++)
        heights[column] = plot_axis_fraction(&y, y_at(&self->lines[0], &x, column)) * top_row;

    text_add_printable(out, self->title, 0);
    text_add(out, "\n");
    for (int row = top_row; row >= 0; row--)
        add_row(heights, &y, row, out);
    add_x_labels(&x, x.label, out);
}
