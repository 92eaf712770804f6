/* The FFT. Stages whose butterflies span whole vectors run two at a time; the last few run on
 * pairs of vectors in registers, and leave the bins in the order that is cheapest. */
#ifndef PINNA_DSP_KERNELS_VECTOR_FFT_H
#define PINNA_DSP_KERNELS_VECTOR_FFT_H

#include "dsp/kernels/vector.h"

typedef struct vcomplex {
    vfloat re, im;
} vcomplex;

INLINE vcomplex load_bins(const float *at, size_t bins) {
    return (vcomplex){load(at), load(at + bins)};
}

INLINE void store_bins(float *at, size_t bins, vcomplex value) {
    store(at, value.re);
    store(at + bins, value.im);
}

INLINE vcomplex twiddle(const float *tree, size_t node) {
    return (vcomplex){splat(tree[2 * node]), splat(tree[2 * node + 1])};
}

INLINE void butterfly(vcomplex *a, vcomplex *b, vcomplex w, bool inverse) {
    if (inverse) {
        vcomplex gap = {a->re - b->re, a->im - b->im};
        *a = (vcomplex){a->re + b->re, a->im + b->im};
        *b = (vcomplex){gap.re * w.re + gap.im * w.im, gap.im * w.re - gap.re * w.im};
    } else {
        vcomplex turned = {b->re * w.re - b->im * w.im, b->re * w.im + b->im * w.re};
        *b = (vcomplex){a->re - turned.re, a->im - turned.im};
        *a = (vcomplex){a->re + turned.re, a->im + turned.im};
    }
}

INLINE void root_stage(const fft_twiddles *twiddles, const float *in, float *out, bool inverse) {
    size_t bins = twiddles->bins, half = bins / 2;
    vcomplex w = twiddle(twiddles->tree, 1);
    for (size_t i = 0; i < half; i += LANES) {
        vcomplex a = load_bins(in + i, bins), b = load_bins(in + half + i, bins);
        butterfly(&a, &b, w, inverse);
        store_bins(out + i, bins, a);
        store_bins(out + half + i, bins, b);
    }
}

/* The stages with `nodes` and twice `nodes` nodes. */
INLINE void two_stages(const fft_twiddles *twiddles, const float *in, float *out, size_t nodes,
                       bool inverse) {
    const float *tree = twiddles->tree;
    size_t bins = twiddles->bins, quarter = bins >> (2 + __builtin_ctzll(nodes));
    for (size_t node = nodes, first = 0; first < bins; node++, first += 4 * quarter) {
        vcomplex w = twiddle(tree, node);
        vcomplex w_low = twiddle(tree, 2 * node), w_high = twiddle(tree, 2 * node + 1);
        for (size_t i = first; i < first + quarter; i += LANES) {
            vcomplex v[4];
            UNROLL for (size_t k = 0; k < 4; k++) v[k] = load_bins(in + i + k * quarter, bins);
            UNROLL for (int stage = 0; stage < 2; stage++) {
                bool outer = stage == (int)inverse;
                butterfly(&v[0], &v[outer ? 2 : 1], outer ? w : w_low, inverse);
                butterfly(&v[outer ? 1 : 2], &v[3], outer ? w : w_high, inverse);
            }
            UNROLL for (size_t k = 0; k < 4; k++) store_bins(out + i + k * quarter, bins, v[k]);
        }
    }
}

INLINE void exchange_bins(vcomplex *a, vcomplex *b, size_t span) {
    exchange(&a->re, &b->re, span);
    exchange(&a->im, &b->im, span);
}

/* Two pairs at a time: one alone is a chain of dependent steps that leaves the units idle. */
INLINE void lane_stages(const fft_twiddles *twiddles, float *data, bool inverse) {
    const size_t bins = twiddles->bins, pair_floats = (size_t)LANE_STAGES * 2 * LANES;
    const float *tree = twiddles->tree, *lanes = twiddles->lanes;
    size_t node = bins / LANES / 2;
    for (size_t i = 0; i < bins; i += (size_t)4 * LANES, node += 2, lanes += 2 * pair_floats) {
        vcomplex v[4];
        UNROLL for (size_t k = 0; k < 4; k++) v[k] = load_bins(data + i + k * LANES, bins);
        UNROLL for (size_t step = 0; step <= LANE_STAGES; step++) {
            size_t stage = inverse ? LANE_STAGES - step : step;
            UNROLL for (size_t pair = 0; pair < 2; pair++) {
                vcomplex *a = &v[2 * pair], *b = a + 1;
                if (stage == 0) {
                    butterfly(a, b, twiddle(tree, node + pair), inverse);
                    continue;
                }
                vcomplex w = load_bins(lanes + pair * pair_floats + (stage - 1) * 2 * LANES, LANES);
                if (!inverse)
                    exchange_bins(a, b, LANES >> stage);
                butterfly(a, b, w, inverse);
                if (inverse)
                    exchange_bins(a, b, LANES >> stage);
            }
        }
        UNROLL for (size_t k = 0; k < 4; k++) store_bins(data + i + k * LANES, bins, v[k]);
    }
}

static void fft_forward(const fft_twiddles *twiddles, const float *in, float *out) {
    size_t pairs = twiddles->bins / LANES / 2, nodes = 1;
    if (__builtin_ctzll(pairs) % 2) {
        root_stage(twiddles, in, out, false);
        in = out;
        nodes = 2;
    }
    for (; nodes < pairs; nodes *= 4, in = out)
        two_stages(twiddles, in, out, nodes, false);
    lane_stages(twiddles, out, false);
}

static void fft_inverse(const fft_twiddles *twiddles, float *data) {
    size_t nodes = twiddles->bins / LANES / 2;
    lane_stages(twiddles, data, true);
    for (; nodes >= 4; nodes /= 4)
        two_stages(twiddles, data, data, nodes / 4, true);
    if (nodes == 2)
        root_stage(twiddles, data, data, true);
}

static void convolve(float *sums, const float *spectrum, const float *filters, float gain,
                     size_t bins) {
    for (size_t i = 0; i < bins; i += LANES) {
        vfloat re = load(spectrum + i) * gain, im = load(spectrum + bins + i) * gain;
        UNROLL for (size_t ear = 0; ear < 2; ear++) {
            size_t at = ear * 2 * bins + i;
            vcomplex h = load_bins(filters + at, bins), sum = load_bins(sums + at, bins);
            store_bins(sums + at, bins,
                       (vcomplex){sum.re + re * h.re - im * h.im, sum.im + re * h.im + im * h.re});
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
