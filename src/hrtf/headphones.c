#include "hrtf/headphones.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/band_mean.h"
#include "dsp/fft.h"

/* Beyond these the gain holds: a sweep's own ends are no fault of the headphones. */
#define LOWEST_HZ 60.0
#define HIGHEST_HZ 18000.0
#define SMOOTHING_OCTAVES (1.0 / 6)
#define REGULARISATION 0.01 /* of the middle band's power, which limits a boost to 14 dB */
#define WIDEST_BIN_HZ 3.0
enum { POINTS = 400 };

/* It grows at both ends, where the response changes most from one seating to the next. */
static double regularisation_at(double hz) {
    return REGULARISATION * (1 + pow(100 / hz, 2) + pow(hz / 10000, 4));
}

static bool average(band_means *out, arena *pool, const hrtf_set *set, size_t ear,
                    const fft *plan) {
    float *work = ARENA_NEW(pool, float, plan->size);
    double *powers = ARENA_NEW(pool, double, plan->bins);
    for (size_t i = 0; !pool->failed && i < set->count; i++) {
        memcpy(memset(work, 0, plan->size * sizeof *work), hrtf_set_response(set, i, ear),
               set->taps * sizeof *work);
        fft_forward(plan, work, work);
        for (size_t k = 0; k < plan->size; k++)
            powers[plan->bin_of_slot[k % plan->bins]] += (double)work[k] * work[k];
    }
    return !pool->failed &&
           band_means_init(out, pool, powers, plan->bins, set->rate_hz / (double)plan->size);
}

bool headphones_invert(eq_recipe *recipe, arena *pool, const hrtf_set *seatings, diag *log) {
    fft plan;
    band_means ears[2];
    double *points = ARENA_NEW(pool, double, (size_t)4 * POINTS), middle = 0;
    size_t size =
        power_of_two_from(MAX(seatings->taps, (size_t)(seatings->rate_hz / WIDEST_BIN_HZ)));
    if (!fft_init(&plan, pool, kernels_find("auto"), size) ||
        !average(&ears[0], pool, seatings, 0, &plan) ||
        !average(&ears[1], pool, seatings, 1, &plan))
        return FAIL_MEMORY(log);
    for (size_t ear = 0; ear < 2; ear++) {
        double power = band_mean(&ears[ear], 200, 2000);
        if (!(power > 1e-24))
            return FAIL_INPUT(log, "its %s ear is silent", ear ? "right" : "left");
        middle += power / 2;
    }
    double span = fmin(HIGHEST_HZ, 0.45 * seatings->rate_hz) / LOWEST_HZ;
    for (size_t ear = 0; ear < 2; ear++) {
        recipe->curves[recipe->curve_count++] = (eq_curve){1U << ear, POINTS, points};
        for (size_t i = 0; i < POINTS; i++, points += 2) {
            double hz = LOWEST_HZ * pow(span, (double)i / (POINTS - 1));
            double power = band_mean_round(&ears[ear], hz, SMOOTHING_OCTAVES) / middle;
            /* |H| / (|H|^2 + beta) turns down again in a deep dip, and would deepen it. */
            power = fmax(power, regularisation_at(hz));
            points[0] = hz;
            points[1] = db_of_power(power / pow(power + regularisation_at(hz), 2));
        }
    }
    return true;
}
