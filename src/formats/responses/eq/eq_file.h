/* Whatever people have for their headphones. A ready-made filter is an impulse response, Equalizer
 * APO's commands, or a table of gains. A measurement is a SOFA file, or a table of levels. */
#ifndef PINNA_FORMATS_RESPONSES_EQ_EQ_FILE_H
#define PINNA_FORMATS_RESPONSES_EQ_EQ_FILE_H

#include "base/diag.h"
#include "hrtf/headphones.h"

typedef enum eq_file_kind { EQ_FILE_FILTER, EQ_FILE_GAINS, EQ_FILE_MEASUREMENT } eq_file_kind;

typedef struct eq_file {
    eq_file_kind kind;
    headphone_eq filter;               /* unless it is a measurement; it lives in the pool */
    headphone_measurement measurement; /* if it is one, or may be */
    bool may_be_measurement; /* a table that is taken for gains only since nothing says otherwise */
} eq_file;

bool eq_file_load(eq_file *out, const char *path, int rate_hz, arena *pool, diag *log);

#endif
