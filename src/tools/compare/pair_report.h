/* One pair of a comparison: its figures, and its part of the report. */
#ifndef PINNA_TOOLS_COMPARE_PAIR_REPORT_H
#define PINNA_TOOLS_COMPARE_PAIR_REPORT_H

#include "tools/compare/compare.h"

void pair_report_set_figures(const compared_pair *pair, pinna_report *draft, json_t *object);

/* The verdict and the headlines. */
void pair_report_add_answer(const compared_pair *pair, pinna_report *draft, page_forms forms);

void pair_report_add_details(const compared_pair *pair, pinna_report *draft, page_forms forms);

#endif
