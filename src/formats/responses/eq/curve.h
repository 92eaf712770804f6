/* Curves of gain over frequency. */
#ifndef PINNA_FORMATS_RESPONSES_EQ_CURVE_H
#define PINNA_FORMATS_RESPONSES_EQ_CURVE_H

#include "base/diag.h"
#include "dsp/eq.h"
#include "formats/tables/csv.h"

#define EQ_LARGEST_BOOST_DB 40.0
#define EQ_HIGHEST_HZ 1e6

/* The headings that can only be a correction's. */
#define EQ_CORRECTION_NAMES "equalization|equalisation|gain|correction|eq"

extern const csv_column EQ_FREQUENCY_COLUMN;

typedef struct eq_points {
    double *values; /* [count][Hz, dB] */
    size_t count;
    const size_t *lines; /* of each point; NULL if all are on `line` */
    size_t line;
} eq_points;

/* Sorts them by frequency. Fails if one has two levels, or if they cannot be in hertz. */
bool eq_points_sort(const eq_points *points, diag *log);

/* Sorts and checks the points, and adds them as a curve. The recipe points to their values. */
bool eq_add_curve(eq_recipe *recipe, unsigned ears, const eq_points *points, diag *log);

/* Adds a table of frequency and gain, as a curve for both ears. */
bool eq_table_parse(eq_recipe *recipe, const char *utf8, arena *pool, diag *log);

#endif
