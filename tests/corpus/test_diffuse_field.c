/* Computes the table of the mean blocked-ear diffuse field again, from the CIPIC database.
 * PINNA_CORPUS names its folder; without it this is skipped.
 *
 * It shares no arithmetic with the library. A direction weighs as many points of an even spiral as
 * lie nearest to it, and a band's power comes from the autocorrelation, in closed form. */
#include <glob.h>

#include "formats/responses/sofa/sofa.h"
#include "hrtf/ear_gain.h"
#include "support/heads.h"

enum { PEOPLE = 26, BANDS = 19, SPIRAL_POINTS = 20000 };

static double band_hz(size_t band) {
    return 250 * exp2((double)band / 3);
}

static float *weights_of(const hrtf_set *set) {
    float *weights = zeros(set->count);
    for (size_t point = 0; point < SPIRAL_POINTS; point++) {
        vec3 direction = spiral_direction(point, SPIRAL_POINTS);
        size_t nearest = 0;
        float best = -2;
        for (size_t i = 0; i < set->count; i++) {
            float cosine = vec3_dot(direction, set->directions[i]);
            if (cosine > best) {
                best = cosine;
                nearest = i;
            }
        }
        weights[nearest]++;
    }
    return weights;
}

static float *autocorrelation_of(const hrtf_set *set, const float *weights) {
    float *sums = zeros(set->taps);
    for (size_t row = 0; row < 2 * set->count; row++) {
        const float *taps = hrtf_set_response(set, row / 2, row % 2);
        for (size_t lag = 0; lag < set->taps; lag++) {
            double sum = 0;
            for (size_t i = lag; i < set->taps; i++)
                sum += (double)taps[i] * taps[i - lag];
            sums[lag] += (float)(weights[row / 2] * sum);
        }
    }
    return sums;
}

/* The power spectrum is a sum of cosines, whose mean over a sixth of an octave is one of sines. */
static double band_db(const hrtf_set *set, const float *autocorrelation, size_t band) {
    double centre = 2 * PI * band_hz(band) / set->rate_hz;
    double low = centre * exp2(-1.0 / 12);
    double high = centre * exp2(1.0 / 12);

    double power = autocorrelation[0];
    for (size_t i = 1; i < set->taps; i++) {
        double lag = (double)i;
        power += 2 * autocorrelation[i] * (sin(high * lag) - sin(low * lag)) / (lag * (high - low));
    }
    return 10 * log10(power);
}

TEST(the_blocked_ear_s_table_is_the_mean_of_cipic) {
    glob_t found;
    assert_int_equal(glob(formatted("%s/cipic/*.sofa", getenv("PINNA_CORPUS")), 0, NULL, &found),
                     0);
    assert_int_equal(found.gl_pathc, PEOPLE);

    double mean_db[BANDS] = {0};
    for (size_t person = 0; person < PEOPLE; person++) {
        hrtf_set set = {0};
        assert_true(sofa_read_hrtf(found.gl_pathv[person], &set, &(diag){0}));

        const float *autocorrelation = autocorrelation_of(&set, weights_of(&set));
        for (size_t band = 0; band < BANDS; band++)
            mean_db[band] += band_db(&set, autocorrelation, band) / PEOPLE;
        arena_free(&set.pool);
    }
    globfree(&found);

    level_curve table;
    ear_gain_of_blocked_ear(&table);
    for (size_t band = 0; band < BANDS; band++) {
        size_t point = (size_t)lround(LEVEL_POINTS_PER_OCTAVE * log2(band_hz(band) / 20));
        assert_near(table.db[point], mean_db[band] - mean_db[0], 0.15);
    }
}

int main(void) {
    if (!getenv("PINNA_CORPUS"))
        return EXIT_SKIPPED;

    const struct CMUnitTest tests[] = {CASE(the_blocked_ear_s_table_is_the_mean_of_cipic)};
    return cmocka_run_group_tests(tests, check_begin, check_end);
}
