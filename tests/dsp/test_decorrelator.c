#include "dsp/decorrelator.h"
#include "support/check.h"

enum { TAPS = 8192 };

static double correlation(float *const ears[2], double low_hz, double high_hz) {
    double sum = 0;
    for (int i = 0; i < 200; i++) {
        double hz = low_hz + (high_hz - low_hz) * i / 199;
        sum += creal(response_at(ears[0], TAPS, hz, RATE) *
                     conj(response_at(ears[1], TAPS, hz, RATE)));
    }
    return sum / 200;
}

TEST(it_keeps_the_level_and_the_bass_and_parts_the_rest) {
    decorrelator *filter = decorrelator_create(&test_pool, RATE, (size_t[]){0, 1});
    float *ears[2] = {zeros(TAPS), zeros(TAPS)};
    size_t ring = (size_t)(DECORRELATOR_RING_S * RATE);
    for (size_t ear = 0; ear < 2; ear++) {
        ears[ear][0] = 1;
        decorrelator_process(filter, ear, ears[ear], 77);
        decorrelator_process(filter, ear, ears[ear] + 77, TAPS - 77);
        for (int hz = 20; hz < 20000; hz += 997)
            assert_near(level_db_at(ears[ear], TAPS, hz, RATE), 0, 0.001);
        assert_below(db_of_power(energy(ears[ear] + ring, TAPS - ring)), -100);
    }
    assert_above(correlation(ears, 20, 120), 0.9);
    for (int hz = 500; hz <= 8000; hz *= 2)
        assert_near(correlation(ears, hz, 2 * hz), 0, 0.35);
}

RUN_TESTS(CASE(it_keeps_the_level_and_the_bass_and_parts_the_rest))
