/* The FFT. Each pass over the memory runs as many stages as the registers hold. The last ones run
 * inside the vectors, and leave the bins in the order that is cheapest. */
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
    } else if (LANES == 8) { /* two operations fewer, which pays where registers are short */
        vcomplex sum = {a->re + b->re * w.re - b->im * w.im, a->im + b->re * w.im + b->im * w.re};
        *b = (vcomplex){2 * a->re - sum.re, 2 * a->im - sum.im};
        *a = sum;
    } else {
        vcomplex turned = {b->re * w.re - b->im * w.im, b->re * w.im + b->im * w.re};
        *b = (vcomplex){a->re - turned.re, a->im - turned.im};
        *a = (vcomplex){a->re + turned.re, a->im + turned.im};
    }
}

/* Three stages need 16 registers for their data, and two need 8. */
#if LANES == 16 || defined(__aarch64__)
enum { PASS_STAGES = 3 };
#else
enum { PASS_STAGES = 2 };
#endif

/* The stages under `node`, from number `skipped` on, on 2^stages vectors. */
INLINE void run_stages(vcomplex *v, size_t stages, size_t skipped, const float *tree, size_t node,
                       bool inverse) {
    UNROLL for (size_t step = skipped; step < stages; step++) {
        size_t stage = inverse ? stages - 1 - step : step, span = (size_t)1 << (stages - 1 - stage);
        UNROLL for (size_t k = 0; k < (size_t)1 << stages; k++) if (!(k & span)) butterfly(
            &v[k], &v[k | span], twiddle(tree, (node << stage) + (k >> (stages - stage))), inverse);
    }
}

INLINE void pass(const fft_twiddles *twiddles, float *data, size_t nodes, size_t stages,
                 bool inverse) {
    const float *tree = twiddles->tree;
    size_t bins = twiddles->bins, part = bins >> (stages + (size_t)__builtin_ctzll(nodes));
    for (size_t node = nodes, first = 0; first < bins; node++, first += part << stages) {
        for (float *at = data + first; at < data + first + part; at += LANES) {
            vcomplex v[1 << PASS_STAGES];
            UNROLL for (size_t k = 0; k < (size_t)1 << stages; k++) v[k] =
                load_bins(at + k * part, bins);
            run_stages(v, stages, 0, tree, node, inverse);
            UNROLL for (size_t k = 0; k < (size_t)1 << stages; k++)
                store_bins(at + k * part, bins, v[k]);
        }
    }
}

/* `count` is in whole vectors. If it is a quarter at most, the first stage only copies. */
INLINE void first_pass(const fft_twiddles *twiddles, const float *in, size_t count, float *out,
                       size_t stages, bool is_short) {
    static const float zeros[LANES];
    const float *tree = twiddles->tree;
    size_t bins = twiddles->bins, part = bins >> stages, half = (size_t)1 << (stages - 1);
    for (size_t i = 0; i < part; i += LANES) {
        vcomplex v[1 << PASS_STAGES];
        UNROLL for (size_t k = 0; k < 2 * half; k++) {
            size_t at = i + k * part;
            v[k] = is_short && k >= half
                       ? v[k - half]
                       : (vcomplex){load(at < count ? in + at : zeros),
                                    load(!is_short && at + bins < count ? in + at + bins : zeros)};
        }
        /* Then the second has only real parts to turn. */
        UNROLL for (size_t k = 0; k < 2 * half;
                    k++) if (is_short && stages > 1 && !(k & half / 2)) {
            vcomplex w = twiddle(tree, 2 + k / half);
            vfloat a = v[k].re, b = v[k | half / 2].re;
            v[k] = (vcomplex){a + b * w.re, b * w.im};
            v[k | half / 2] = (vcomplex){a - b * w.re, b * -w.im};
        }
        run_stages(v, stages, is_short ? 2 : 0, tree, 1, false);
        UNROLL for (size_t k = 0; k < 2 * half; k++) store_bins(out + i + k * part, bins, v[k]);
    }
}

INLINE void exchange_bins(vcomplex *a, vcomplex *b, size_t span) {
    exchange(&a->re, &b->re, span);
    exchange(&a->im, &b->im, span);
}

/* Several pairs at a time: one alone is a chain of dependent steps that leaves the units idle.
 * The memory is idle too, so `2 * bins` floats from `next` on are fetched, unless that is NULL. */
INLINE void last_pass(const fft_twiddles *twiddles, float *data, size_t stages, bool inverse,
                      const float *next) {
    const size_t bins = twiddles->bins, pair_floats = (size_t)LANE_STAGES * 2 * LANES,
                 pairs = (size_t)1 << (stages - 1);
    const float *tree = twiddles->tree, *lanes = twiddles->lanes;
    size_t node = bins / LANES >> stages;
    for (size_t i = 0; i < bins; i += 2 * pairs * LANES, node++, lanes += pairs * pair_floats) {
        vcomplex v[1 << PASS_STAGES];
        UNROLL for (size_t k = 0; k < 2 * pairs; k++) v[k] = load_bins(data + i + k * LANES, bins);
        if (!inverse)
            run_stages(v, stages, 0, tree, node, false);
        UNROLL for (size_t step = 0; step < LANE_STAGES; step++) {
            size_t stage = inverse ? LANE_STAGES - 1 - step : step;
            UNROLL for (size_t k = step * KERNEL_WIDEST; k < 4 * pairs * LANES;
                        k += (size_t)LANE_STAGES * KERNEL_WIDEST) if (next)
                __builtin_prefetch(next + 2 * i + k, 0, 2);
            UNROLL for (size_t pair = 0; pair < pairs; pair++) {
                vcomplex *a = &v[2 * pair], *b = a + 1;
                vcomplex w = load_bins(lanes + pair * pair_floats + stage * 2 * LANES, LANES);
                if (!inverse)
                    exchange_bins(a, b, LANES / 2 >> stage);
                butterfly(a, b, w, inverse);
                if (inverse)
                    exchange_bins(a, b, LANES / 2 >> stage);
            }
        }
        if (inverse)
            run_stages(v, stages, 0, tree, node, true);
        UNROLL for (size_t k = 0; k < 2 * pairs; k++) store_bins(data + i + k * LANES, bins, v[k]);
    }
}

/* How the stages between whole vectors are shared: the passes in the middle are full. */
typedef struct passes {
    size_t first, middle, last;
} passes;

INLINE passes passes_of(size_t bins) {
    size_t all = (size_t)__builtin_ctzll(bins / LANES), last = all > 3 ? PASS_STAGES : 2;
    size_t middle = all > last ? (all - last - 1) / PASS_STAGES : 0;
    return (passes){all - last - middle * PASS_STAGES, middle, last};
}

/* Calls with a constant, so that the loops unroll. */
#define WITH_STAGES(count, call)                                                                   \
    do {                                                                                           \
        if ((count) == 1) {                                                                        \
            enum { STAGES = 1 };                                                                   \
            call;                                                                                  \
        } else if ((count) == PASS_STAGES) {                                                       \
            enum { STAGES = PASS_STAGES };                                                         \
            call;                                                                                  \
        } else if ((count) == 2) {                                                                 \
            enum { STAGES = 2 };                                                                   \
            call;                                                                                  \
        }                                                                                          \
    } while (0)

/* The sizes of the usual live and file blocks get code of their own, with constant strides. */
enum { LIVE_BINS = 256, FILE_BINS = 1024 };

INLINE void forward(const fft_twiddles *twiddles, const float *in, size_t count, float *out) {
    size_t bins = twiddles->bins;
    passes plan = passes_of(bins);
    if (count % LANES || !plan.first) {
        in = memmove(out, in, count * sizeof *out);
        memset(out + count, 0, (2 * bins - count) * sizeof *out);
        count = 2 * bins;
    }
    if (2 * count <= bins)
        WITH_STAGES(plan.first, first_pass(twiddles, in, count, out, STAGES, true));
    else
        WITH_STAGES(plan.first, first_pass(twiddles, in, count, out, STAGES, false));
    for (size_t i = 0; i < plan.middle; i++)
        pass(twiddles, out, (size_t)1 << (plan.first + i * PASS_STAGES), PASS_STAGES, false);
    /* A long input is likely to be one block of many, side by side. */
    if (bins == FILE_BINS && in != out && count > bins)
        WITH_STAGES(plan.last, last_pass(twiddles, out, STAGES, false, in + count));
    else
        WITH_STAGES(plan.last, last_pass(twiddles, out, STAGES, false, NULL));
}

INLINE void backward(const fft_twiddles *twiddles, float *data) {
    passes plan = passes_of(twiddles->bins);
    WITH_STAGES(plan.last, last_pass(twiddles, data, STAGES, true, NULL));
    for (size_t i = plan.middle; i--;)
        pass(twiddles, data, (size_t)1 << (plan.first + i * PASS_STAGES), PASS_STAGES, true);
    WITH_STAGES(plan.first, pass(twiddles, data, 1, STAGES, true));
}

static void fft_forward(const fft_twiddles *twiddles, const float *in, size_t count, float *out) {
    if (twiddles->bins == LIVE_BINS)
        forward(&(fft_twiddles){LIVE_BINS, twiddles->tree, twiddles->lanes}, in, count, out);
    else if (twiddles->bins == FILE_BINS)
        forward(&(fft_twiddles){FILE_BINS, twiddles->tree, twiddles->lanes}, in, count, out);
    else
        forward(twiddles, in, count, out);
}

static void fft_inverse(const fft_twiddles *twiddles, float *data) {
    if (twiddles->bins == LIVE_BINS)
        backward(&(fft_twiddles){LIVE_BINS, twiddles->tree, twiddles->lanes}, data);
    else
        backward(twiddles, data);
}

#endif
