#include "dsp/convolver.h"
#include "support/check.h"

enum { INPUTS = 3, FRAMES = 70000, SPARSE = 60 };

/* Dense filters on sparse input, so that direct convolution stays quick. */
TEST(it_equals_direct_convolution_at_any_block_and_length) {
    static const size_t blocks[] = {16, 50, 128, 1536, 5000};
    for (size_t trial = 0; trial < COUNT_OF(blocks); trial++) {
        size_t block = blocks[trial], frames = FRAMES / block * block;
        filter_pair filters[INPUTS];
        float *inputs[INPUTS], *got[2] = {zeros(frames), zeros(frames)},
                               *wanted[2] = {zeros(frames), zeros(frames)};
        for (size_t i = 0; i < INPUTS; i++) {
            size_t taps = (size_t)(i ? pow(20000, uniform(0, 1)) : uniform(30000, 45000));
            filters[i] = (filter_pair){{noise(taps, 1), noise(taps, 1)}, taps};
            inputs[i] = zeros(frames);
            for (size_t k = 0; k < SPARSE; k++) {
                size_t at = k ? (size_t)uniform(0, (double)frames) : 0;
                float value = (float)uniform(-1, 1);
                inputs[i][at] += value;
                for (size_t n = 0; n < 2 * MIN(taps, frames - at); n++)
                    wanted[n % 2][at + n / 2] += value * filters[i].ears[n % 2][n / 2];
            }
        }
        convolver *engine =
            convolver_create(&test_pool, kernels_find("auto"), block, filters, INPUTS);
        for (size_t at = 0; at < frames; at += block) {
            const float *now[INPUTS];
            for (size_t i = 0; i < INPUTS; i++)
                now[i] = energy(inputs[i] + at, block) > 0 ? inputs[i] + at : NULL;
            convolver_process(engine, now, (float *const[]){got[0] + at, got[1] + at});
        }
        assert_below(difference_db(got[0], wanted[0], frames), -120);
        assert_below(difference_db(got[1], wanted[1], frames), -120);
    }
}

static size_t products;

static void count_products(float *sums, const float *spectrum, const float *filters, float gain,
                           size_t bins) {
    kernels_plain.convolve(sums, spectrum, filters, gain, bins);
    products += bins;
}

TEST(its_work_is_spread_evenly_over_the_blocks) {
    enum { SPEAKERS = 22, BLOCK = 128 };
    kernels counting = kernels_plain;
    filter_pair filters[SPEAKERS];
    const float *taps = noise(RATE, 1), *inputs[SPEAKERS];
    size_t most = 0, total = 0;
    counting.convolve = count_products;
    for (size_t i = 0; i < SPEAKERS; i++) {
        filters[i] = (filter_pair){{taps, taps}, RATE};
        inputs[i] = taps;
    }
    convolver *engine = convolver_create(&test_pool, &counting, BLOCK, filters, SPEAKERS);
    for (size_t block = 0; block < 512; block++) {
        float ears[2][BLOCK] = {0};
        products = 0;
        convolver_process(engine, inputs, (float *const[]){ears[0], ears[1]});
        most = block >= 384 ? MAX(most, products) : 0;
        total += block >= 384 ? products : 0;
    }
    assert_below((double)most, 1.2 * (double)total / 128);
}

RUN_TESTS(CASE(it_equals_direct_convolution_at_any_block_and_length),
          CASE(its_work_is_spread_evenly_over_the_blocks))
