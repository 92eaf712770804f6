/* A plausibility test's JSON and CSV. */
#ifndef PINNA_TOOLS_LISTEN_PLAUSIBILITY_FIGURES_H
#define PINNA_TOOLS_LISTEN_PLAUSIBILITY_FIGURES_H

#include "tools/listen/plausibility.h"

void plausibility_set_figures(const plausibility_result *result, pinna_report *draft);
void plausibility_write_csv(const plausibility_result *result, pinna_report *draft);

#endif
