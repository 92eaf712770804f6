/* The equaliser that undoes a measured pair of headphones. */
#ifndef PINNA_HRTF_HEADPHONES_H
#define PINNA_HRTF_HEADPHONES_H

#include "dsp/eq.h"
#include "hrtf/set.h"

/* Each of the set's measurements is one seating. Adds a curve for each ear: the regularised inverse
 * of their smoothed power average, at 0 dB in the middle band. The curves live in `pool`. */
bool headphones_invert(eq_recipe *recipe, arena *pool, const hrtf_set *seatings, diag *log);

#endif
