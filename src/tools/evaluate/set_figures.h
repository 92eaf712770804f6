/* An evaluation against HRTF sets as JSON and CSV. */
#ifndef PINNA_TOOLS_EVALUATE_SET_FIGURES_H
#define PINNA_TOOLS_EVALUATE_SET_FIGURES_H

#include "tools/evaluate/set.h"
#include "tools/predict/report.h"

/* `predicted` is of all the sets. */
void set_figures_write(const set_evaluation *results, size_t count,
                       const prediction_summary *predicted, pinna_report *draft);

#endif
