/* BS.2127 closes the hull of 5.1 with imaginary speakers: one 30 degrees above and below each real
 * one, which feeds that one, and one at each pole, which feeds all five. VBAP over that hull has a
 * closed form. Between the rings it is the pair-wise law of the horizon, and beyond them the pole
 * takes the height that the ring cannot reach. The engine's VBAP shares out imaginary speakers by
 * another rule, and so would not give the figures of other meters.
 *
 * A source with an extent is the weighted sum of the gains of a grid of directions.
 * Ambisonics is decoded to the same grid and panned from there (AllRAD; Zotter and Frank, 2012). */
#include "tools/check/surround/sphere_panner.h"

#define RING_ELEVATION (30 * RADIANS_PER_DEGREE)
#define EDGE_FADE_DEG 10.0F
#define ON_SPEAKER_TOLERANCE 1e-6F

enum { GRID_ROWS = 37 };

/* Anticlockwise, as seen from above. */
static const struct {
    size_t channel;
    float azimuth_deg;
} RING[SPHERE_RING_SPEAKERS] = {
    {SURROUND_C, 0}, {SURROUND_L, 30}, {SURROUND_LS, 110}, {SURROUND_RS, -110}, {SURROUND_R, -30}};

/* The directions within `radius` of an arc, which runs `half_arc` to each side of `ahead`. */
typedef struct patch {
    vec3 ahead;
    vec3 aside;
    float radius;
    float half_arc;
} patch;

static float turn_between(vec3 from, vec3 to) {
    return from.x * to.y - from.y * to.x;
}

/* The gains of two neighbours whose weighted sum is the direction's horizontal part. */
static surround_gains pair_gains(const sphere_panner *self, vec3 direction) {
    surround_gains gains = {0};
    for (size_t first = 0; first < SPHERE_RING_SPEAKERS; first++) {
        size_t second = (first + 1) % SPHERE_RING_SPEAKERS;
        float span = turn_between(self->ring[first], self->ring[second]);
        float of_first = turn_between(direction, self->ring[second]) / span;
        float of_second = turn_between(self->ring[first], direction) / span;
        if (of_first < -ON_SPEAKER_TOLERANCE || of_second < -ON_SPEAKER_TOLERANCE)
            continue;

        gains.of[RING[first].channel] = of_first > ON_SPEAKER_TOLERANCE ? of_first : 0;
        gains.of[RING[second].channel] = of_second > ON_SPEAKER_TOLERANCE ? of_second : 0;
        break;
    }
    return gains;
}

surround_gains sphere_panner_point(const sphere_panner *self, vec3 direction) {
    surround_gains gains = pair_gains(self, direction);

    float ring_height = 0;
    for (size_t i = 0; i < SURROUND_CHANNELS; i++) {
        gains.of[i] /= cosf(RING_ELEVATION);
        ring_height += gains.of[i] * sinf(RING_ELEVATION);
    }

    float of_pole = fabsf(direction.z) - ring_height;
    if (of_pole > ON_SPEAKER_TOLERANCE)
        for (size_t i = 0; i < SPHERE_RING_SPEAKERS; i++)
            gains.of[RING[i].channel] += of_pole / sqrtf(SPHERE_RING_SPEAKERS);
    return surround_normalised(gains);
}

static void add_grid_row(sphere_panner *self, float elevation_deg) {
    const float half_step = PI_F / (GRID_ROWS - 1) / 2;
    float elevation = elevation_deg * RADIANS_PER_DEGREE;
    float top = sinf(fminf(elevation + half_step, PI_F / 2));
    float bottom = sinf(fmaxf(elevation - half_step, -PI_F / 2));
    size_t count = (size_t)fmaxf(roundf(cosf(elevation) * 2 * (GRID_ROWS - 1)), 1);

    for (size_t i = 0; i < count; i++) {
        vec3 direction = direction_of(360 * (float)i / (float)count, elevation_deg);
        self->points[self->point_count] =
            (sphere_point){.direction = direction,
                           .area = (top - bottom) / 2 / (float)count,
                           .gains = sphere_panner_point(self, direction)};
        self->point_count++;
    }
}

/* In SN3D, a harmonic of order n has a mean square of 1 / (2n + 1). */
static float inverse_mean_square(size_t acn) {
    return (float)(2 * harmonics_order_of(acn) + 1);
}

static void design_decoder(sphere_panner *self, int order) {
    size_t count = harmonics_count(order);
    for (size_t i = 0; i < self->point_count; i++) {
        const sphere_point *point = &self->points[i];
        float harmonics[HARMONICS_MOST];
        harmonics_at(point->direction, order, harmonics);
        for (size_t acn = 0; acn < count; acn++)
            surround_add(&self->decoder[acn], &point->gains,
                         point->area * harmonics[acn] * inverse_mean_square(acn));
    }

    float power = 0;
    for (size_t acn = 0; acn < count; acn++) {
        const float *gains = self->decoder[acn].of;
        for (size_t i = 0; i < SURROUND_CHANNELS; i++)
            power += gains[i] * gains[i] / inverse_mean_square(acn);
        self->decoder_scales[harmonics_order_of(acn)] = 1 / sqrtf(power);
    }
}

void sphere_panner_init(sphere_panner *self, int field_order) {
    *self = (sphere_panner){0};
    for (size_t i = 0; i < SPHERE_RING_SPEAKERS; i++)
        self->ring[i] = direction_of(RING[i].azimuth_deg, 0);
    for (size_t row = 0; row < GRID_ROWS; row++)
        add_grid_row(self, 180 * (float)row / (GRID_ROWS - 1) - 90);

    if (field_order > 0)
        design_decoder(self, field_order);
}

surround_gains sphere_panner_harmonic(const sphere_panner *self, const place *harmonic) {
    surround_gains gains = {0};
    surround_add(&gains, &self->decoder[harmonic->channel], self->decoder_scales[harmonic->order]);
    return gains;
}

static patch patch_of(polar centre, float width_deg, float height_deg) {
    vec3 ahead = direction_of(centre.azimuth_deg, centre.elevation_deg);
    vec3 right = direction_of(centre.azimuth_deg - 90, 0);
    float longer = fmaxf(width_deg, height_deg) / 2 * RADIANS_PER_DEGREE;
    float shorter = fminf(width_deg, height_deg) / 2 * RADIANS_PER_DEGREE;

    /* A narrow band is lengthened, so that its round ends overlap behind when it goes all round. */
    float wrapping = fmaxf(longer / (PI_F / 2) - 1, 0);
    float narrowness = clampf(2 - shorter / (PI_F / 4), 0, 1);
    longer += shorter * wrapping * narrowness;

    return (patch){.ahead = ahead,
                   .aside = height_deg > width_deg ? vec3_cross(right, ahead) : right,
                   .radius = shorter,
                   .half_arc = longer - shorter};
}

static surround_gains patch_gains(const sphere_panner *self, patch shape) {
    const float fade = EDGE_FADE_DEG * RADIANS_PER_DEGREE;
    float inner_cosine = cosf(shape.radius);
    float outer_cosine = shape.radius + fade < PI_F ? cosf(shape.radius + fade) : -2;
    float end_ahead = cosf(shape.half_arc);
    float end_aside = sinf(shape.half_arc);

    surround_gains sum = {0};
    for (size_t i = 0; i < self->point_count; i++) {
        const sphere_point *point = &self->points[i];
        float ahead = vec3_dot(point->direction, shape.ahead);
        float aside = fabsf(vec3_dot(point->direction, shape.aside));

        /* The cosine of its angle from the nearest point of the arc. */
        float cosine = sqrtf(ahead * ahead + aside * aside);
        if (ahead < end_ahead * cosine)
            cosine = ahead * end_ahead + aside * end_aside;

        if (cosine >= inner_cosine)
            surround_add(&sum, &point->gains, 1);
        else if (cosine > outer_cosine)
            surround_add(&sum, &point->gains, 1 - (acosf(fmaxf(cosine, -1)) - shape.radius) / fade);
    }
    return surround_normalised(sum);
}

/* A source widens as it comes nearer, and is all round at the centre. */
static float extent_at_distance(float extent_deg, float distance) {
    float size = lerpf(0.2F, 1, extent_deg / 360);
    float usual = atan2f(size, 1);
    float seen = atan2f(size, distance);
    if (seen <= usual)
        return extent_deg * seen / usual;
    return lerpf(extent_deg, 360, (seen - usual) / (PI_F / 2 - usual));
}

static surround_gains gains_at_distance(const sphere_panner *self, const place *where,
                                        float distance) {
    polar centre = place_polar(where);
    float width_deg = extent_at_distance(where->extent[EXTENT_WIDTH], distance);
    float height_deg = extent_at_distance(where->extent[EXTENT_HEIGHT], distance);

    /* A source that is narrower than the patch's edge is partly a point. */
    float spread = fminf(fmaxf(width_deg, height_deg) / EDGE_FADE_DEG, 1);
    vec3 direction = direction_of(centre.azimuth_deg, centre.elevation_deg);
    surround_gains gains = {0};
    surround_add_power(&gains, sphere_panner_point(self, direction), 1 - spread);

    if (spread > 0) {
        patch shape = patch_of(centre, fmaxf(width_deg, EDGE_FADE_DEG / 2),
                               fmaxf(height_deg, EDGE_FADE_DEG / 2));
        surround_add_power(&gains, patch_gains(self, shape), spread);
    }
    return gains;
}

surround_gains sphere_panner_gains(const sphere_panner *self, const place *where) {
    float distance = place_polar(where).distance;
    float half_depth = where->extent[EXTENT_DEPTH] / 2;
    if (half_depth == 0)
        return gains_at_distance(self, where, distance);

    surround_gains gains = {0};
    surround_add_power(&gains, gains_at_distance(self, where, distance + half_depth), 0.5F);
    surround_add_power(&gains, gains_at_distance(self, where, fmaxf(distance - half_depth, 0)),
                       0.5F);
    return gains;
}
