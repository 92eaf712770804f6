/* The problem. A set is measured at one distance, and a source within a metre or so sounds
 * different: the near ear gains on the far one, and each ear sees the source from its own place.
 *
 * The method is the distance variation function of Kan, Jin and van Schaik (2009). Each ear's
 * response is multiplied by a rigid sphere's at the source's distance, and divided by the sphere's
 * at the set's. The response is taken from where the ear's line of sight meets the set:
 *
 *       set  . . . . o . . . . . . . x . .      o  the direction from the head's centre
 *                     \            /            x  the direction that is looked up
 *                       source  *
 *                            /   \
 *                     ear  e-------+  centre
 *
 * That direction has a head shadow of its own, so the divisor is taken there too. Otherwise the
 * shadow would count twice. If the set is a sphere's, the result is thus exact.
 *
 * A point source at a distance r gives a sphere of radius a (Duda and Martens, 1998)
 *
 *     -1 / (ka)^2  *  the sum over n of  (2 n + 1) P_n(cosine) Q_n(kr) / h_n'(ka),
 *
 * where Q_n(x) is x exp(ix) h_n(x). As in hrtf/sphere.c, h_n is of the second kind. */
#include "hrtf/table/near_sphere.h"

#include "hrtf/sphere.h"

/* Of the radius to the distance. The series converges ever more slowly as this nears 1. */
#define LARGEST_RATIO 0.7F
#define HIGHEST_HZ 20000.0 /* above this the gain and the delay hold */
#define BASS_HZ 350.0
#define SMALLEST_TERM 1e-5

/* Behind the head an ear has no line of sight, so its parallax fades out between these. */
#define IN_SIGHT_COSINE (-0.1F)
#define HIDDEN_COSINE (-0.8F)

enum { MOST_ORDERS = 128 };

/* The series at one distance and frequency, without its Legendre polynomials. */
typedef struct series {
    size_t orders;
    double complex terms[MOST_ORDERS];
} series;

/* Two angles from the ear: the source's own, and the one that is looked up. */
typedef struct angle_pair {
    double legendre[MOST_ORDERS];
    double set_legendre[MOST_ORDERS];
    double complex last_change; /* at the last bin, from which the phase is unwrapped */
    double turns;
} angle_pair;

static float ratio_of(const near_sphere *self, float curvature_per_m) {
    return MIN(self->radius_m * curvature_per_m, LARGEST_RATIO);
}

static float largest_ratio(const near_sphere *self) {
    return ratio_of(self, 1 / NEAR_CLOSEST_M);
}

static void fill_series(series *self, double ka, double ratio) {
    /* Past the order ka, the terms fall at least as fast as the powers of the ratio. */
    double near_orders = ratio > 0 ? log(SMALLEST_TERM) / log(ratio) : 0;
    self->orders = MIN((size_t)(ka + 4 * cbrt(ka) + 8 + near_orders), MOST_ORDERS);

    double complex hankel_before = cexp(-I * ka) / ka;
    double complex hankel = I * hankel_before;
    double complex source_before = 1;
    double complex source = I;
    for (size_t n = 0; n < self->orders; n++) {
        double weight = (double)(2 * n + 1);
        double complex slope = hankel_before - (double)(n + 1) / ka * hankel;
        self->terms[n] = -weight / (ka * ka) * source / slope;

        double complex hankel_next = weight / ka * hankel - hankel_before;
        hankel_before = hankel;
        hankel = hankel_next;

        double complex source_next = weight * ratio / ka * source - source_before;
        source_before = source;
        source = source_next;
    }
}

static void fill_legendre(double legendre[MOST_ORDERS], double cosine) {
    legendre[0] = 1;
    legendre[1] = cosine;
    for (size_t n = 1; n + 1 < MOST_ORDERS; n++) {
        double order = (double)n;
        legendre[n + 1] =
            ((2 * order + 1) * cosine * legendre[n] - order * legendre[n - 1]) / (order + 1);
    }
}

static double complex sum_series(const series *self, const double *legendre) {
    double complex sum = 0;
    for (size_t n = 0; n < self->orders; n++)
        sum += self->terms[n] * legendre[n];
    return sum;
}

static float cosine_from_ear(vec3 direction, size_t ear) {
    return ear == 0 ? -direction.x : direction.x;
}

static vec3 parallax_at(const near_sphere *self, vec3 direction, float ratio, size_t ear) {
    vec3 to_ear = {ear == 0 ? -1.0F : 1.0F, 0, 0};
    vec3 sight = vec3_unit(vec3_sub(direction, vec3_scale(to_ear, ratio)));

    /* With the set's distance as the unit, the line of sight leaves it after `reach`. */
    float set_ratio = ratio_of(self, self->set_curvature_per_m);
    float along = set_ratio * vec3_dot(to_ear, sight);
    float reach = sqrtf(along * along + 1 - set_ratio * set_ratio) - along;
    vec3 in_set = vec3_add(vec3_scale(to_ear, set_ratio), vec3_scale(sight, reach));

    float cosine = cosine_from_ear(direction, ear);
    float weight = smoothstepf((cosine - HIDDEN_COSINE) / (IN_SIGHT_COSINE - HIDDEN_COSINE));
    return vec3_unit(vec3_add(vec3_scale(direction, 1 - weight), vec3_scale(in_set, weight)));
}

vec3 near_sphere_parallax(const near_sphere *self, vec3 direction, float curvature_per_m,
                          size_t ear) {
    return parallax_at(self, direction, ratio_of(self, curvature_per_m), ear);
}

static float *correction_at(const near_sphere *self, size_t distance, size_t angle) {
    return self->corrections + (distance * NEAR_ANGLES + angle) * self->plan->size;
}

static void start_angles(const near_sphere *self, float ratio, angle_pair angles[NEAR_ANGLES]) {
    const size_t right_ear = 1;
    for (size_t i = 0; i < NEAR_ANGLES; i++) {
        float radians = PI_F * (float)i / (NEAR_ANGLES - 1);
        vec3 direction = {cosf(radians), sinf(radians), 0};
        fill_legendre(angles[i].legendre, direction.x);
        fill_legendre(angles[i].set_legendre, parallax_at(self, direction, ratio, right_ear).x);
        angles[i].last_change = 1;
        angles[i].turns = 0;
    }
}

static void advance_angles(const near_sphere *self, float ratio, double hz,
                           angle_pair angles[NEAR_ANGLES]) {
    double ka = sphere_ka(hz, self->radius_m);
    series source;
    series set;
    fill_series(&source, ka, ratio);
    fill_series(&set, ka, ratio_of(self, self->set_curvature_per_m));

    for (angle_pair *pair = angles; pair < angles + NEAR_ANGLES; pair++) {
        double complex change =
            sum_series(&source, pair->legendre) / sum_series(&set, pair->set_legendre);
        pair->turns += carg(change * conj(pair->last_change)) / (2 * PI);
        pair->last_change = change;
    }
}

/* Fills the tables at one distance. */
static void fill_distance(near_sphere *self, size_t distance, int rate_hz,
                          const size_t *slot_of_bin, angle_pair angles[NEAR_ANGLES]) {
    const fft *plan = self->plan;
    float ratio = largest_ratio(self) * (float)distance / (NEAR_DISTANCES - 1);
    start_angles(self, ratio, angles);

    double last_hz = fft_bin_hz(plan, 0, rate_hz);
    for (size_t bin = 0; bin < plan->bins; bin++) {
        double hz = fft_bin_hz(plan, bin, rate_hz);
        if (hz <= HIGHEST_HZ) {
            advance_angles(self, ratio, hz, angles);
            last_hz = hz;
        }

        size_t slot = slot_of_bin[bin];
        for (size_t i = 0; i < NEAR_ANGLES; i++) {
            float *correction = correction_at(self, distance, i);
            float turns = (float)(angles[i].turns * hz / last_hz);
            correction[slot] = (float)cabs(angles[i].last_change);
            correction[plan->bins + slot] = plan->sign_of_slot[slot] * turns;
        }
    }

    series bass;
    fill_series(&bass, sphere_ka(BASS_HZ, self->radius_m), ratio);
    for (size_t i = 0; i < NEAR_ANGLES; i++)
        self->bass_gains[distance][i] = (float)cabs(sum_series(&bass, angles[i].legendre));
}

bool near_sphere_init(near_sphere *self, arena *pool, const fft *plan, int rate_hz, float radius_m,
                      float set_curvature_per_m) {
    *self = (near_sphere){.plan = plan,
                          .radius_m = radius_m,
                          .set_curvature_per_m = set_curvature_per_m,
                          .corrections =
                              ARENA_NEW(pool, float, (plan->size * NEAR_DISTANCES * NEAR_ANGLES))};

    arena scratch = {0};
    size_t *slot_of_bin = ARENA_NEW(&scratch, size_t, plan->bins);
    angle_pair *angles = ARENA_NEW(&scratch, angle_pair, NEAR_ANGLES);
    bool has_memory = self->corrections && slot_of_bin && angles;
    if (has_memory) {
        for (size_t slot = 0; slot < plan->bins; slot++)
            slot_of_bin[plan->bin_of_slot[slot]] = slot;
        for (size_t distance = 0; distance < NEAR_DISTANCES; distance++)
            fill_distance(self, distance, rate_hz, slot_of_bin, angles);
    }
    arena_free(&scratch);
    return has_memory;
}

/* The four entries round a source, for linear interpolation. Corner i is at distance + i / 2 and
 * angle + i % 2. */
enum { CORNERS = 4 };
typedef struct table_cell {
    size_t distance;
    size_t angle;
    float weights[CORNERS];
} table_cell;

static table_cell find_cell(const near_sphere *self, vec3 direction, float curvature_per_m,
                            size_t ear) {
    float nearness = MIN(ratio_of(self, curvature_per_m) / largest_ratio(self), 1);
    float distance_steps = nearness * (NEAR_DISTANCES - 1);
    float radians = acosf(clampf(cosine_from_ear(direction, ear), -1, 1));
    float angle_steps = radians / PI_F * (NEAR_ANGLES - 1);

    size_t distance = MIN((size_t)distance_steps, NEAR_DISTANCES - 2);
    size_t angle = MIN((size_t)angle_steps, NEAR_ANGLES - 2);
    float nearer = distance_steps - (float)distance;
    float wider = angle_steps - (float)angle;
    return (table_cell){.distance = distance,
                        .angle = angle,
                        .weights = {(1 - nearer) * (1 - wider), (1 - nearer) * wider,
                                    nearer * (1 - wider), nearer * wider}};
}

void near_sphere_correct(const near_sphere *self, vec3 direction, float curvature_per_m, size_t ear,
                         float *ear_row, float *scratch) {
    const fft *plan = self->plan;
    table_cell cell = find_cell(self, direction, curvature_per_m, ear);
    const float *corners[CORNERS];
    for (size_t i = 0; i < CORNERS; i++)
        corners[i] = correction_at(self, cell.distance + i / 2, cell.angle + i % 2);
    plan->cpu->mix(scratch, corners, cell.weights, CORNERS, plan->size);

    plan->cpu->multiply(ear_row, ear_row, scratch, plan->bins);
    plan->cpu->add_ramp(ear_row + plan->bins, scratch + plan->bins, 1, 0, plan->bins);
}

float near_sphere_bass_gain(const near_sphere *self, vec3 direction, float curvature_per_m,
                            size_t ear) {
    table_cell cell = find_cell(self, direction, curvature_per_m, ear);
    float gain = 0;
    for (size_t i = 0; i < CORNERS; i++)
        gain += cell.weights[i] * self->bass_gains[cell.distance + i / 2][cell.angle + i % 2];
    return gain;
}
