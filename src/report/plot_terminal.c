/* A plot as characters. */
#include "report/plot.h"

#include <string.h>

#include "base/numeric.h"
#include "base/unicode.h"
#include "report/plot_axis.h"

enum { COLUMNS = 60, Y_STEPS = 4, ROWS_PER_STEP = 2, Y_LABEL_COLUMNS = 6 };

/* The " |" between the labels of the y axis and the picture. */
enum { Y_AXIS_COLUMNS = 2 };

static int top_row_of(const plot_axis *y) {
    return ROWS_PER_STEP * (int)lround((y->high - y->low) / y->step);
}

static long column_of(const plot_axis *x, double value) {
    return lround(plot_axis_fraction(x, value) * (COLUMNS - 1));
}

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

/* A line of more points than columns shows each point too, so that no narrow peak is lost. */
static void draw_row(const plot_line *line, const plot_axis *x, const plot_axis *y, int row,
                     char cells[COLUMNS]) {
    double top_row = top_row_of(y);
    for (int column = 0; column < COLUMNS; column++)
        if (fabs(plot_axis_fraction(y, y_at(line, x, column)) * top_row - row) <= 0.5)
            cells[column] = '*';

    for (size_t i = 0; line->count > COLUMNS && i < line->count; i++) {
        bool is_in_row = fabs(plot_axis_fraction(y, line->y[i]) * top_row - row) <= 0.5;
        if (is_in_row && plot_axis_holds(x, line->x[i]))
            cells[column_of(x, line->x[i])] = '*';
    }
}

static void add_row(const plot_line *line, const plot_mark *point, const plot_axis *x,
                    const plot_axis *y, int row, text *out) {
    plot_tick tick = {0};
    if (row % ROWS_PER_STEP == 0)
        plot_axis_tick(y, row / ROWS_PER_STEP, &tick);

    char cells[COLUMNS];
    memset(cells, tick.is_zero ? '-' : ' ', sizeof cells);
    draw_row(line, x, y, row, cells);
    if (point && lround(plot_axis_fraction(y, point->y) * top_row_of(y)) == row)
        cells[column_of(x, point->x)] = 'O';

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
    text_add(out, "%*s%.*s  ", Y_LABEL_COLUMNS, "", (int)end, labels);
    text_add_printable(out, name, 0);
    text_add(out, "\n");
}

/* NULL if the plot marks no point. */
static const plot_mark *first_point(const plot *self, const plot_axis *x) {
    for (size_t i = 0; i < self->mark_count; i++)
        if (self->marks[i].kind == MARK_POINT && plot_axis_holds(x, self->marks[i].x) &&
            isfinite(self->marks[i].y))
            return &self->marks[i];
    return NULL;
}

static void add_title(const plot *self, const plot_mark *point, text *out) {
    text_add_printable(out, self->title, 0);
    if (self->y_label) {
        text_add(out, ": ");
        text_add_printable(out, self->y_label, 0);
    }
    if (point && point->label) {
        text_add(out, "    O ");
        text_add_printable(out, point->label, 0);
    }
    text_add(out, "\n");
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

    const plot_mark *point = first_point(self, &x);
    add_title(self, point, out);
    for (int row = top_row_of(&y); row >= 0; row--)
        add_row(&self->lines[0], point, &x, &y, row, out);
    add_x_labels(&x, x.label, out);
}
