/* Products of spectra, and spectra from their polar form. */
#ifndef PINNA_DSP_KERNELS_VECTOR_SPECTRA_H
#define PINNA_DSP_KERNELS_VECTOR_SPECTRA_H

#include "dsp/kernels/vector_fft.h"

/* An ear at a time: the arrays lie a power of two apart, and ten of them would not fit in one set
 * of the cache. */
static void convolve(float *sums, const float *spectrum, const float *filters, float gain,
                     size_t bins) {
    for (size_t ear = 0; ear < 2; ear++, sums += 2 * bins, filters += 2 * bins) {
        for (size_t i = 0; i < bins; i += LANES) {
            vfloat re = load(spectrum + i) * gain, im = load(spectrum + bins + i) * gain;
            vcomplex h = load_bins(filters + i, bins), sum = load_bins(sums + i, bins);
            store_bins(sums + i, bins,
                       (vcomplex){sum.re + re * h.re - im * h.im, sum.im + re * h.im + im * h.re});
        }
    }
}

static void convolve_between(float *const sums[2], const float *spectrum,
                             const float *const filters[2], const float weights[2][2], size_t bins,
                             size_t ahead_floats) {
    float *early = sums[0], *late = sums[1], w[2][2];
    const float *from = filters[0], *to = filters[1];
    memcpy(w, weights, sizeof w);
    for (size_t ear = 0; ear < 4 * bins; ear += 2 * bins) {
        for (size_t i = 0, at = ear; i < bins; i += LANES, at += LANES) {
            /* One at a time: the processor drops most of a burst. */
            UNROLL for (size_t k = 0; k < (size_t)2 * LANES; k += KERNEL_WIDEST) if (ahead_floats) {
                __builtin_prefetch(from + ahead_floats + at + i + k);
                __builtin_prefetch(to + ahead_floats + at + i + k);
            }
            vcomplex x = load_bins(spectrum + i, bins);
            vcomplex a = load_bins(from + at, bins), b = load_bins(to + at, bins);
            UNROLL for (size_t end = 0; end < 2; end++) {
                float *sum = (end ? late : early) + at;
                vfloat re = a.re * w[0][end] + b.re * w[1][end];
                vfloat im = a.im * w[0][end] + b.im * w[1][end];
                vcomplex old = load_bins(sum, bins);
                store_bins(
                    sum, bins,
                    (vcomplex){old.re + x.re * re - x.im * im, old.im + x.re * im + x.im * re});
            }
        }
    }
}

static void from_polar(float *data, size_t bins) {
    const float rounder = 0x1.8p23F; /* adding it leaves no bits for a fraction */
    for (size_t i = 0; i < bins; i += LANES) {
        vcomplex polar = load_bins(data + i, bins);
        /* Half the angle lies within a quarter turn, where Taylor's series are good to 1e-6. */
        vfloat x = (polar.im - ((polar.im + rounder) - rounder)) * PI_F, xx = x * x;
        vfloat sine = xx * (-1.0F / 39916800) + 1.0F / 362880;
        sine = x * (1 + xx * (-1.0F / 6 + xx * (1.0F / 120 + xx * (-1.0F / 5040 + xx * sine))));
        vfloat cosine = xx * (-1.0F / 3628800) + 1.0F / 40320;
        cosine = 1 + xx * (-1.0F / 2 + xx * (1.0F / 24 + xx * (-1.0F / 720 + xx * cosine)));
        vfloat twice = (polar.re + polar.re) * sine;
        store_bins(data + i, bins, (vcomplex){polar.re - twice * sine, twice * cosine});
    }
}

#endif
