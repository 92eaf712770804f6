/* The delay between two renders of the same material. */
#ifndef PINNA_ANALYSIS_ALIGN_H
#define PINNA_ANALYSIS_ALIGN_H

#include "io/stereo_input.h"

/* Finds how many frames later `b` is than `a`, however large that is, in constant memory. Both
 * are read at one rate. It always gives an answer: whether the two are related is judged after. */
bool align_find(stereo_input *a, stereo_input *b, int64_t *offset_frames, bool *inverted,
                diag *log);

#endif
