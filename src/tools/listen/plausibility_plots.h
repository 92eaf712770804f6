/* A plausibility test's plots. */
#ifndef PINNA_TOOLS_LISTEN_PLAUSIBILITY_PLOTS_H
#define PINNA_TOOLS_LISTEN_PLAUSIBILITY_PLOTS_H

#include "tools/listen/plausibility.h"

/* Each listener's sensitivity and bias, beside their group's. `pool` tells if memory ran out. */
void plausibility_plot(const plausibility_result *result, arena *pool, pinna_report *draft);

#endif
