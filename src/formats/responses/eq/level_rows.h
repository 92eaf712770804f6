/* The rows of a measuring program's text export. */
#ifndef PINNA_FORMATS_RESPONSES_EQ_LEVEL_ROWS_H
#define PINNA_FORMATS_RESPONSES_EQ_LEVEL_ROWS_H

#include "formats/responses/eq/curve.h"

typedef struct level_rows {
    eq_points points; /* a level that the program had no figure for is NaN */
    bool has_phase;   /* there is a third column, which is not used */
} level_rows;

/* The first two numbers of each row are the frequency and the level. */
bool level_rows_parse(level_rows *out, const char *utf8, arena *pool, diag *log);

#endif
