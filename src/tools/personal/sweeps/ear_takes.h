/* Going through takes that were recorded at the ears, with one in memory at a time. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_EAR_TAKES_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_EAR_TAKES_H

#include "tools/personal/sweeps/cutter.h"

typedef struct ear_take_visitor {
    bool (*visit)(void *context, size_t take, whole_take *whole);
    void *context;
    bool may_be_mono;
} ear_take_visitor;

/* Opens each row's take, and visits it while the log names its file. Stops at the first failure. */
bool ear_takes_visit(take_list *list, ear_take_visitor visitor);

/* Which channel of a stereo take an ear is, and what it is called. The left ear is 0. */
take_channel ear_takes_channel(size_t ear);

#endif
