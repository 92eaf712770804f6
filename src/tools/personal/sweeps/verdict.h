/* Whether one channel of a take is fit for use. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_VERDICT_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_VERDICT_H

#include "tools/personal/sweeps/residual.h"

/* Fails if it holds no response, and otherwise warns of its gravest fault. `name` starts a
 * sentence. */
bool verdict_give(const cut_take *cut, const char *name, diag *log);

#endif
