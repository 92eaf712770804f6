/* The half of pinna_compare() that takes HRTF sets in place of recordings. */
#ifndef PINNA_TOOLS_COMPARE_HRTFS_COMPARE_HRTFS_H
#define PINNA_TOOLS_COMPARE_HRTFS_COMPARE_HRTFS_H

#include "report/page.h"

/* Whether any path of these pairs names an HRTF. */
bool compare_hrtfs_is_meant(const char *const *paths, size_t pairs);

/* A page_filler. */
bool compare_hrtfs_fill(const char *const *paths, size_t pairs, const pinna_settings *settings,
                        pinna_report *draft, diag *log);

#endif
