/* Plots of lines and dots. A plot also gives a heat map, lanes or intervals their title, axes and
 * marks. Any string here may hold someone else's text, and any but the title may be NULL. */
#ifndef PINNA_REPORT_PLOT_H
#define PINNA_REPORT_PLOT_H

#include "base/text.h"
#include "report/tone.h"

enum { PLOT_MOST_LINES = 8, PLOT_MOST_MARKS = 16, PLOT_LABEL_BYTES = 48 };

/* Each kind but the first and the last has a label of its own, for a plot that gives none. */
typedef enum axis_kind {
    AXIS_NUMBER,
    AXIS_AZIMUTH,   /* degrees; as the x axis, +180 is at the left, where the listener's left is */
    AXIS_ELEVATION, /* degrees, from -90 to 90 */
    AXIS_FREQUENCY, /* Hz, logarithmic */
    AXIS_TIME,      /* seconds, shown as m:ss */
    AXIS_CATEGORY   /* 0, 1, 2 and so on, shown by name */
} axis_kind;

typedef enum plot_shape {
    PLOT_USUAL,   /* two fit side by side on a wide page */
    PLOT_WIDE,    /* the page's whole width, as for time */
    PLOT_SQUARE,  /* both axes have one range */
    PLOT_TO_SCALE /* a unit is as long across as it is up */
} plot_shape;

/* A point that is not finite is left out, and leaves a gap. */
typedef struct plot_line {
    const char *name; /* it has one colour throughout a page */
    const double *x;
    const double *y;
    size_t count;
    bool is_scattered; /* dots, with no line between them */
    bool is_dashed;

    /* If both are given, the band between them is shaded. */
    const double *low;
    const double *high;
} plot_line;

typedef enum plot_mark_kind {
    MARK_POINT,  /* at x and y */
    MARK_X_LINE, /* upright, at x */
    MARK_Y_LINE, /* level, at y */
    MARK_X_BAND, /* from x to `to` */
    MARK_Y_BAND  /* from y to `to` */
} plot_mark_kind;

/* An axis whose ends are not fixed grows to show it. */
typedef struct plot_mark {
    plot_mark_kind kind;
    const char *label;
    double x;
    double y;
    double to;
    report_tone tone;
    bool has_label_below; /* for when a line of the plot runs just above it */
} plot_mark;

/* Writes the label of a value, such as its timecode. */
typedef void (*axis_namer)(const void *context, double value, char label[PLOT_LABEL_BYTES]);

typedef struct plot {
    const char *title;
    const char *note; /* a sentence under the title: how to read it */
    plot_shape shape;

    const char *x_label;
    const char *y_label;
    axis_kind x_kind;
    axis_kind y_kind;
    bool log_x; /* for numbers that are not frequencies */

    /* The x axis has exactly these ends, unless the two are equal. */
    double x_low;
    double x_high;

    /* The y axis covers at least this range, unless the two are equal. If it is fixed, it has
     * exactly these ends, and what lies beyond them is cut off. */
    double y_low;
    double y_high;
    bool y_is_fixed;

    /* The names on an axis of categories. */
    const char *const *x_names;
    size_t x_name_count;
    const char *const *y_names;
    size_t y_name_count;

    /* Labels the x axis's ticks, which lie at round values. */
    axis_namer x_namer;
    const void *x_namer_context;

    bool has_diagonal; /* the line on which y equals x */

    size_t line_count;
    plot_line lines[PLOT_MOST_LINES];

    /* Any number of thin, faint lines behind the others. They are named under the pointer. */
    const plot_line *crowd;
    size_t crowd_count;
    const char *crowd_name; /* for the key, where it is grey */

    size_t mark_count;
    plot_mark marks[PLOT_MOST_MARKS];
} plot;

/* Keeps the pointers, not the values. The plot must have room for another line. */
static inline plot_line *plot_add_line(plot *self, const char *name, const double *x,
                                       const double *y, size_t count) {
    plot_line *line = &self->lines[self->line_count];
    *line = (plot_line){.name = name, .x = x, .y = y, .count = count};
    self->line_count++;
    return line;
}

/* The plot must have room for another mark. */
static inline void plot_add_mark(plot *self, plot_mark mark) {
    self->marks[self->mark_count] = mark;
    self->mark_count++;
}

/* Writes a picture of fixed size that is complete in itself, to be saved as a file. */
void plot_to_svg(const plot *self, text *out);

/* Draws the first line only, with the first marked point on it. */
void plot_to_terminal(const plot *self, text *out);

#endif
