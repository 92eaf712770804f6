/* The figures, tables and plots of a comparison of HRTF sets. */
#ifndef PINNA_TOOLS_COMPARE_HRTFS_REPORT_H
#define PINNA_TOOLS_COMPARE_HRTFS_REPORT_H

#include "report/report.h"
#include "tools/compare_hrtfs/pair.h"

/* The caller ends the page. */
void hrtf_pairs_report(const hrtf_pair *pairs, size_t count, pinna_report *draft);

#endif
