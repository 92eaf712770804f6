/* A comparison of HRTF sets as JSON and CSV. */
#ifndef PINNA_TOOLS_COMPARE_HRTFS_FIGURES_H
#define PINNA_TOOLS_COMPARE_HRTFS_FIGURES_H

#include "report/page.h"
#include "tools/compare_hrtfs/pair.h"

/* The JSON and the CSV have the same columns under the same names. */
typedef enum direction_column {
    COLUMN_AZIMUTH,
    COLUMN_ELEVATION,
    COLUMN_RMS,
    COLUMN_DIRECTIONAL,
    COLUMN_ITD,
    COLUMN_ILD,
    COLUMN_A_ITD,
    COLUMN_B_ITD,
    COLUMN_A_ILD,
    COLUMN_B_ILD,
    DIRECTION_COLUMNS
} direction_column;

double direction_column_value(const direction_difference *row, size_t column);

void hrtf_pair_set_figures(const hrtf_pair *pair, pinna_report *draft, json_t *object);

/* A row for each direction of each pair. */
void hrtf_pairs_write_csv(const hrtf_pair *pairs, size_t count, pinna_report *draft);

#endif
