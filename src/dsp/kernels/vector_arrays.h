/* Element-by-element kernels. */
#ifndef PINNA_DSP_KERNELS_VECTOR_ARRAYS_H
#define PINNA_DSP_KERNELS_VECTOR_ARRAYS_H

#include "dsp/kernels/vector.h"

static void add_ramp(float *out, const float *in, float gain, float step, size_t count) {
    vfloat index = {EACH_LANE(LANE_NUMBER, 0)};
    size_t i = 0;
    for (; step == 0 && i + LANES <= count; i += LANES)
        store(out + i, load(out + i) + load(in + i) * gain);
    /* Four at a time, or each would wait for the last one's index. */
    for (; i + (size_t)4 * LANES <= count; i += (size_t)4 * LANES, index += 4 * LANES) {
        vfloat gains = gain + index * step;
        UNROLL for (size_t k = 0; k < (size_t)4 * LANES; k += LANES)
            store(out + i + k, load(out + i + k) + load(in + i + k) * (gains + (float)k * step));
    }
    for (; i + LANES <= count; i += LANES, index += LANES)
        store(out + i, load(out + i) + load(in + i) * (gain + index * step));
    for (; i < count; i++)
        out[i] += in[i] * (gain + (float)i * step);
}

INLINE void add_ramps_run(float *out, const ramped_row *rows, size_t row_count, size_t at,
                          size_t vectors) {
    const vfloat index = (vfloat){EACH_LANE(LANE_NUMBER, 0)} + (float)(int32_t)at;
    vfloat sums[8];
    UNROLL for (size_t k = 0; k < vectors; k++) sums[k] = load(out + at + k * LANES);
    for (const ramped_row *row = rows; row < rows + row_count; row++) {
        vfloat gains = row->gain + index * row->step, stride = splat(row->step * LANES);
        UNROLL for (size_t k = 0; k < vectors; k++, gains += stride) sums[k] +=
            gains * load(row->in + at + k * LANES);
    }
    UNROLL for (size_t k = 0; k < vectors; k++) store(out + at + k * LANES, sums[k]);
}

static void add_ramps(float *out, const ramped_row *rows, size_t row_count, size_t count) {
    size_t i = 0;
    for (; i + (size_t)8 * LANES <= count; i += (size_t)8 * LANES)
        add_ramps_run(out, rows, row_count, i, 8);
    for (; i + LANES <= count; i += LANES)
        add_ramps_run(out, rows, row_count, i, 1);
    for (const ramped_row *row = rows; i < count && row < rows + row_count; row++)
        add_ramp(out + i, row->in + i, row->gain + (float)i * row->step, row->step, count - i);
}

INLINE void mix_run(float *out, const float *const *rows, const float *weights, size_t row_count,
                    size_t at, size_t vectors) {
    vfloat sums[8] = {0};
    for (size_t r = 0; r < row_count; r++) {
        UNROLL for (size_t k = 0; k < vectors; k++) sums[k] +=
            weights[r] * load(rows[r] + at + k * LANES);
    }
    UNROLL for (size_t k = 0; k < vectors; k++) store(out + at + k * LANES, sums[k]);
}

static void mix(float *out, const float *const *rows, const float *weights, size_t row_count,
                size_t count) {
    size_t i = 0;
    for (; i + (size_t)8 * LANES <= count; i += (size_t)8 * LANES)
        mix_run(out, rows, weights, row_count, i, 8);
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

/* The exponent, and the series of 2 artanh for a mantissa between the roots of 1/2 and 2. */
static void logarithm(float *data, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        vint bits = (vint)load(data + i), exponent = (bits - 0x3F3504F3) >> 23;
        vfloat mantissa = (vfloat)((vuint)bits - ((vuint)exponent << 23));
        vfloat x = (mantissa - 1) / (mantissa + 1), xx = x * x;
        store(data + i, __builtin_convertvector(exponent, vfloat) * 0.69314718F +
                            x * (2 + xx * (2.0F / 3 + xx * (2.0F / 5 + xx * (2.0F / 7)))));
    }
}

static float peak(const float *in, size_t count) {
    vint bits[2] = {0};
    size_t i = 0;
    for (; i + (size_t)2 * LANES <= count; i += (size_t)2 * LANES) {
        bits[0] = larger_magnitude(bits[0], load(in + i));
        bits[1] = larger_magnitude(bits[1], load(in + i + LANES));
    }
    for (; i < count; i++)
        bits[0] = larger_magnitude(bits[0], splat(in[i]));
    vfloat a = (vfloat)larger_magnitude(bits[0], (vfloat)bits[1]);
    UNROLL for (size_t stage = 0; stage < LANE_STAGES; stage++) {
        vfloat b = a;
        exchange(&a, &b, (size_t)1 << stage);
        a = (vfloat)larger_magnitude((vint)a, b);
    }
    return a[0];
}

static void true_peak(float *peaks, const float *in, const float *phases, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        vfloat sums[TRUE_PEAK_PHASES] = {0};
        for (size_t tap = 0; tap < TRUE_PEAK_TAPS; tap++) {
            vfloat x = load(in + i + tap);
            UNROLL for (size_t p = 0; p < TRUE_PEAK_PHASES; p++) sums[p] +=
                x * phases[tap * TRUE_PEAK_PHASES + p];
        }
        vint bits = larger_magnitude((vint)load(peaks + i), load(in + i + TRUE_PEAK_TAPS / 2 - 1));
        UNROLL for (size_t p = 0; p < TRUE_PEAK_PHASES; p++) bits = larger_magnitude(bits, sums[p]);
        store(peaks + i, (vfloat)bits);
    }
}

#endif
