#include "tools/compare_hrtfs/pair.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/responses/sofa/sofa.h"
#include "hrtf/sphere.h"
#include "load/hrtf.h"

#define TOP_HZ 18000.0

/* Beyond this distance, an HRTF hardly changes with it. */
#define NEAR_FIELD_M 0.9
#define SAME_DISTANCE_RATIO 1.2

bool hrtf_pair_is_built_in(const char *name) {
    return strcmp(name, "default") == 0 || strcmp(name, "sphere") == 0;
}

/* A render lets the sphere stand in for a missing default. A measurement must not. */
static bool read_default(hrtf_set *set, diag *log) {
    const char *path = load_hrtf_path(settings_or_defaults(NULL));
    if (!path)
        return FAIL_INPUT(log, "that HRTF is not installed; {+hrtf}name a SOFA file");
    return sofa_read_hrtf(path, set, log);
}

static bool read_set(const char *name, hrtf_set *set, diag *log) {
    const char *outer_file = log->file;
    log->file = name;

    bool is_read = false;
    if (strcmp(name, "sphere") == 0)
        is_read = sphere_make_set(set, SPHERE_RADIUS_M, log);
    else if (strcmp(name, "default") == 0)
        is_read = read_default(set, log);
    else
        is_read = sofa_read_hrtf(name, set, log);

    log->file = outer_file;
    return is_read;
}

static bool survey_both(hrtf_pair *self, arena *pool, const char *const names[COMPARED_SETS],
                        hrtf_set sets[COMPARED_SETS], diag *log) {
    double top_hz = TOP_HZ;
    for (size_t side = 0; side < COMPARED_SETS; side++) {
        hrtf_set *set = &sets[side];
        if (!read_set(names[side], set, log))
            return false;

        top_hz = fmin(top_hz, set->rate_hz / 2);
        self->facts[side] = (set_facts){.name = names[side],
                                        .directions = set->count,
                                        .rate_hz = set->rate_hz,
                                        .distance_m = set->distance_m > 0 ? set->distance_m : NAN};
    }

    for (size_t side = 0; side < COMPARED_SETS; side++)
        if (!hrtf_survey_init(&self->sets[side], pool, &sets[side], top_hz, log))
            return false;
    return true;
}

static double distance_or_far_m(const set_facts *facts) {
    return isnan(facts->distance_m) ? INFINITY : facts->distance_m;
}

static void warn_of_distances(const set_facts facts[COMPARED_SETS], diag *log) {
    double a_m = distance_or_far_m(&facts[SET_A]);
    double b_m = distance_or_far_m(&facts[SET_B]);
    const set_facts *nearer = &facts[a_m < b_m ? SET_A : SET_B];
    const set_facts *further = &facts[a_m < b_m ? SET_B : SET_A];

    double nearer_m = fmin(a_m, b_m);
    if (nearer_m < NEAR_FIELD_M && fmax(a_m, b_m) > nearer_m * SAME_DISTANCE_RATIO)
        diag_warn(
            log,
            "%s is measured at %.2g m and %s further off, so part of their difference is that "
            "of the near field",
            nearer->name, nearer_m, further->name);
}

/* False when memory runs out. */
static bool predict_for_a(hrtf_pair *self) {
    const hrtf_survey *own = &self->sets[SET_A];
    arena pool = {0};
    trials test;
    bool has_memory = trials_init(&test, &pool, &own->covered);

    for (size_t i = 0; has_memory && i < own->covered.count; i++) {
        direction_cues heard;
        test.own[i] = own->cues[i].auditory;
        test.is_tested[i] = hrtf_survey_at(&self->sets[SET_B], own->covered.directions[i], &heard);
        if (test.is_tested[i])
            test.tested[i] = heard.auditory;
    }

    bool is_predicted = has_memory && predict(&test, &self->predicted);
    arena_free(&pool);
    return is_predicted;
}

bool hrtf_pair_measure(hrtf_pair *self, arena *pool, const char *const names[COMPARED_SETS],
                       diag *log) {
    hrtf_set sets[COMPARED_SETS] = {{.count = 0}, {.count = 0}};
    bool is_surveyed = survey_both(self, pool, names, sets, log);
    for (size_t side = 0; side < COMPARED_SETS; side++)
        arena_free(&sets[side].pool);
    if (!is_surveyed)
        return false;

    if (!hrtf_difference_measure(&self->difference, pool, self->sets))
        return FAIL_MEMORY(log);
    if (self->difference.count == 0)
        return FAIL_INPUT(log, "%s and %s have no direction in common", names[SET_A], names[SET_B]);

    warn_of_distances(self->facts, log);
    if (!predict_for_a(self))
        return FAIL_MEMORY(log);
    return true;
}
