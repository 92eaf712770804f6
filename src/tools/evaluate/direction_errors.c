#include "tools/evaluate/direction_errors.h"

#include "base/numeric.h"

/* The RMS of the difference in dB, over a band's bins and both ears. NaN if it has no bins. */
static double distortion_db(const ear_spectra *wanted, const ear_spectra *got, double low_hz,
                            double high_hz) {
    size_t first = (size_t)(low_hz / wanted->bin_hz + 0.5);
    size_t end = MIN((size_t)(high_hz / wanted->bin_hz + 0.5), wanted->bins);
    if (first >= end)
        return NAN;

    double squares = 0;
    for (size_t bin = first; bin < end; bin++) {
        double left_db = db_of_power(creal(got->left[bin]) / (creal(wanted->left[bin]) + 1e-30));
        double right_db = db_of_power(creal(got->right[bin]) / (creal(wanted->right[bin]) + 1e-30));
        squares += left_db * left_db + right_db * right_db;
    }
    return sqrt(squares / (2 * (double)(end - first)));
}

static void measure_bands(const ear_spectra *wanted, const ear_spectra *got,
                          direction_errors *out) {
    for (size_t band = 0; band < EVALUATE_BANDS; band++) {
        double low_hz = EVALUATE_EDGES_HZ[band];
        double high_hz = EVALUATE_EDGES_HZ[band + 1];
        out->bands[BAND_DISTORTION_DB][band] = distortion_db(wanted, got, low_hz, high_hz);

        ear_cues wanted_cues = cues_between(wanted, low_hz, high_hz);
        ear_cues got_cues = cues_between(got, low_hz, high_hz);
        double ild_error_db = got_cues.ild_db - wanted_cues.ild_db;
        out->bands[BAND_ILD_DB][band] = ild_error_db;
        out->bands[BAND_ILD_ABSOLUTE_DB][band] = fabs(ild_error_db);
        out->bands[BAND_ITD_ABSOLUTE_US][band] = fabs(got_cues.itd_us - wanted_cues.itd_us);
    }
}

static double third_power(const ear_spectra *ears, size_t ear, size_t band) {
    double low_hz = evaluate_third_low_hz(band);
    return creal(band_sum(ears, ear_spectra_powers(ears, ear), low_hz, low_hz * cbrt(2)));
}

static void measure_thirds(const ear_spectra *wanted, const ear_spectra *got,
                           direction_errors *out) {
    double squares = 0;
    double count = 0;
    for (size_t band = 0; band < EVALUATE_THIRDS; band++) {
        double mean_square = 0;
        for (size_t ear = 0; ear < 2; ear++) {
            double db = db_of_power(third_power(got, ear, band) / third_power(wanted, ear, band));
            out->thirds.db[ear][band] = db;
            mean_square += db * db / 2;
        }

        if (band >= EVALUATE_FIRST_SUMMED_THIRD && isfinite(mean_square)) {
            squares += mean_square;
            count++;
        }
    }
    out->third_octave_db = sqrt(squares / count);
}

direction_errors direction_errors_of(const ear_spectra *wanted, const ear_spectra *got) {
    direction_errors errors;
    measure_bands(wanted, got, &errors);
    measure_thirds(wanted, got, &errors);
    return errors;
}
