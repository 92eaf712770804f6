/* Plots with a named row for each thing: lanes over time, and values with their intervals. The
 * plot gives the title, the x axis and the upright marks. */
#ifndef PINNA_REPORT_ROWS_H
#define PINNA_REPORT_ROWS_H

#include "report/plot.h"
#include "report/report.h"

/* A stretch of a lane that is marked, however short it is. */
typedef struct lane_flag {
    double from;
    double to;
    report_tone tone;
    const char *label; /* shown under the pointer, and once in the key */
} lane_flag;

typedef struct lane {
    const char *name;
    const char *group;    /* such as "Bed": it sets the colour, and may be NULL */
    const double *values; /* one for each step; NaN, or a NULL array, is nothing */
    const lane_flag *flags;
    size_t flag_count;
} lane;

typedef struct lane_set {
    const lane *lanes;
    size_t lane_count;

    /* Value i holds from `start + i * step`. All go into the CSV, so keep to some hundreds. */
    double start;
    double step;
    size_t step_count;

    /* A lane is empty at `low` and below, and full at `high`. */
    double low;
    double high;
} lane_set;

void page_lanes(pinna_report *draft, const plot *picture, const lane_set *set);

/* A dot at `value`, and a whisker from `low` to `high` if those are finite and differ. */
typedef struct interval {
    double value; /* NaN leaves it out */
    double low;
    double high;
} interval;

typedef struct interval_set {
    const char *const *categories; /* a row each */
    size_t category_count;
    const char *const *groups; /* a colour each; NULL for one group with no name */
    size_t group_count;
    const interval *intervals; /* the first category's groups, then the second's, and so on */
} interval_set;

void page_intervals(pinna_report *draft, const plot *picture, const interval_set *set);

#endif
