/* The reference of a room, a ring or headphones: a take of the equipment alone. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_REFERENCE_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_REFERENCE_H

#include "tools/personal/sweeps/cutter.h"

/* If the settings name one, gives the cutter the filters that take its colour out. It has one
 * channel, or one for each of the `microphones`. */
bool reference_load(response_cutter *cutter, size_t microphones);

#endif
