/* A head modelled as a rigid sphere under plane waves (Rayleigh's series). */
#ifndef PINNA_HRTF_SPHERE_H
#define PINNA_HRTF_SPHERE_H

#include <complex.h>

#include "hrtf/set.h"

#define SPHERE_RADIUS_M 0.0875

/* The pressure on the surface over that at the centre with no sphere there. `ka` is the wave
 * number times the radius; `cosine` is 1 at the point that faces the source. */
double complex sphere_pressure(double ka, double cosine);

/* With the ears at plus and minus 90 degrees. */
bool sphere_make_set(hrtf_set *set, diag *log);

#endif
