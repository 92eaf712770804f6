/* The scale and the bandwidths are Glasberg and Moore's (1990). A gammatone filter of the fourth
 * order passes (1 + x^2)^-4 of the power at x times 1.019 ERB from its centre. Only levels are
 * wanted, so the filters weigh a power spectrum and never run on a signal. */
#include "tools/predict/auditory.h"

#include "base/numeric.h"

#define LOWEST_CENTRE_HZ 700.0
#define ERB_AT_0_HZ 24.7
#define ERB_GROWTH_PER_HZ 0.00437
#define ERBS_PER_DECADE 21.4
#define GAMMATONE_WIDTH_ERBS 1.019

/* A filter is 63 dB down this many of its widths from its centre. */
#define REACH_WIDTHS 6.0

static double erb_hz(double centre_hz) {
    return ERB_AT_0_HZ * (1 + ERB_GROWTH_PER_HZ * centre_hz);
}

double auditory_band_hz(size_t band) {
    double lowest = 1 + ERB_GROWTH_PER_HZ * LOWEST_CENTRE_HZ;
    return (lowest * pow(10, (double)band / ERBS_PER_DECADE) - 1) / ERB_GROWTH_PER_HZ;
}

static bool design(auditory_filter *self, arena *pool, const ear_spectra *grid, double centre_hz) {
    double width_hz = GAMMATONE_WIDTH_ERBS * erb_hz(centre_hz);
    double low_hz = fmax(centre_hz - REACH_WIDTHS * width_hz, 0);
    double high_hz = centre_hz + REACH_WIDTHS * width_hz;

    self->first_bin = (size_t)(low_hz / grid->bin_hz);
    self->bins = MIN((size_t)(high_hz / grid->bin_hz), grid->bins) - self->first_bin;
    self->gains = ARENA_NEW(pool, double, self->bins);
    if (!self->gains)
        return false;

    for (size_t i = 0; i < self->bins; i++) {
        double hz = ((double)(self->first_bin + i) + 0.5) * grid->bin_hz;
        double widths = (hz - centre_hz) / width_hz;
        self->gains[i] = pow(1 + widths * widths, -4);
    }
    return true;
}

bool auditory_filters_init(auditory_filters *self, arena *pool, const ear_spectra *grid) {
    double nyquist_hz = (double)grid->bins * grid->bin_hz;
    self->bands = 0;
    for (size_t band = 0; band < AUDITORY_BANDS; band++) {
        double centre_hz = auditory_band_hz(band);
        if (centre_hz + erb_hz(centre_hz) / 2 > nyquist_hz)
            break;
        if (!design(&self->filters[band], pool, grid, centre_hz))
            return false;
        self->bands++;
    }
    return true;
}

static float level_db(const auditory_filter *filter, const double complex *powers) {
    double power = 0;
    for (size_t i = 0; i < filter->bins; i++)
        power += filter->gains[i] * creal(powers[filter->first_bin + i]);
    return (float)db_of_power(power);
}

auditory_levels auditory_levels_of(const auditory_filters *self, const ear_spectra *ears) {
    auditory_levels levels;
    for (size_t ear = 0; ear < 2; ear++) {
        const double complex *powers = ear_spectra_powers(ears, ear);
        for (size_t band = 0; band < AUDITORY_BANDS; band++)
            levels.db[ear][band] =
                band < self->bands ? level_db(&self->filters[band], powers) : NAN;
    }
    return levels;
}
