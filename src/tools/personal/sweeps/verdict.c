/* One fault brings others with it: clipping makes bursts, and automatic gain makes noise. So they
 * are tried in order, and only the first is told. */
#include "tools/personal/sweeps/verdict.h"

#include <math.h>
#include <string.h>

#include "tools/personal/sweeps/gain_dip.h"

#define SILENT_DB 12.0

/* A take of another sweep gives a glide in place of an impulse, so its bands come apart in time. */
#define LATEST_RISE_S 0.05

/* A loudspeaker with 3% each of the second and third harmonics gives -27 dB, and next to nothing
 * from the fifth up. */
#define MOST_HARMONICS_DB (-20.0)
#define MOST_HIGH_HARMONICS_DB (-40.0)

#define LOUDEST_BURST_DB (-25.0)
#define DEEPEST_DIP_DB 6.0

/* A burst with this much of the residual is its cause, and no part of a distortion. */
#define LONE_BURST_FRACTION 0.25

/* A decay time is measured down to -35 dB, and that should be 10 dB above the noise. */
#define NOISY_DB 45.0

/* How far each band must have decayed when it meets its noise. With less, the decay times of
 * computed rooms often miss by over 5%. A narrow band needs more, since its level is less steady.
 * Many loudspeakers do not play the whole of the other octaves, so those are not judged. */
static const double LEAST_DEPTHS_DB[NOISE_BANDS] = {
    [BAND_125_HZ] = 42, [BAND_250_HZ] = 42, [BAND_500_HZ] = 41, [BAND_1_KHZ] = 40,
    [BAND_2_KHZ] = 39,  [BAND_4_KHZ] = 37,  [BAND_8_KHZ] = 35};

/* Returns whether it warned. */
static bool warn_of_residual(const residual *rest, const char *name, diag *log) {
    bool has_burst = rest->burst_db > LOUDEST_BURST_DB;
    bool has_lone_burst = has_burst && rest->burst_fraction > LONE_BURST_FRACTION;
    bool is_distorted =
        rest->harmonics_db > MOST_HARMONICS_DB || rest->high_harmonics_db > MOST_HIGH_HARMONICS_DB;

    if (is_distorted && !has_lone_burst)
        diag_warn(log,
                  "%s is clipped or distorted, with harmonics only %.0f dB below the sweep; record "
                  "it again with less gain, or play the sweep more quietly",
                  name, -fmax(rest->harmonics_db, rest->high_harmonics_db));
    else if (has_burst)
        diag_warn(log,
                  "%s is disturbed at %.2f s, by a knock, a dropout or a clipped peak; record it "
                  "again",
                  name, rest->burst_s);
    return is_distorted || has_burst;
}

static bool is_noisy(const decay_figures *figures, size_t band) {
    /* This band is too narrow to show that its decay was cut off, so it goes by the next. */
    if (band == BAND_125_HZ && !figures->bands[BAND_250_HZ].has_floor)
        return false;
    return figures->bands[band].has_floor && figures->bands[band].depth_db < LEAST_DEPTHS_DB[band];
}

static void warn_of_noisy_bands(const decay_figures *figures, const char *name, diag *log) {
    char list[80] = "";
    size_t count = 0;
    size_t highest = 0;
    for (size_t band = BAND_125_HZ; band <= BAND_8_KHZ; band++) {
        if (!is_noisy(figures, band))
            continue;

        size_t length = strlen(list);
        text_format(list + length, sizeof list - length, "%s%.0f", count > 0 ? ", " : "",
                    noise_band_hz(band));
        count++;
        highest = band;
    }
    if (count == 0)
        return;

    const char *advice = highest <= BAND_250_HZ ? "look for hum or rumble, or use" : "use";
    diag_warn(log,
              "%s is noisy in the octave%s at %s Hz, so its decay there may be wrong; %s a louder "
              "or longer sweep",
              name, count > 1 ? "s" : "", list, advice);
}

static void warn_of_noise(const decay_figures *figures, const char *name, diag *log) {
    if (figures->range_db < NOISY_DB)
        diag_warn(log, "%s is noisy, at only %.0f dB over the noise; use a louder or longer sweep",
                  name, figures->range_db);
    else
        warn_of_noisy_bands(figures, name, log);
}

bool verdict_give(const cut_take *cut, const char *name, diag *log) {
    const decay_figures *figures = cut->figures;
    if (figures->frames == 0 || figures->range_db < SILENT_DB)
        return FAIL_INPUT(log, "%s is silent, or holds only noise", name);
    if (figures->rise_s > LATEST_RISE_S)
        return FAIL_INPUT(log, "it holds no recording of this sweep");

    if (cut->take->is_clipped[cut->channel]) {
        diag_warn(log, "%s is clipped; record it again with less gain", name);
        return true;
    }

    residual rest;
    double dip_db = 0;
    if (!residual_measure(cut, &rest) || !gain_dip_measure(cut, &dip_db))
        return FAIL_MEMORY(log);

    if (dip_db > DEEPEST_DIP_DB)
        diag_warn(log,
                  "%s has %.0f dB less hiss during the sweep than around it, so the recorder's "
                  "gain changed; turn its automatic gain off, and record it again",
                  name, dip_db);
    else if (!warn_of_residual(&rest, name, log))
        warn_of_noise(figures, name, log);
    return true;
}
