/* The inner loops, once for each instruction set. All are real-time safe and take any alignment.
 *
 * plain.c states each one in ordinary C; the vector_*.h files are the fast twins. */
#ifndef PINNA_DSP_KERNELS_KERNELS_H
#define PINNA_DSP_KERNELS_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    KERNEL_WIDEST = 16,   /* floats; a count marked "whole" is a multiple of this */
    KERNEL_OVERREAD = 64, /* bytes that `unpack` may read past its input */
    TRUE_PEAK_TAPS = 32,
    TRUE_PEAK_PHASES = 3
};

/* Little-endian samples. */
typedef enum pcm_format { PCM_U8, PCM_S16, PCM_S24, PCM_S32, PCM_F32, PCM_F64 } pcm_format;

static inline size_t pcm_bytes(pcm_format format) {
    static const uint8_t bytes[] = {1, 2, 3, 4, 4, 8};
    return bytes[format];
}

/* What the FFT kernels need; see dsp/fft.h. */
typedef struct fft_twiddles {
    size_t bins;
    const float *tree;  /* cosine and sine for each node of the butterfly tree; the root is 1 */
    const float *lanes; /* the same for the stages inside a vector, in the order of use */
} fft_twiddles;

/* in[i] * (gain + i * step) */
typedef struct ramped_row {
    const float *in;
    float gain, step;
} ramped_row;

typedef struct kernels {
    const char *name;
    size_t lanes;

    /* Of `count` samples, and zeros after them. `out` may be `in`. A spectrum is `bins` real parts,
     * then as many imaginary parts. It may prefetch what follows `in`. */
    void (*fft_forward)(const fft_twiddles *twiddles, const float *in, size_t count, float *out);
    void (*fft_inverse)(const fft_twiddles *twiddles, float *data);

    /* sums[ear] += gain * spectrum * filters[ear], for two ears laid end to end. Whole bins. */
    void (*convolve)(float *sums, const float *spectrum, const float *filters, float gain,
                     size_t bins);

    /* The same from two pairs of filters into two sums, by weights[filters][sum]. Meanwhile it
     * fetches into the cache what lies `ahead_floats` after each pair, unless that is 0. */
    void (*convolve_between)(float *const sums[2], const float *spectrum,
                             const float *const filters[2], const float weights[2][2], size_t bins,
                             size_t ahead_floats);

    /* Turns magnitudes, then phases in turns, into a spectrum, in place. Whole bins. */
    void (*from_polar)(float *data, size_t bins);

    /* out[i] += in[i] * (gain + i * step) */
    void (*add_ramp)(float *out, const float *in, float gain, float step, size_t count);

    /* The same for several rows. */
    void (*add_ramps)(float *out, const ramped_row *rows, size_t row_count, size_t count);

    /* out[i] = the sum over r of weights[r] * rows[r][i]. `out` may be a row. Whole count. */
    void (*mix)(float *out, const float *const *rows, const float *weights, size_t row_count,
                size_t count);

    /* out[i] = a[i] * b[i]. Whole count. */
    void (*multiply)(float *out, const float *a, const float *b, size_t count);

    /* data[i] = sqrt(data[i]). Whole count. */
    void (*square_root)(float *data, size_t count);

    /* The largest magnitude; NaN if there is one. */
    float (*peak)(const float *in, size_t count);

    /* peaks[i] = the largest magnitude among itself, in[i + TAPS / 2 - 1], and each phase's dot
     * product with in[i...]. `phases` is [TRUE_PEAK_TAPS][TRUE_PEAK_PHASES]. Whole count. */
    void (*true_peak)(float *peaks, const float *in, const float *phases, size_t count);

    /* Interleaved samples to out[channel * stride + frame], with full scale at 1. It may leave out
     * the channels that `skips` marks, unless that is NULL. */
    void (*unpack)(float *out, size_t stride, const uint8_t *in, pcm_format format, size_t channels,
                   size_t frames, const bool *skips);

    /* bits[i] = the OR of byte i of every frame. It reads and writes as far past its ends as
     * `unpack` reads. */
    void (*gather_bits)(uint8_t *bits, const uint8_t *in, size_t frame_bytes, size_t frames);

    /* In place, for positive normal numbers. Whole count. */
    void (*logarithm)(float *data, size_t count);
} kernels;

extern const kernels kernels_plain, kernels_baseline, kernels_avx2, kernels_avx512;

/* The sets that this processor can run, slowest first; NULL past the last. */
const kernels *kernels_at(size_t index);

/* By name, or the fastest for "auto". NULL if this processor cannot run it. */
const kernels *kernels_find(const char *name);

#endif
