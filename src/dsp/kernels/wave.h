/* What the kernels of the wave solver work on. tools/simulate/solver/ has the method.
 *
 * The grid's rows run along x, in *blocks* of WAVE_BLOCK cells. With p a cell's pressure and p'
 * that of a neighbour, one step in time is
 *
 *     next p  =  2 p  -  last p  +  gain * (the sum over six faces of  opening * (p' - p))
 *
 * In open air each opening is 1, and the gain is WAVE_COURANT_SQUARED. */
#ifndef PINNA_DSP_KERNELS_WAVE_H
#define PINNA_DSP_KERNELS_WAVE_H

#include <stddef.h>
#include <stdint.h>

/* A hair under 1/3, the limit of stability, so that no rounding can pass that. */
#define WAVE_COURANT_SQUARED 0.3333F

enum {
    WAVE_BLOCK = 16,
    WAVE_OPENING_BITS = 10,
    WAVE_OPEN = (1 << WAVE_OPENING_BITS) - 1 /* the opening of a face that is all in the air */
};

typedef enum wave_block_kind {
    WAVE_AIR,
    WAVE_CUT,  /* the skin passes through it */
    WAVE_SOLID /* it takes no step, and stays at 0 */
} wave_block_kind;

/* A block of cut cells. Each word holds the openings of three faces: x lowest, then y and z. */
typedef struct wave_cut {
    int32_t low_openings[WAVE_BLOCK];
    int32_t high_openings[WAVE_BLOCK];
    float gains[WAVE_BLOCK]; /* for openings that count up to WAVE_OPEN */
} wave_cut;

/* Along one axis, a value at each cell's two faces and at its centre. */
typedef struct wave_stagger {
    float low[WAVE_BLOCK];
    float high[WAVE_BLOCK];
    float centre[WAVE_BLOCK];
} wave_stagger;

/* The absorbing layer along one axis. Each difference d of the plain step becomes
 * decay * (memory + d), and the memory then keeps what that added to d. */
typedef struct wave_absorber {
    const wave_stagger *decays; /* of one block; NULL where there is no layer */
    wave_stagger *memories;     /* for each block that it acts on */
} wave_absorber;

typedef struct wave_row {
    float *next;        /* holds the last step's pressures, which the next ones replace */
    const float *now;   /* its six neighbours are read too */
    const float *ahead; /* any row, which may be fetched into the cache meanwhile */
    size_t row_stride;
    size_t plane_stride;

    size_t blocks;
    const uint8_t *kinds; /* wave_block_kind of each */
    const wave_cut *cuts; /* for those that are cut, in order */

    wave_absorber along_x[2]; /* for the first block and the last */
    wave_absorber along_y;    /* these two act on every block */
    wave_absorber along_z;
} wave_row;

/* Point sources are summed a few at a time, for one block of directions. */
enum { WAVE_SOURCES = 4 };

typedef struct wave_phasor_parts {
    float first[WAVE_SOURCES][WAVE_BLOCK]; /* the path's gain and phase at the first bin */
    float turn[WAVE_SOURCES][WAVE_BLOCK];  /* its factor from each bin to the next */
} wave_phasor_parts;

/* The paths from those sources to those directions. from_polar() can make one. */
typedef struct wave_paths {
    wave_phasor_parts real;
    wave_phasor_parts imaginary;
} wave_paths;

/* One bin of what a block of directions receives. */
typedef struct wave_sums {
    float real[2][WAVE_BLOCK]; /* by ear */
    float imaginary[2][WAVE_BLOCK];
} wave_sums;

#endif
