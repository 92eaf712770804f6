/* A SAQI test's plots. */
#ifndef PINNA_TOOLS_LISTEN_SAQI_PLOTS_H
#define PINNA_TOOLS_LISTEN_SAQI_PLOTS_H

#include "tools/listen/saqi.h"

/* The medians that differ from 0, with their number in each row and column. */
void saqi_plot_grid(const answer_set *answers, const saqi_result *result, pinna_report *draft);

/* One quality's medians and intervals. */
void saqi_plot_quality(const answer_set *answers, const saqi_result *result,
                       const saqi_quality *quality, pinna_report *draft);

void saqi_plot_correlations(const answer_set *answers, const saqi_result *result,
                            pinna_report *draft);

#endif
