#include "hrtf/brir.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/fft.h"
#include "dsp/resample.h"

#define ONSET_SHARE 0.25F /* of the peak */

bool brir_init(brir_set *set, double rate_hz, size_t speakers, size_t yaws, size_t taps,
               diag *log) {
    *set = (brir_set){.rate_hz = rate_hz, .speakers = speakers, .yaws = yaws, .taps = taps};
    if ((double)taps > LIMIT_ROOM_S * rate_hz || 2 * speakers * yaws * taps > LIMIT_HRTF_VALUES)
        return FAIL_INPUT(log, "its %zu responses last %.1f s; the limits are %d s and %d values",
                          2 * speakers * yaws, (double)taps / rate_hz, LIMIT_ROOM_S,
                          LIMIT_HRTF_VALUES);
    set->yaws_deg = ARENA_NEW(&set->pool, float, yaws);
    set->responses = ARENA_NEW(&set->pool, float, 2 * speakers * yaws * taps);
    return !set->pool.failed || FAIL_MEMORY(log);
}

size_t brir_front_yaw(const brir_set *set) {
    size_t best = 0;
    for (size_t yaw = 1; yaw < set->yaws; yaw++)
        best = fabsf(set->yaws_deg[yaw]) < fabsf(set->yaws_deg[best]) ? yaw : best;
    return best;
}

static bool resample(brir_set *set, int rate_hz) {
    resampled out = resample_responses(&set->pool, set->responses, 2 * set->speakers * set->yaws,
                                       set->taps, set->rate_hz, rate_hz);
    if (!out.responses)
        return false;
    arena_release(&set->pool, set->responses);
    set->responses = out.responses;
    set->taps = out.taps;
    set->rate_hz = rate_hz;
    return true;
}

/* Left plus right power, averaged over the speakers: in the middle band or over all, whichever is
 * more. Negative when memory runs out. */
static double mean_power(brir_set *set) {
    fft plan;
    size_t size = power_of_two_from(MAX(set->taps, 1024)), in_band = 0;
    float *work = ARENA_NEW(&set->pool, float, size);
    if (!fft_init(&plan, &set->pool, kernels_find("auto"), size))
        return -1;
    double all = 0, middle = 0;
    for (size_t i = 0; i < 2 * set->speakers; i++) {
        memcpy(memset(work, 0, size * sizeof *work),
               brir_response(set, brir_front_yaw(set), i / 2, i % 2), set->taps * sizeof *work);
        fft_forward(&plan, work, work);
        for (size_t k = 0; k < size; k++) {
            double hz = fft_bin_hz(&plan, plan.bin_of_slot[k % plan.bins], set->rate_hz),
                   power = (double)work[k] * work[k];
            bool counts = hz > 200 && hz < 4000;
            all += power;
            middle += counts ? power : 0;
            in_band += counts;
        }
    }
    return fmax(all / (double)(plan.bins * set->speakers), 4 * middle / (double)in_band);
}

bool brir_prepare(brir_set *set, int rate_hz, bool normalise, diag *log) {
    const kernels *cpu = kernels_find("auto");
    size_t values = 2 * set->speakers * set->yaws * set->taps;
    if (!(cpu->peak(set->responses, values) <= LIMIT_SAMPLE))
        return FAIL_INPUT(log, "its responses have NaN or infinite samples");
    if (cpu->peak(brir_response(set, brir_front_yaw(set), 0, 0), 2 * set->speakers * set->taps) <
        1e-12F)
        return FAIL_INPUT(log, "its responses are silent (all zeros)");
    for (size_t speaker = 0; speaker < set->speakers; speaker++)
        if (cpu->peak(brir_response(set, brir_front_yaw(set), speaker, 0), 2 * set->taps) == 0)
            diag_warn(log, "its speaker at azimuth %.0f is silent, and so are sources there",
                      azimuth_deg_of(set->directions[speaker]));
    if (set->rate_hz != rate_hz && !resample(set, rate_hz))
        return FAIL_MEMORY(log);
    double power = normalise ? mean_power(set) : 1;
    if (power < 0)
        return FAIL_MEMORY(log);
    float gain = (float)(1 / sqrt(power + 1e-30));
    for (size_t i = 0; normalise && i < 2 * set->speakers * set->yaws * set->taps; i++)
        set->responses[i] *= gain;
    return true;
}

size_t brir_onset(const brir_set *set, size_t speaker) {
    const float *left = brir_response(set, brir_front_yaw(set), speaker, 0),
                *right = left + set->taps;
    float threshold = ONSET_SHARE * kernels_find("auto")->peak(left, 2 * set->taps);
    size_t at = 0;
    while (at < set->taps && fmaxf(fabsf(left[at]), fabsf(right[at])) <= threshold)
        at++;
    while (at + 1 < set->taps && fmaxf(fabsf(left[at + 1]), fabsf(right[at + 1])) >
                                     fmaxf(fabsf(left[at]), fabsf(right[at])))
        at++;
    return at;
}

void brir_onsets(const brir_set *set, size_t *frontal, size_t *earliest) {
    float best = -INFINITY;
    *frontal = *earliest = set->taps;
    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        size_t onset = brir_onset(set, speaker);
        *earliest = MIN(*earliest, onset);
        if (onset < set->taps && set->directions[speaker].y > best) {
            best = set->directions[speaker].y;
            *frontal = onset;
        }
    }
}
