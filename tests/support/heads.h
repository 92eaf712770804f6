/* Made-up HRTFs whose right answers are known, in memory and as SOFA files. */
#ifndef PINNA_TESTS_SUPPORT_HEADS_H
#define PINNA_TESTS_SUPPORT_HEADS_H

#include "hrtf/set.h"
#include "support/check.h"

enum { TOY_TAPS = 64 };

/* Evenly spread; `index` is below `count`. */
vec3 spiral_direction(size_t index, size_t count);
vec3 random_direction(void);

/* The toy head. Each ear is gain * (1 + tilt / z), which is minimum-phase, after a whole number of
 * frames. The gain tells left from right and front from back, and the tilt up from down. */
float toy_gain(vec3 direction, size_t ear);
float toy_tilt(vec3 direction);
int toy_lag_frames(vec3 direction, size_t ear);

/* The six axes come first, then a spiral. It lives until the tests end. */
hrtf_set toy_set(size_t count, double rate_hz);

/* How to spell a set as SOFA. Zeros give the usual form. */
typedef struct sofa_style {
    const char *convention;
    bool single_precision, cartesian, radians, string_attributes, delay_field, turned_listener;
    enum { AS_TAPS, AS_SPECTRA, AS_CENTRED_SPECTRA, AS_SECTIONS } data;
    const float *radii_m;
} sofa_style;

const char *save_sofa(const char *path, const hrtf_set *set, sofa_style style);

/* "hrtf=toy.sofa hrtf-eq=none room=off", once that file is written. */
const char *toy_options(void);

#endif
