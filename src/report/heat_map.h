/* Values on a grid, as colours. */
#ifndef PINNA_REPORT_HEAT_MAP_H
#define PINNA_REPORT_HEAT_MAP_H

#include "report/plot.h"
#include "report/report.h"

typedef enum heat_scale {
    HEAT_SEQUENTIAL, /* dark to light, for a level */
    HEAT_DIVERGING,  /* blue, grey and red, for a difference */
    HEAT_SHADED      /* black to white, for a picture: no colour bar, and the CSV holds the marks */
} heat_scale;

typedef struct heat_map {
    size_t columns;
    size_t rows;
    const double *values; /* row by row; one that is not finite is left blank */

    /* The centres of the columns and the rows, rising or falling, at any spacing. A cell reaches
     * half way to the next. NULL stands for 0, 1, 2 and so on. */
    const double *x;
    const double *y;

    heat_scale scale;
    const char *value_label; /* such as "Level (dB)" */

    /* The ends of the scale. If they are equal it covers the values, and if it diverges it has 0
     * in its middle. */
    double low;
    double high;
} heat_map;

/* The plot gives the title and the axes, and its lines and marks are drawn over the map. */
void page_heat_map(pinna_report *draft, const plot *picture, const heat_map *map);

/* The same as a table, with its number in each cell and the first row at the top. The plot's
 * `x_names` head the columns, and its `y_names` the rows. */
void page_heat_table(pinna_report *draft, const plot *picture, const heat_map *map, int decimals);

#endif
