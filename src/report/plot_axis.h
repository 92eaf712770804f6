/* A plot's axes: their ranges, and round numbers for their ticks. */
#ifndef PINNA_REPORT_PLOT_AXIS_H
#define PINNA_REPORT_PLOT_AXIS_H

#include "report/plot.h"

typedef struct plot_axis {
    axis_kind kind;
    const char *label; /* never NULL */
    double low;
    double high;
    double step; /* between the ticks of a linear axis */
    bool is_logarithmic;
    bool is_reversed;
    const char *const *names;
    axis_namer namer;
    const void *namer_context;
} plot_axis;

typedef struct plot_tick {
    double value;
    bool is_zero;
    char label[PLOT_LABEL_BYTES];
} plot_tick;

/* The y axis gets about `y_steps` steps. False if there is nothing to give an axis a range. */
bool plot_choose_axes(const plot *picture, int y_steps, plot_axis *x, plot_axis *y);

/* A linear axis of about so many steps, which covers the range and has a tick at each end. */
plot_axis plot_axis_covering(double low, double high, int steps);

/* Where a value lies: 0 at the left or the bottom, and 1 at the other end. */
double plot_axis_fraction(const plot_axis *axis, double value);

bool plot_axis_holds(const plot_axis *axis, double value);

/* Ticks are numbered from the low end. False if this one lies past the high end. */
bool plot_axis_tick(const plot_axis *axis, int index, plot_tick *out);

#endif
