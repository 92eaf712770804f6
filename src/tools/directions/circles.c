#include "tools/directions/circles.h"

#define MAP_LIMIT_DB 12.0

enum { FEWEST_PLOTTED_POINTS = CIRCLE_POINTS / 6 };

static const double STARTS_DEG[CIRCLES] = {[CIRCLE_HORIZON] = -180, [CIRCLE_MEDIAN] = -90};

double circle_angle_deg(circle which, size_t point) {
    return STARTS_DEG[which] + ((double)point + 0.5) * 360 / CIRCLE_POINTS;
}

void circle_list_angles(circle which, double angles_deg[CIRCLE_POINTS]) {
    for (size_t point = 0; point < CIRCLE_POINTS; point++)
        angles_deg[point] = circle_angle_deg(which, point);
}

vec3 circle_direction(circle which, size_t point) {
    float angle_deg = (float)circle_angle_deg(which, point);
    return which == CIRCLE_HORIZON ? direction_of(angle_deg, 0) : direction_of(0, angle_deg);
}

plot circle_plot(circle which, const char *title) {
    if (which == CIRCLE_HORIZON)
        return (plot){.title = title, .x_kind = AXIS_AZIMUTH};

    /* The polar angle is an elevation that goes on over the head. */
    return (plot){.title = title,
                  .x_kind = AXIS_ELEVATION,
                  .x_label = "Polar angle (0 front, 90 above, 180 behind)",
                  .x_low = STARTS_DEG[which],
                  .x_high = STARTS_DEG[which] + 360};
}

bool circle_is_covered(const double values[CIRCLE_POINTS]) {
    size_t finite = 0;
    for (size_t point = 0; point < CIRCLE_POINTS; point++)
        finite += isfinite(values[point]) ? 1 : 0;
    return finite >= FEWEST_PLOTTED_POINTS;
}

void circle_map(pinna_report *draft, circle which, plot picture, const circle_spectra *spectra) {
    double angles_deg[CIRCLE_POINTS];
    circle_list_angles(which, angles_deg);

    picture.y_kind = AXIS_FREQUENCY;
    heat_map map = {.columns = CIRCLE_POINTS,
                    .rows = spectra->bands,
                    .values = spectra->db,
                    .x = angles_deg,
                    .y = spectra->bands_hz,
                    .scale = HEAT_DIVERGING,
                    .value_label = spectra->label,
                    .low = -MAP_LIMIT_DB,
                    .high = MAP_LIMIT_DB};
    page_heat_map(draft, &picture, &map);
}
