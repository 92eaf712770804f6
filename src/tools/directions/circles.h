/* The two great circles along which an HRTF is plotted, each cut into even cells. */
#ifndef PINNA_TOOLS_DIRECTIONS_CIRCLES_H
#define PINNA_TOOLS_DIRECTIONS_CIRCLES_H

#include "base/geometry.h"
#include "report/page.h"

typedef enum circle { CIRCLE_HORIZON, CIRCLE_MEDIAN, CIRCLES } circle;

enum { CIRCLE_POINTS = 72 };

/* The middle of a cell: an azimuth between -180 and 180, or a polar angle between -90 and 270. */
double circle_angle_deg(circle which, size_t point);
void circle_list_angles(circle which, double angles_deg[CIRCLE_POINTS]);
vec3 circle_direction(circle which, size_t point);

/* An empty plot with the circle along its x axis. */
plot circle_plot(circle which, const char *title);

/* Whether enough of these values are finite to be worth a plot. */
bool circle_is_covered(const double values[CIRCLE_POINTS]);

typedef struct circle_spectra {
    size_t bands;
    const double *bands_hz;
    const double *db; /* [band][point] */
    const char *label;
} circle_spectra;

/* A heat map of differences in level. Every one has the same scale, so that pages can be held side
 * by side. `picture` is from circle_plot(). */
void circle_map(pinna_report *draft, circle which, plot picture, const circle_spectra *spectra);

#endif
