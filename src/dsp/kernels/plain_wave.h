/* The plain twins of the wave solver's kernels, for plain.c. */
#ifndef PINNA_DSP_KERNELS_PLAIN_WAVE_H
#define PINNA_DSP_KERNELS_PLAIN_WAVE_H

#include "dsp/kernels/wave.h"

static float opening_along(int32_t openings, size_t axis) {
    return (float)(openings >> (axis * WAVE_OPENING_BITS) & WAVE_OPEN);
}

/* `cut` is NULL in open air. */
static void step_cell(const wave_row *row, size_t cell, const wave_cut *cut) {
    const size_t strides[3] = {1, row->row_stride, row->plane_stride};
    const float *at = row->now + cell;
    size_t lane = cell % WAVE_BLOCK;

    float flow = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        float low = cut ? opening_along(cut->low_openings[lane], axis) : 1;
        float high = cut ? opening_along(cut->high_openings[lane], axis) : 1;
        flow += low * (*(at - strides[axis]) - *at) + high * (*(at + strides[axis]) - *at);
    }

    float gain = cut ? cut->gains[lane] : WAVE_COURANT_SQUARED;
    row->next[cell] = 2 * *at - row->next[cell] + gain * flow;
}

static float stretch(float difference, float decay, float *memory) {
    float stretched = decay * (*memory + difference);
    *memory = stretched - difference;
    return stretched;
}

static void absorb_block(const wave_row *row, size_t block, size_t stride,
                         const wave_stagger *decays, wave_stagger *memories) {
    for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
        size_t cell = block * WAVE_BLOCK + lane;
        const float *at = row->now + cell;
        float below = *at - *(at - stride);
        float above = *(at + stride) - *at;

        float low = stretch(below, decays->low[lane], &memories->low[lane]);
        float high = stretch(above, decays->high[lane], &memories->high[lane]);
        float flow = stretch(high - low, decays->centre[lane], &memories->centre[lane]);
        row->next[cell] += (flow - (above - below)) * WAVE_COURANT_SQUARED;
    }
}

static void wave_step(const wave_row *row) {
    const wave_cut *next_cut = row->cuts;
    for (size_t block = 0; block < row->blocks; block++) {
        if (row->kinds[block] == WAVE_SOLID)
            continue;

        const wave_cut *cut = NULL;
        if (row->kinds[block] == WAVE_CUT) {
            cut = next_cut;
            next_cut++;
        }
        for (size_t lane = 0; lane < WAVE_BLOCK; lane++)
            step_cell(row, block * WAVE_BLOCK + lane, cut);
    }

    absorb_block(row, 0, 1, row->along_x[0].decays, row->along_x[0].memories);
    absorb_block(row, row->blocks - 1, 1, row->along_x[1].decays, row->along_x[1].memories);
    for (size_t block = 0; block < row->blocks; block++) {
        if (row->along_y.decays)
            absorb_block(row, block, row->row_stride, row->along_y.decays,
                         &row->along_y.memories[block]);
        if (row->along_z.decays)
            absorb_block(row, block, row->plane_stride, row->along_z.decays,
                         &row->along_z.memories[block]);
    }
}

static void wave_radiate(wave_sums *sums, const wave_paths *paths, const float *spectra,
                         size_t stride, size_t bins) {
    for (size_t source = 0; source < WAVE_SOURCES; source++) {
        for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
            float real = paths->real.first[source][lane];
            float imaginary = paths->imaginary.first[source][lane];
            float cosine = paths->real.turn[source][lane];
            float sine = paths->imaginary.turn[source][lane];

            for (size_t bin = 0; bin < bins; bin++) {
                for (size_t ear = 0; ear < 2; ear++) {
                    const float *value = spectra + (2 * source + ear) * stride + 2 * bin;
                    sums[bin].real[ear][lane] += real * value[0] - imaginary * value[1];
                    sums[bin].imaginary[ear][lane] += real * value[1] + imaginary * value[0];
                }

                float turned_real = real * cosine - imaginary * sine;
                imaginary = real * sine + imaginary * cosine;
                real = turned_real;
            }
        }
    }
}

#endif
