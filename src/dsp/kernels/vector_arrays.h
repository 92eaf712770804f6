/* The kernels that work element by element. kernels.h says what each one does. */
#ifndef PINNA_DSP_KERNELS_VECTOR_ARRAYS_H
#define PINNA_DSP_KERNELS_VECTOR_ARRAYS_H

#include "dsp/kernels/vector.h"

/* A sum over rows is taken for a *run* of vectors at a time, which stays in registers. */
enum { RUN_VECTORS = 8, RUN_FLOATS = RUN_VECTORS * LANES };

static void add_ramp(float *out, const float *in, float gain, float step, size_t count) {
    enum { BATCH_FLOATS = 4 * LANES };
    vfloat indices = lane_numbers();
    size_t i = 0;

    if (step == 0)
        for (; i + LANES <= count; i += LANES)
            store(out + i, load(out + i) + load(in + i) * gain);

    /* Several vectors at a time, or each would wait for the indices of the one before it. */
    for (; i + BATCH_FLOATS <= count; i += BATCH_FLOATS) {
        vfloat gains = gain + indices * step;
        UNROLL
        for (size_t k = 0; k < BATCH_FLOATS; k += LANES)
            store(out + i + k, load(out + i + k) + load(in + i + k) * (gains + (float)k * step));
        indices += (float)BATCH_FLOATS;
    }

    for (; i + LANES <= count; i += LANES) {
        store(out + i, load(out + i) + load(in + i) * (gain + indices * step));
        indices += LANES;
    }
    for (; i < count; i++)
        out[i] += in[i] * (gain + (float)i * step);
}

INLINE void add_ramps_run(float *out, const ramped_row *rows, size_t row_count, size_t first,
                          size_t vectors) {
    /* A signed number converts to a float in one instruction, and a size_t does not. */
    const vfloat indices = lane_numbers() + (float)(int32_t)first;

    vfloat sums[RUN_VECTORS];
    UNROLL
    for (size_t k = 0; k < vectors; k++)
        sums[k] = load(out + first + k * LANES);

    for (const ramped_row *row = rows; row < rows + row_count; row++) {
        vfloat gains = row->gain + indices * row->step;
        vfloat gain_per_vector = splat(row->step * LANES);
        UNROLL
        for (size_t k = 0; k < vectors; k++) {
            sums[k] += gains * load(row->in + first + k * LANES);
            gains += gain_per_vector;
        }
    }

    UNROLL
    for (size_t k = 0; k < vectors; k++)
        store(out + first + k * LANES, sums[k]);
}

static void add_ramps(float *out, const ramped_row *rows, size_t row_count, size_t count) {
    size_t i = 0;
    for (; i + RUN_FLOATS <= count; i += RUN_FLOATS)
        add_ramps_run(out, rows, row_count, i, RUN_VECTORS);
    for (; i + LANES <= count; i += LANES)
        add_ramps_run(out, rows, row_count, i, 1);
    if (i == count)
        return;

    for (const ramped_row *row = rows; row < rows + row_count; row++)
        add_ramp(out + i, row->in + i, row->gain + (float)i * row->step, row->step, count - i);
}

INLINE void mix_run(float *out, const float *const *rows, const float *weights, size_t row_count,
                    size_t first, size_t vectors) {
    vfloat sums[RUN_VECTORS] = {0};
    for (size_t row = 0; row < row_count; row++) {
        UNROLL
        for (size_t k = 0; k < vectors; k++)
            sums[k] += weights[row] * load(rows[row] + first + k * LANES);
    }

    UNROLL
    for (size_t k = 0; k < vectors; k++)
        store(out + first + k * LANES, sums[k]);
}

static void mix(float *out, const float *const *rows, const float *weights, size_t row_count,
                size_t count) {
    size_t i = 0;
    for (; i + RUN_FLOATS <= count; i += RUN_FLOATS)
        mix_run(out, rows, weights, row_count, i, RUN_VECTORS);
    for (; i < count; i += LANES)
        mix_run(out, rows, weights, row_count, i, 1);
}

static void multiply(float *out, const float *a, const float *b, size_t count) {
    for (size_t i = 0; i < count; i += LANES)
        store(out + i, load(a + i) * load(b + i));
}

/* The extension has no square root, but a loop of fixed length becomes one instruction. */
static void square_root(float *data, size_t count) {
    for (size_t i = 0; i < count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            data[i + lane] = sqrtf(data[i + lane]);
}

/* A number is split into 2^exponent times a mantissa m between the square roots of 1/2 and 2. Then
 * ln m is 2 artanh x, where x = (m - 1) / (m + 1) is small enough for four terms of the series. */
static void logarithm(float *data, size_t count) {
    enum { MANTISSA_BITS = 23, BITS_OF_ROOT_HALF = 0x3F3504F3 };
    const float ln_2 = 0.69314718F;

    for (size_t i = 0; i < count; i += LANES) {
        vint bits = (vint)load(data + i);
        vint exponent = (bits - BITS_OF_ROOT_HALF) >> MANTISSA_BITS;
        vfloat mantissa = (vfloat)((vuint)bits - ((vuint)exponent << MANTISSA_BITS));

        vfloat x = (mantissa - 1) / (mantissa + 1);
        vfloat xx = x * x;
        vfloat of_exponent = __builtin_convertvector(exponent, vfloat) * ln_2;
        vfloat of_mantissa = x * (2 + xx * (2.0F / 3 + xx * (2.0F / 5 + xx * (2.0F / 7))));
        store(data + i, of_exponent + of_mantissa);
    }
}

INLINE float largest_lane(vint magnitude_bits) {
    vfloat largest = (vfloat)magnitude_bits;
    UNROLL
    for (size_t stage = 0; stage < LANE_STAGES; stage++) {
        vfloat others = largest;
        exchange(&largest, &others, (size_t)1 << stage);
        largest = (vfloat)larger_magnitude((vint)largest, others);
    }
    return largest[0];
}

static float peak(const float *in, size_t count) {
    /* Two maxima are kept, so that neither waits for the other. */
    enum { PAIR_FLOATS = 2 * LANES };
    vint bits[2] = {0};

    size_t i = 0;
    for (; i + PAIR_FLOATS <= count; i += PAIR_FLOATS) {
        bits[0] = larger_magnitude(bits[0], load(in + i));
        bits[1] = larger_magnitude(bits[1], load(in + i + LANES));
    }
    for (; i < count; i++)
        bits[0] = larger_magnitude(bits[0], splat(in[i]));

    return largest_lane(larger_magnitude(bits[0], (vfloat)bits[1]));
}

/* Several vectors at a time, or each tap would wait for the sum of the one before it. */
enum { TRUE_PEAK_VECTORS = 4 };

INLINE void true_peak_vectors(float *peaks, const float *in, const float *phases, size_t vectors) {
    vfloat between_samples[TRUE_PEAK_VECTORS][TRUE_PEAK_PHASES] = {0};
    for (size_t tap = 0; tap < TRUE_PEAK_TAPS; tap++) {
        UNROLL
        for (size_t k = 0; k < vectors; k++) {
            vfloat samples = load(in + k * LANES + tap);
            UNROLL
            for (size_t phase = 0; phase < TRUE_PEAK_PHASES; phase++)
                between_samples[k][phase] += samples * phases[tap * TRUE_PEAK_PHASES + phase];
        }
    }

    UNROLL
    for (size_t k = 0; k < vectors; k++) {
        vfloat on_samples = load(in + k * LANES + TRUE_PEAK_TAPS / 2 - 1);
        vint bits = larger_magnitude((vint)load(peaks + k * LANES), on_samples);
        UNROLL
        for (size_t phase = 0; phase < TRUE_PEAK_PHASES; phase++)
            bits = larger_magnitude(bits, between_samples[k][phase]);
        store(peaks + k * LANES, (vfloat)bits);
    }
}

static void true_peak(float *peaks, const float *in, const float *phases, size_t count) {
    enum { BATCH_FLOATS = TRUE_PEAK_VECTORS * LANES };
    size_t i = 0;
    for (; i + BATCH_FLOATS <= count; i += BATCH_FLOATS)
        true_peak_vectors(peaks + i, in + i, phases, TRUE_PEAK_VECTORS);
    for (; i < count; i += LANES)
        true_peak_vectors(peaks + i, in + i, phases, 1);
}

#endif
