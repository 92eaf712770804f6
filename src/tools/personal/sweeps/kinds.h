/* What takes can be made into. Each of these reads the table, and writes the output. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_KINDS_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_KINDS_H

#include "tools/personal/sweeps/take_list.h"

bool sweeps_make_hrtf(take_list *list);
bool sweeps_make_room(take_list *list);
bool sweeps_make_headphones(take_list *list);
bool sweeps_make_ring(take_list *list);

#endif
