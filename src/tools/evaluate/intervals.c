/* The directions are the sample, as in Figure 6 of Electronics 11, 1491 (2022), and the sets are
 * taken as given. Every set weighs the same however many directions it has, so the variance of the
 * whole mean is the sum of those of the sets' means, over the square of their number. */
#include "tools/evaluate/intervals.h"

#include "tools/statistics/distributions.h"

#define CONFIDENCE 0.95

/* Sums over the sets. */
typedef struct mean_sums {
    double sets;
    double means;
    double variances; /* of those means */
    double freedom;
} mean_sums;

static void add_set(mean_sums *sums, over_directions figure, size_t directions) {
    double freedom = (double)directions - 1;
    sums->sets++;
    sums->means += figure.mean;
    sums->variances += freedom > 0 ? figure.deviation * figure.deviation / freedom : NAN;
    sums->freedom += freedom;
}

static estimate estimate_of(const mean_sums *sums) {
    double mean = sums->means / sums->sets;
    if (isnan(sums->variances))
        return (estimate){.value = mean, .low = NAN, .high = NAN};

    double standard_error = sqrt(sums->variances) / sums->sets;
    double half_width = standard_error * student_quantile((1 + CONFIDENCE) / 2, sums->freedom);
    return (estimate){.value = mean, .low = mean - half_width, .high = mean + half_width};
}

static estimate band_estimate(const set_evaluation *results, size_t count, size_t error,
                              size_t band) {
    mean_sums sums = {0};
    for (size_t i = 0; i < count; i++)
        add_set(&sums, results[i].errors[error][band], results[i].directions);
    return estimate_of(&sums);
}

mean_errors mean_errors_of(const set_evaluation *results, size_t count) {
    mean_errors out = {0};
    mean_sums thirds = {0};
    for (const set_evaluation *result = results; result < results + count; result++) {
        out.directions += result->directions;
        out.itd_us += result->itd_us / (double)count;
        add_set(&thirds, result->third_octave_db, result->directions);
        for (size_t band = 0; band < EVALUATE_BANDS; band++)
            out.distortion_deviation_db[band] +=
                result->errors[BAND_DISTORTION_DB][band].deviation / (double)count;
    }
    out.third_octave_db = estimate_of(&thirds);

    for (size_t error = 0; error < BAND_ERRORS; error++)
        for (size_t band = 0; band < EVALUATE_BANDS; band++)
            out.bands[error][band] = band_estimate(results, count, error, band);
    return out;
}
