/* The kernels of the wave solver. wave.h says what they work on. */
#ifndef PINNA_DSP_KERNELS_VECTOR_WAVE_H
#define PINNA_DSP_KERNELS_VECTOR_WAVE_H

#include "dsp/kernels/vector.h"

/* The shorter form, a third of the neighbours' sum less the last pressure, would not keep an even
 * field even. The rounding of that third would act on the bass as a stiffness of the air. */
INLINE void step_air(float *next, const float *now, size_t row_stride, size_t plane_stride) {
    UNROLL
    for (size_t i = 0; i < WAVE_BLOCK; i += LANES) {
        const float *at = now + i;
        vfloat own = load(at);
        vfloat along_x = load(at - 1) + load(at + 1);
        vfloat along_y = load(at - row_stride) + load(at + row_stride);
        vfloat along_z = load(at - plane_stride) + load(at + plane_stride);
        vfloat flow = along_x + along_y + along_z - own * 6;
        store(next + i, (own - load(next + i)) + (own + flow * WAVE_COURANT_SQUARED));
    }
}

INLINE vfloat opening_along(vint openings, size_t axis) {
    vint opening = openings >> (int32_t)(axis * WAVE_OPENING_BITS) & WAVE_OPEN;
    return __builtin_convertvector(opening, vfloat);
}

INLINE void step_cut(float *next, const float *now, size_t row_stride, size_t plane_stride,
                     const wave_cut *cut) {
    const size_t strides[3] = {1, row_stride, plane_stride};
    UNROLL
    for (size_t i = 0; i < WAVE_BLOCK; i += LANES) {
        const float *at = now + i;
        vint low = (vint)load(cut->low_openings + i);
        vint high = (vint)load(cut->high_openings + i);
        vfloat own = load(at);

        vfloat flow = {0};
        UNROLL
        for (size_t axis = 0; axis < 3; axis++)
            flow += opening_along(low, axis) * (load(at - strides[axis]) - own) +
                    opening_along(high, axis) * (load(at + strides[axis]) - own);
        store(next + i, own + own - load(next + i) + flow * load(cut->gains + i));
    }
}

INLINE vfloat stretch(vfloat difference, const float *decays, float *memories) {
    vfloat stretched = load(decays) * (load(memories) + difference);
    store(memories, stretched - difference);
    return stretched;
}

/* Adds what the layer changes in a step that has been taken as in open air. */
INLINE void absorb(float *next, const float *now, size_t stride, const wave_stagger *decays,
                   wave_stagger *memories) {
    UNROLL
    for (size_t i = 0; i < WAVE_BLOCK; i += LANES) {
        vfloat own = load(now + i);
        vfloat below = own - load(now + i - stride);
        vfloat above = load(now + i + stride) - own;

        vfloat low = stretch(below, decays->low + i, memories->low + i);
        vfloat high = stretch(above, decays->high + i, memories->high + i);
        vfloat flow = stretch(high - low, decays->centre + i, memories->centre + i);
        store(next + i, load(next + i) + (flow - (above - below)) * WAVE_COURANT_SQUARED);
    }
}

INLINE void absorb_row(const wave_row *row, size_t stride, wave_absorber layer) {
    float *next = row->next;
    const float *now = row->now;
    const size_t blocks = row->blocks;
    const wave_stagger decays = *layer.decays; /* a copy can stay in registers */

    for (size_t block = 0; block < blocks; block++)
        absorb(next + block * WAVE_BLOCK, now + block * WAVE_BLOCK, stride, &decays,
               layer.memories + block);
}

static void wave_step(const wave_row *row) {
    enum { SECOND_LEVEL_CACHE = 2 };

    /* Stores might alias the row's members, so these are read once. */
    float *next = row->next;
    const float *now = row->now;
    const float *ahead = row->ahead;
    const size_t row_stride = row->row_stride;
    const size_t plane_stride = row->plane_stride;
    const size_t blocks = row->blocks;
    const uint8_t *kinds = row->kinds;
    const wave_cut *cut = row->cuts;

    for (size_t block = 0; block < blocks; block++) {
        size_t first = block * WAVE_BLOCK;
        __builtin_prefetch(ahead + first, 0, SECOND_LEVEL_CACHE);
        if (kinds[block] == WAVE_AIR) {
            step_air(next + first, now + first, row_stride, plane_stride);
        } else if (kinds[block] == WAVE_CUT) {
            step_cut(next + first, now + first, row_stride, plane_stride, cut);
            cut++;
        }
    }

    size_t last = (blocks - 1) * WAVE_BLOCK;
    absorb(next, now, 1, row->along_x[0].decays, row->along_x[0].memories);
    absorb(next + last, now + last, 1, row->along_x[1].decays, row->along_x[1].memories);
    if (row->along_y.decays)
        absorb_row(row, row_stride, row->along_y);
    if (row->along_z.decays)
        absorb_row(row, plane_stride, row->along_z);
}

/* For the directions from `lane` on that one vector holds. */
INLINE void radiate_lanes(wave_sums *sums, const wave_paths *paths, const float *spectra,
                          size_t stride, size_t bins, size_t lane) {
    vfloat real[WAVE_SOURCES];
    vfloat imaginary[WAVE_SOURCES];
    UNROLL
    for (size_t source = 0; source < WAVE_SOURCES; source++) {
        real[source] = load(paths->real.first[source] + lane);
        imaginary[source] = load(paths->imaginary.first[source] + lane);
    }

    for (size_t bin = 0; bin < bins; bin++) {
        UNROLL
        for (size_t ear = 0; ear < 2; ear++) {
            vfloat sum_real = {0};
            vfloat sum_imaginary = {0};
            UNROLL
            for (size_t source = 0; source < WAVE_SOURCES; source++) {
                const float *value = spectra + (2 * source + ear) * stride + 2 * bin;
                sum_real = sum_real + real[source] * value[0] - imaginary[source] * value[1];
                sum_imaginary =
                    sum_imaginary + real[source] * value[1] + imaginary[source] * value[0];
            }

            float *out_real = sums[bin].real[ear] + lane;
            float *out_imaginary = sums[bin].imaginary[ear] + lane;
            store(out_real, load(out_real) + sum_real);
            store(out_imaginary, load(out_imaginary) + sum_imaginary);
        }

        UNROLL
        for (size_t source = 0; source < WAVE_SOURCES; source++) {
            vfloat cosine = load(paths->real.turn[source] + lane);
            vfloat sine = load(paths->imaginary.turn[source] + lane);
            vfloat turned_real = real[source] * cosine - imaginary[source] * sine;
            imaginary[source] = real[source] * sine + imaginary[source] * cosine;
            real[source] = turned_real;
        }
    }
}

static void wave_radiate(wave_sums *sums, const wave_paths *paths, const float *spectra,
                         size_t stride, size_t bins) {
    for (size_t lane = 0; lane < WAVE_BLOCK; lane += LANES)
        radiate_lanes(sums, paths, spectra, stride, bins, lane);
}

#endif
