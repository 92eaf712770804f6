/* A MUSHRA test's plots: means, with their intervals. */
#ifndef PINNA_TOOLS_LISTEN_MUSHRA_PLOTS_H
#define PINNA_TOOLS_LISTEN_MUSHRA_PLOTS_H

#include "tools/listen/mushra.h"

void mushra_plot_overall(const mushra_result *result, pinna_report *draft);
void mushra_plot_items(const answer_set *answers, const mushra_result *result, pinna_report *draft);

#endif
