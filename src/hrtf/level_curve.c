#include "hrtf/level_curve.h"

#include "base/numeric.h"

#define LOWEST_HZ 20.0
#define SMOOTHING_OCTAVES (1.0 / 6)
#define WIDEST_SMOOTHING_OCTAVES 1.0
#define WIDENING_FROM_HZ 8000.0

double level_curve_hz(size_t point) {
    return LOWEST_HZ * exp2((double)point / LEVEL_POINTS_PER_OCTAVE);
}

void level_curve_of_points(level_curve *out, const double *points, size_t count) {
    eq_curve curve = {.count = count, .points = points};
    size_t below = 0;
    for (size_t point = 0; point < LEVEL_POINTS; point++)
        out->db[point] = eq_curve_level_db(&curve, &below, level_curve_hz(point));
}

void level_curve_of_spectrum(level_curve *out, const band_means *powers, double highest_hz) {
    for (size_t point = 0; point < LEVEL_POINTS; point++) {
        double hz = fmin(level_curve_hz(point), highest_hz);
        out->db[point] = db_of_power(band_mean_around(powers, hz, SMOOTHING_OCTAVES));
    }
}

void level_curve_of_equaliser(level_curve *out, const hrtf_equaliser *equaliser, double rate_hz) {
    double bin_hz = rate_hz / 2 / (double)equaliser->bins;
    double last_bin = (double)MIN(equaliser->top_first_bin, equaliser->bins - 2);

    for (size_t point = 0; point < LEVEL_POINTS; point++) {
        /* A bin's centre is half a bin above its number. */
        double bin = level_curve_hz(point) / bin_hz - 0.5;
        bin = fmin(fmax(bin, (double)equaliser->bass_bin), last_bin);

        size_t below = (size_t)bin;
        float fraction = (float)(bin - (double)below);
        float gain = lerpf(equaliser->gains[below], equaliser->gains[below + 1], fraction);
        out->db[point] = -db_of_power(gain);
    }
}

static double power_at(const level_curve *self, size_t point) {
    return pow(10, self->db[point] / 10);
}

double level_curve_mean_db(const level_curve *self, double low_hz, double high_hz) {
    double sum = 0;
    double weights = 0;
    for (size_t point = 0; point < LEVEL_POINTS; point++) {
        /* A point stands for a band whose width is in proportion to its frequency. */
        double hz = level_curve_hz(point);
        if (hz >= low_hz && hz <= high_hz) {
            sum += hz * power_at(self, point);
            weights += hz;
        }
    }
    return db_of_power(sum / weights);
}

void level_curve_smooth(level_curve *self) {
    const level_curve rough = *self;
    for (size_t point = 0; point < LEVEL_POINTS; point++) {
        double widening = clampf((float)log2(level_curve_hz(point) / WIDENING_FROM_HZ), 0, 1);
        double octaves =
            SMOOTHING_OCTAVES + widening * (WIDEST_SMOOTHING_OCTAVES - SMOOTHING_OCTAVES);
        size_t reach = (size_t)lround(octaves / 2 * LEVEL_POINTS_PER_OCTAVE);
        size_t first = point - MIN(point, reach);
        size_t end = MIN(point + reach + 1, LEVEL_POINTS);

        double sum = 0;
        for (size_t i = first; i < end; i++)
            sum += power_at(&rough, i);
        self->db[point] = db_of_power(sum / (double)(end - first));
    }
}
