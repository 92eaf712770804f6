#include "tools/statistics/localisation.h"

#include "base/numeric.h"

#define CENTRAL_LATERAL_DEG 30.0
#define SIDED_MARGIN_DEG 10.0
#define QUADRANT_DEG 90.0

/* Targets often lie just on one of those limits, and rounding must not decide their side of it. */
#define ROUNDING_DEG 1e-3

#define DEGREES_PER_RADIAN (180 / PI)

interaural_angles interaural_angles_of(vec3 direction) {
    double left = -(double)direction.x;
    double front = direction.y;
    double up = direction.z;

    double lateral_deg = atan2(left, hypot(front, up)) * DEGREES_PER_RADIAN;
    if (fabs(lateral_deg) > 90 - ROUNDING_DEG)
        return (interaural_angles){.lateral_deg = lateral_deg, .polar_deg = 0};

    double polar_deg = atan2(up, front) * DEGREES_PER_RADIAN;
    if (polar_deg < -90 - ROUNDING_DEG)
        polar_deg += 360;
    return (interaural_angles){.lateral_deg = lateral_deg, .polar_deg = fmax(polar_deg, -90)};
}

double polar_distance_deg(double target_polar_deg, double answer_polar_deg) {
    return fabs(remainder(answer_polar_deg - target_polar_deg, 360));
}

bool localisation_is_central(interaural_angles target) {
    return fabs(target.lateral_deg) <= CENTRAL_LATERAL_DEG + ROUNDING_DEG;
}

/* The angle from the plane between front and back, which is negative behind it. */
static double frontness_deg(interaural_angles angles) {
    double radius = cos(angles.lateral_deg / DEGREES_PER_RADIAN);
    double front = radius * cos(angles.polar_deg / DEGREES_PER_RADIAN);
    return asin(front) * DEGREES_PER_RADIAN;
}

static void add_front_back(localisation_tally *self, interaural_angles target,
                           interaural_angles answer, double weight) {
    double target_deg = frontness_deg(target);
    if (fabs(target_deg) <= SIDED_MARGIN_DEG + ROUNDING_DEG)
        return;
    self->sided_weight += weight;

    /* An answer on the plane is in neither half. */
    double answer_deg = frontness_deg(answer);
    if (fabs(answer_deg) > ROUNDING_DEG && answer_deg * target_deg < 0)
        self->reversed_weight += weight;
}

static void add_polar(localisation_tally *self, interaural_angles target, interaural_angles answer,
                      double weight) {
    if (!localisation_is_central(target))
        return;
    self->central_weight += weight;

    double error_deg = polar_distance_deg(target.polar_deg, answer.polar_deg);
    if (error_deg > QUADRANT_DEG + ROUNDING_DEG)
        return;
    self->local_weight += weight;
    self->polar_squares += weight * error_deg * error_deg;
}

void localisation_add(localisation_tally *self, interaural_angles target, interaural_angles answer,
                      double weight) {
    double lateral_error_deg = answer.lateral_deg - target.lateral_deg;
    self->weight += weight;
    self->lateral_squares += weight * lateral_error_deg * lateral_error_deg;

    add_front_back(self, target, answer, weight);
    add_polar(self, target, answer, weight);
}

static double per_weight(double sum, double weight) {
    return weight > 0 ? sum / weight : NAN;
}

localisation_errors localisation_errors_of(const localisation_tally *self) {
    double quadrant_weight = self->central_weight - self->local_weight;
    return (localisation_errors){
        .lateral_error_deg = sqrt(per_weight(self->lateral_squares, self->weight)),
        .front_back_percent = 100 * per_weight(self->reversed_weight, self->sided_weight),
        .quadrant_percent = 100 * per_weight(quadrant_weight, self->central_weight),
        .polar_error_deg = sqrt(per_weight(self->polar_squares, self->local_weight)),
    };
}
