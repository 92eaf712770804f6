/* Vectors of LANES floats, in the compiler's own extension. */
#ifndef PINNA_DSP_KERNELS_VECTOR_H
#define PINNA_DSP_KERNELS_VECTOR_H

#include <string.h>

#include "base/numeric.h"
#include "dsp/kernels/kernels.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")

typedef float vfloat __attribute__((vector_size(4 * LANES)));
typedef int32_t vint __attribute__((vector_size(4 * LANES)));
typedef uint32_t vuint __attribute__((vector_size(4 * LANES)));

#define FOUR_LANES(f, s, i) f((i), s), f((i) + 1, s), f((i) + 2, s), f((i) + 3, s)
#if LANES == 4
#define EACH_LANE(f, s) FOUR_LANES(f, s, 0)
#elif LANES == 8
#define EACH_LANE(f, s) FOUR_LANES(f, s, 0), FOUR_LANES(f, s, 4)
#else
#define EACH_LANE(f, s)                                                                            \
    FOUR_LANES(f, s, 0), FOUR_LANES(f, s, 4), FOUR_LANES(f, s, 8), FOUR_LANES(f, s, 12)
#endif

#define LANE_NUMBER(i, s) (i)
#define LANE_OF_LOW(i, s) ((((i) & (s)) ? LANES + (i) - (s) : (i)) % (2 * LANES))
#define LANE_OF_HIGH(i, s) ((((i) & (s)) ? LANES + (i) : (i) + (s)) % (2 * LANES))

INLINE vfloat load(const void *from) {
    vfloat value;
    memcpy(&value, from, sizeof value);
    return value;
}

INLINE void store(float *to, vfloat value) {
    memcpy(to, &value, sizeof value);
}

INLINE vfloat splat(float value) {
    return value - (vfloat){0};
}

#define EXCHANGE_CASE(span)                                                                        \
    case span:                                                                                     \
        *a = __builtin_shufflevector(low, high, EACH_LANE(LANE_OF_LOW, span));                     \
        *b = __builtin_shufflevector(low, high, EACH_LANE(LANE_OF_HIGH, span));                    \
        break

/* Swaps the odd runs of `span` lanes in `a` with the even runs in `b`, so that elements that lay
 * `span` apart now face each other. It undoes itself. FFTs and transposes are built from it. */
INLINE void exchange(vfloat *a, vfloat *b, size_t span) {
    vfloat low = *a, high = *b;
    switch (span) {
        EXCHANGE_CASE(1);
        EXCHANGE_CASE(2);
        EXCHANGE_CASE(4);
        EXCHANGE_CASE(8);
    default: break;
    }
}

/* Magnitudes order as their bit patterns do, with NaN above infinity. */
INLINE vint larger_magnitude(vint bits, vfloat value) {
    vint other = (vint)value & INT32_MAX;
    vint wins = other > bits;
    return (other & wins) | (bits & ~wins);
}

enum { LANE_STAGES = 2 + (LANES >= 8) + (LANES >= 16) };

#endif
