/* Real spherical harmonics as AmbiX has them: ACN order, SN3D, no Condon-Shortley sign. */
#ifndef PINNA_DSP_HARMONICS_H
#define PINNA_DSP_HARMONICS_H

#include "base/geometry.h"

static inline size_t harmonics_count(int order) {
    return (size_t)(order + 1) * (size_t)(order + 1);
}

static inline int harmonics_order_of(size_t acn) {
    return (int)sqrt((double)acn);
}

/* `out` is [harmonics_count(order)]. */
void harmonics_at(vec3 direction, int order, float *out);

/* Node `index` of the `count`-point Gauss-Legendre rule on -1 to 1, and its weight. */
double gauss_legendre_node(int count, int index, double *weight);

#endif
