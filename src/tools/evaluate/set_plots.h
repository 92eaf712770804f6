/* The plots of an evaluation against HRTF sets. */
#ifndef PINNA_TOOLS_EVALUATE_SET_PLOTS_H
#define PINNA_TOOLS_EVALUATE_SET_PLOTS_H

#include "report/page.h"
#include "tools/evaluate/intervals.h"

/* The distortion and the ILD error in each band, with their intervals. */
void set_plot_bands(const mean_errors *mean, pinna_report *draft);

/* The mean over the sets. */
void set_plot_thirds(const set_evaluation *results, size_t count, pinna_report *draft);

/* One set's errors round the horizon and the median plane. */
void set_plot_directions(const set_evaluation *result, pinna_report *draft);

#endif
