/* The inner loops, once for each instruction set. All are real-time safe and take any alignment.
 *
 * plain.c states each one in ordinary C. The vector_*.h files hold their fast twins, which vector.c
 * builds once for each width of vector. The sets may differ in rounding, and in the order of a
 * spectrum's slots (see dsp/fft.h). */
#ifndef PINNA_DSP_KERNELS_KERNELS_H
#define PINNA_DSP_KERNELS_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dsp/kernels/pcm_format.h"
#include "dsp/kernels/wave.h"

enum {
    KERNEL_WIDEST = 16,   /* floats in the widest vector; a *padded* count is a multiple of it */
    KERNEL_OVERREAD = 64, /* bytes that `unpack` may read past its input */
    TRUE_PEAK_TAPS = 32,
    TRUE_PEAK_PHASES = 3 /* the points between two samples, at four times the rate */
};

/* What the FFT kernels need; see dsp/fft.h. */
typedef struct fft_twiddles {
    size_t bins;
    const float *tree;  /* [node][cosine, sine]; the root is node 1 */
    const float *lanes; /* for the stages inside vectors: [pair][stage][cosines, sines][lane] */
} fft_twiddles;

/* It stands for the samples in[i] * (gain + i * step). */
typedef struct ramped_row {
    const float *in;
    float gain;
    float step;
} ramped_row;

typedef struct kernels {
    const char *name;
    size_t lanes; /* floats in a vector */

    /* The spectrum of `count` samples and zeros after them: `bins` real parts, and then as many
     * imaginary parts. `out` may be `in`. It may prefetch what follows `in`. */
    void (*fft_forward)(const fft_twiddles *twiddles, const float *in, size_t count, float *out);

    /* In place. The result is `bins` times too large. */
    void (*fft_inverse)(const fft_twiddles *twiddles, float *data);

    /* sums[ear] += gain * spectrum * filters[ear], for two ears laid end to end. `bins` is padded.
     */
    void (*convolve)(float *sums, const float *spectrum, const float *filters, float gain,
                     size_t bins);

    /* The same from two pairs of filters into two sums, by weights[filters][sum]. Meanwhile it
     * fetches into the cache what lies `ahead_floats` after each pair, unless that is 0. */
    void (*convolve_between)(float *const sums[2], const float *spectrum,
                             const float *const filters[2], const float weights[2][2], size_t bins,
                             size_t ahead_floats);

    /* Makes a spectrum, in place, of `bins` magnitudes followed by their phases in turns. `bins` is
     * padded. */
    void (*from_polar)(float *data, size_t bins);

    /* out[i] += in[i] * (gain + i * step) */
    void (*add_ramp)(float *out, const float *in, float gain, float step, size_t count);

    /* The same for several rows. */
    void (*add_ramps)(float *out, const ramped_row *rows, size_t row_count, size_t count);

    /* out[i] = the sum over r of weights[r] * rows[r][i]. `out` may be a row. `count` is padded. */
    void (*mix)(float *out, const float *const *rows, const float *weights, size_t row_count,
                size_t count);

    /* out[i] = a[i] * b[i]. `count` is padded. */
    void (*multiply)(float *out, const float *a, const float *b, size_t count);

    /* data[i] = sqrt(data[i]). `count` is padded. */
    void (*square_root)(float *data, size_t count);

    /* The largest magnitude, or NaN if any sample is NaN. */
    float (*peak)(const float *in, size_t count);

    /* peaks[i] = the largest magnitude among itself, in[i + TAPS / 2 - 1], and each phase's dot
     * product with in[i...]. `phases` is [TRUE_PEAK_TAPS][TRUE_PEAK_PHASES]. `count` is padded. */
    void (*true_peak)(float *peaks, const float *in, const float *phases, size_t count);

    /* Interleaved samples to out[channel * stride + frame], with full scale at 1. It may leave out
     * the channels that `skips` marks, unless that is NULL. */
    void (*unpack)(float *out, size_t stride, const uint8_t *in, pcm_format format, size_t channels,
                   size_t frames, const bool *skips);

    /* bits[i] = the OR of byte i of every frame. It may read KERNEL_OVERREAD bytes past `in`, and
     * read and write as many past `bits`. */
    void (*gather_bits)(uint8_t *bits, const uint8_t *in, size_t frame_bytes, size_t frames);

    /* data[i] = ln(data[i]), for positive normal numbers. `count` is padded. */
    void (*logarithm)(float *data, size_t count);

    /* Takes one row of the wave solver's grid one step on in time; see wave.h. */
    void (*wave_step)(const wave_row *row);

    /* sums[bin] += each source's spectrum times its path. `spectra` is [WAVE_SOURCES][ear][stride],
     * with each bin's real and imaginary parts side by side. */
    void (*wave_radiate)(wave_sums *sums, const wave_paths *paths, const float *spectra,
                         size_t stride, size_t bins);
} kernels;

extern const kernels kernels_plain;
extern const kernels kernels_baseline; /* four lanes, with no more than the build's instructions */
extern const kernels kernels_avx2;     /* these two are built only for x86-64 */
extern const kernels kernels_avx512;

/* The sets that this processor can run, slowest first; NULL past the last. */
const kernels *kernels_at(size_t index);

/* By name, or the fastest for "auto". NULL if this processor cannot run it. */
const kernels *kernels_find(const char *name);

#endif
