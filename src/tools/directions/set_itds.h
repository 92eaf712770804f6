/* The ITD of each of a set's measurements, as the engine reads it.
 *
 * A strong resonance can make the highest peak of the ears' cross-correlation a whole cycle off,
 * which puts the source on the wrong side. Only the rest of the set tells which cycle is right. */
#ifndef PINNA_TOOLS_DIRECTIONS_SET_ITDS_H
#define PINNA_TOOLS_DIRECTIONS_SET_ITDS_H

#include "tools/directions/coverage.h"

/* Positive when the left ear leads. NULL when memory runs out. */
float *set_itds_us(arena *pool, const hrtf_set *set, const coverage *covered);

#endif
