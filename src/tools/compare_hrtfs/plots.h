/* The plots of a comparison of HRTF sets. */
#ifndef PINNA_TOOLS_COMPARE_HRTFS_PLOTS_H
#define PINNA_TOOLS_COMPARE_HRTFS_PLOTS_H

#include "report/page.h"
#include "tools/compare_hrtfs/pair.h"

/* Maps of the spectral and ITD differences, unless the sets share little of the sphere. */
void hrtf_pair_plot_sphere(const hrtf_pair *pair, pinna_report *draft);

void hrtf_pair_plot_bands(const hrtf_pair *pair, pinna_report *draft);

/* A section for the horizon and one for the median plane, where both sets cover them. */
void hrtf_pair_plot_circles(const hrtf_pair *pair, pinna_report *draft);

#endif
