/* Fitting a measured room's ITD to another head.
 *
 * A listener whose head is not the one that was measured hears the speakers too far out or too far
 * in, and hears them drift as the head turns. Ackermann et al. (2020) rescale the ITD of their
 * reference's responses for each listener, and so does this.
 *
 * The ITD of each direct sound is measured. A line through those gives the radius of the head that
 * was measured, as for an HRTF. Each pair's ears are then moved apart or together, by half of the
 * change each. An ear's whole response moves as one, so it has no seam and keeps its spectrum. */
#include "base/numeric.h"
#include "dsp/fractional_delay.h"
#include "hrtf/brir.h"
#include "hrtf/checks/sense.h"
#include "hrtf/sphere.h"

/* An ITD that is further than this from the line is a reflection's, or a cycle off. */
#define LARGEST_MISFIT_S 300e-6F

/* Speakers whose squared distances from the median plane add up to less than this (one speaker at
 * 13 degrees) tell no radius. */
#define LEAST_LEFTWARD_SQUARES 0.05F

typedef struct itd_probe {
    float leftward;
    float itd_s; /* NaN if it has none */
} itd_probe;

/* `probes` has one for each yaw and speaker. False when memory runs out. */
static bool probe_all(const brir_set *set, itd_probe *probes, arena *scratch) {
    cue_meter meter;
    if (!cue_meter_init(&meter, scratch, set->rate_hz))
        return false;

    for (size_t pair = 0; pair < set->yaws * set->speakers; pair++) {
        size_t yaw = pair / set->speakers;
        size_t speaker = pair % set->speakers;
        const float *left = brir_response(set, yaw, speaker, 0);
        probes[pair] = (itd_probe){
            .leftward = brir_leftward(set->directions[speaker], set->yaws_deg[yaw]),
            .itd_s = cue_meter_weighted_itd_s(&meter, left, left + set->taps, set->taps)};
    }
    return true;
}

/* Whether the ears are alike enough to have an ITD, and it is not on the wrong side. */
static bool has_usable_itd(const itd_probe *probe) {
    float outward_itd_s = copysignf(1, probe->leftward) * probe->itd_s;
    return !isnan(probe->itd_s) && outward_itd_s > -SENSE_CLEAR_ITD_S;
}

/* The least-squares slope of the ITD against the leftward part of the direction; 0 if unknown. */
static float fit_slope_s(const itd_probe *probes, size_t count) {
    float products = 0;
    float squares = 0;
    for (size_t i = 0; i < count; i++) {
        if (!has_usable_itd(&probes[i]))
            continue;
        products += probes[i].leftward * probes[i].itd_s;
        squares += probes[i].leftward * probes[i].leftward;
    }
    return squares < LEAST_LEFTWARD_SQUARES ? 0 : products / squares;
}

/* The line stands in where a pair's own ITD cannot be trusted. */
static float itd_s_of(const itd_probe *probe, float slope_s) {
    float expected_s = slope_s * probe->leftward;
    if (!has_usable_itd(probe) || fabsf(probe->itd_s - expected_s) > LARGEST_MISFIT_S)
        return expected_s;
    return probe->itd_s;
}

/* Every response grows by the same margin at each end. False when memory runs out. */
static bool move_ears(brir_set *set, const itd_probe *probes, float slope_s, double scale) {
    size_t pairs = set->yaws * set->speakers;
    double frames_per_itd_s = (scale - 1) / 2 * set->rate_hz;
    double largest_itd_s = slope_s + LARGEST_MISFIT_S;
    size_t margin = FRACTIONAL_DELAY_REACH + (size_t)ceil(fabs(frames_per_itd_s) * largest_itd_s);
    size_t taps = set->taps + 2 * margin;
    float *moved = ARENA_NEW(&set->pool, float, 2 * pairs * taps);
    if (!moved)
        return false;

    for (size_t pair = 0; pair < pairs; pair++) {
        double left_lead_frames = frames_per_itd_s * itd_s_of(&probes[pair], slope_s);
        const float *from = set->responses + 2 * pair * set->taps;
        float *to = moved + 2 * pair * taps + margin;
        fractional_delay_add(to, from, set->taps, -left_lead_frames);
        fractional_delay_add(to + taps, from + set->taps, set->taps, left_lead_frames);
    }

    arena_release(&set->pool, set->responses);
    set->responses = moved;
    set->taps = taps;
    return true;
}

static bool rescale(brir_set *set, double head_radius_m, arena *scratch, diag *log) {
    size_t pairs = set->yaws * set->speakers;
    itd_probe *probes = ARENA_NEW(scratch, itd_probe, pairs);
    if (!probes || !probe_all(set, probes, scratch))
        return FAIL_MEMORY(log);

    float slope_s = fit_slope_s(probes, pairs);
    float own_radius_m = sphere_radius_of_itd(slope_s);
    if (own_radius_m <= SPHERE_RADIUS_M / 4) {
        diag_warn(log, "its direct sounds show next to no ITD, so {head-radius} has nothing to "
                       "rescale");
        return true;
    }

    if (!move_ears(set, probes, slope_s, head_radius_m / own_radius_m))
        return FAIL_MEMORY(log);
    return true;
}

bool brir_rescale_itd(brir_set *set, double head_radius_m, diag *log) {
    if (head_radius_m <= 0)
        return true;

    arena scratch = {0};
    bool is_rescaled = rescale(set, head_radius_m, &scratch, log);
    arena_free(&scratch);
    return is_rescaled;
}
