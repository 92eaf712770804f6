/* The sets are compared at A's measurements, and B is interpolated to them. One pass finds the
 * mean differences, and a second what is left without them. */
#include "tools/compare_hrtfs/difference.h"

#include "base/numeric.h"

/* B's directions are taken instead if A has few in common with it, and B many times more. That
 * happens when B is a ring that A's grid only crosses. */
enum { MANY_TIMES = 4, ENOUGH_DIRECTIONS = 36 };

bool hrtf_cues_of_both(const hrtf_survey sets[COMPARED_SETS], vec3 direction,
                       direction_cues cues[COMPARED_SETS]) {
    return hrtf_survey_at(&sets[SET_A], direction, &cues[SET_A]) &&
           hrtf_survey_at(&sets[SET_B], direction, &cues[SET_B]);
}

static size_t count_shared(const coverage *grid, const coverage *other) {
    size_t count = 0;
    for (size_t i = 0; i < grid->count; i++) {
        mesh_mix mix;
        if (coverage_locate(other, grid->directions[i], &mix))
            count++;
    }
    return count;
}

static void choose_grid(hrtf_difference *self, const hrtf_survey sets[COMPARED_SETS]) {
    size_t of_a = count_shared(&sets[SET_A].covered, &sets[SET_B].covered);
    size_t of_b = count_shared(&sets[SET_B].covered, &sets[SET_A].covered);
    bool takes_b = of_a < ENOUGH_DIRECTIONS && of_a * MANY_TIMES < of_b;
    self->grid = takes_b ? SET_B : SET_A;
}

static double gap_db(const direction_cues cues[COMPARED_SETS], size_t ear, size_t band) {
    return (double)cues[SET_B].levels_db[ear][band] - cues[SET_A].levels_db[ear][band];
}

/* Returns the weight of all the shared directions. */
static double find_means(hrtf_difference *self, const hrtf_survey sets[COMPARED_SETS]) {
    const coverage *grid = &sets[self->grid].covered;
    double whole_weight = 0;
    for (size_t i = 0; i < grid->count; i++) {
        direction_cues cues[COMPARED_SETS];
        if (!hrtf_cues_of_both(sets, grid->directions[i], cues))
            continue;

        whole_weight += grid->weights[i];
        for (size_t ear = 0; ear < 2; ear++)
            for (size_t band = 0; band < self->bands; band++)
                self->mean_db[ear][band] += grid->weights[i] * gap_db(cues, ear, band);
    }
    if (whole_weight == 0)
        return 0;

    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t band = 0; band < self->bands; band++) {
            self->mean_db[ear][band] /= whole_weight;
            self->level_db += self->mean_db[ear][band] / (2 * (double)self->bands);
        }
    }
    return whole_weight;
}

double hrtf_directional_db(const hrtf_difference *self, const direction_cues cues[COMPARED_SETS],
                           size_t ear, size_t band) {
    return gap_db(cues, ear, band) - self->mean_db[ear][band];
}

direction_difference hrtf_difference_at(const hrtf_difference *self, vec3 direction,
                                        const direction_cues cues[COMPARED_SETS]) {
    double matched_squares = 0;
    double directional_squares = 0;
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t band = 0; band < self->bands; band++) {
            matched_squares += pow(gap_db(cues, ear, band) - self->level_db, 2);
            directional_squares += pow(hrtf_directional_db(self, cues, ear, band), 2);
        }
    }

    double terms = 2 * (double)self->bands;
    return (direction_difference){.direction = direction,
                                  .rms_db = sqrt(matched_squares / terms),
                                  .directional_db = sqrt(directional_squares / terms),
                                  .itd_us = {cues[SET_A].itd_us, cues[SET_B].itd_us},
                                  .ild_db = {cues[SET_A].ild_db, cues[SET_B].ild_db}};
}

/* The RMS figures hold mean squares until take_roots(). */
static void add_direction(hrtf_difference *self, vec3 direction,
                          const direction_cues cues[COMPARED_SETS], double weight) {
    direction_difference here = hrtf_difference_at(self, direction, cues);
    self->directions[self->count] = here;
    self->count++;

    self->rms_db += weight * pow(here.rms_db, 2);
    self->directional_db += weight * pow(here.directional_db, 2);
    self->itd_us += weight * pow(here.itd_us[SET_B] - here.itd_us[SET_A], 2);
    self->ild_db += weight * pow(here.ild_db[SET_B] - here.ild_db[SET_A], 2);
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t band = 0; band < self->bands; band++)
            self->deviation_db[ear][band] +=
                weight * pow(hrtf_directional_db(self, cues, ear, band), 2);
}

static void take_roots(hrtf_difference *self) {
    self->rms_db = sqrt(self->rms_db);
    self->directional_db = sqrt(self->directional_db);
    self->itd_us = sqrt(self->itd_us);
    self->ild_db = sqrt(self->ild_db);
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t band = 0; band < self->bands; band++)
            self->deviation_db[ear][band] = sqrt(self->deviation_db[ear][band]);
}

bool hrtf_difference_measure(hrtf_difference *self, arena *pool,
                             const hrtf_survey sets[COMPARED_SETS]) {
    *self = (hrtf_difference){.bands = MIN(sets[SET_A].bands, sets[SET_B].bands)};
    choose_grid(self, sets);

    const coverage *grid = &sets[self->grid].covered;
    self->directions = ARENA_NEW(pool, direction_difference, grid->count);
    if (!self->directions)
        return false;

    double whole_weight = find_means(self, sets);
    for (size_t i = 0; i < grid->count; i++) {
        direction_cues cues[COMPARED_SETS];
        if (hrtf_cues_of_both(sets, grid->directions[i], cues))
            add_direction(self, grid->directions[i], cues, grid->weights[i] / whole_weight);
    }
    take_roots(self);
    return true;
}
