/* The ears' differences in time and level leave a cone of directions to choose from, and the
 * listener chooses by the spectrum. The model is that of Baumgartner, Majdak and Laback, "Modeling
 * sound-source localization in sagittal planes for human listeners", JASA 136 (2), 2014:
 *
 *   1. At each ear, the distance from a template is the mean absolute difference of rising slopes.
 *   2. A sigmoid turns that distance into a similarity.
 *   3. The nearer ear's similarity weighs more.
 *   4. The similarities are interpolated to even steps round the cone.
 *   5. Pointing scatters the answers.
 *
 * Theirs takes sets that were measured on such cones. Here step 4 interpolates on the triangles of
 * any grid. It mixes similarities and not spectra, since a mixed spectrum has shallower notches. */
#include "tools/predict/listener.h"

#include "base/numeric.h"

#define SENSITIVITY_DB 0.7 /* the distance at which the similarity is a half */
#define SELECTIVITY_PER_DB 6.0
#define EAR_WEIGHTING_DEG 13.0
#define SCATTER_DEG 17.0

/* A sound that is like no template leaves the listener guessing. */
#define LEAST_SIMILARITY 1e-16

/* The cone must be covered for nearly half its length, and within 60 degrees of both the front and
 * the back. An upper hemisphere passes. */
enum { FEWEST_COVERED_STEPS = 34 };
#define NEAR_END_DEG 60.0

#define RADIANS(degrees) ((degrees) * (PI / 180))

rising_slopes rising_slopes_of(const auditory_levels *levels, const auditory_levels *mean) {
    rising_slopes slopes;
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t band = 0; band < SLOPES; band++) {
            float lower_db = levels->db[ear][band] - mean->db[ear][band];
            float upper_db = levels->db[ear][band + 1] - mean->db[ear][band + 1];
            slopes.db[ear][band] = upper_db > lower_db ? upper_db - lower_db : 0;
        }
    }
    return slopes;
}

vec3 direction_of_interaural(interaural_angles angles) {
    double radius = cos(RADIANS(angles.lateral_deg));
    return (vec3){.x = (float)-sin(RADIANS(angles.lateral_deg)),
                  .y = (float)(radius * cos(RADIANS(angles.polar_deg))),
                  .z = (float)(radius * sin(RADIANS(angles.polar_deg)))};
}

/* A von Mises distribution. The scatter is one length of arc on every cone, and so a wider polar
 * angle on a narrower one. */
static void fill_scatter(cone *self) {
    double deviation = RADIANS(SCATTER_DEG) / cos(RADIANS(self->target.lateral_deg));
    for (size_t step = 0; step < POLAR_STEPS; step++) {
        double angle = RADIANS(((double)step + 0.5) * POLAR_STEP_DEG);
        self->scatter[step] = exp((cos(angle) - 1) / (deviation * deviation));
    }
}

bool cone_init(cone *self, const coverage *ears, vec3 target) {
    self->target = interaural_angles_of(target);
    fill_scatter(self);

    size_t covered = 0;
    bool has_front = false;
    bool has_back = false;
    for (size_t step = 0; step < POLAR_STEPS; step++) {
        interaural_angles angles = self->target;
        angles.polar_deg += (double)step * POLAR_STEP_DEG;
        vec3 direction = direction_of_interaural(angles);
        self->is_covered[step] = coverage_locate(ears, direction, &self->mixes[step]);
        if (!self->is_covered[step])
            continue;

        covered++;
        if (polar_distance_deg(0, angles.polar_deg) < NEAR_END_DEG)
            has_front = true;
        if (polar_distance_deg(180, angles.polar_deg) < NEAR_END_DEG)
            has_back = true;
    }
    return covered >= FEWEST_COVERED_STEPS && has_front && has_back;
}

static double similarity_at_ear(const float *heard_db, const float *template_db, size_t slopes) {
    float sum_db = 0;
    for (size_t i = 0; i < slopes; i++)
        sum_db += fabsf(heard_db[i] - template_db[i]);

    double distance_db = sum_db / (double)slopes;
    return LEAST_SIMILARITY + 1 / (1 + exp(SELECTIVITY_PER_DB * (distance_db - SENSITIVITY_DB)));
}

static double similarity(const model_listener *self, const mesh_mix *mix,
                         const rising_slopes *heard, double left_weight) {
    double sum = 0;
    for (size_t corner = 0; corner < 3; corner++) {
        const rising_slopes *known = &self->templates[mix->points[corner]];
        double left = similarity_at_ear(heard->db[0], known->db[0], self->slopes);
        double right = similarity_at_ear(heard->db[1], known->db[1], self->slopes);
        sum += mix->weights[corner] * (left_weight * left + (1 - left_weight) * right);
    }
    return sum;
}

void listener_answer(const model_listener *self, const cone *choices, const rising_slopes *heard,
                     double probabilities[POLAR_STEPS]) {
    for (size_t answer = 0; answer < POLAR_STEPS; answer++)
        probabilities[answer] = 0;

    double left_weight = 1 / (1 + exp(-choices->target.lateral_deg / EAR_WEIGHTING_DEG));
    for (size_t step = 0; step < POLAR_STEPS; step++) {
        if (!choices->is_covered[step])
            continue;

        double likeness = heard ? similarity(self, &choices->mixes[step], heard, left_weight) : 1;
        for (size_t i = 0; i < POLAR_STEPS; i++)
            probabilities[(step + i) % POLAR_STEPS] += likeness * choices->scatter[i];
    }

    double sum = 0;
    for (size_t answer = 0; answer < POLAR_STEPS; answer++)
        sum += probabilities[answer];
    for (size_t answer = 0; answer < POLAR_STEPS; answer++)
        probabilities[answer] /= sum;
}
