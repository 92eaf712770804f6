/* From the recording round the head to the responses of distant sources. */
#ifndef PINNA_TOOLS_SIMULATE_SOLVER_FAR_FIELD_H
#define PINNA_TOOLS_SIMULATE_SOLVER_FAR_FIELD_H

#include "hrtf/set.h"
#include "tools/simulate/solver/recorder.h"

/* The memory that far_field_fill() takes. */
double far_field_bytes(const wave_plan *plan);

/* Fills a set's responses, each over that at the head's centre in free air. The set has its
 * directions, and the plan's rate and taps. False when memory runs out. */
bool far_field_fill(hrtf_set *set, const recorder *recording, const kernels *cpu, workers *team);

#endif
