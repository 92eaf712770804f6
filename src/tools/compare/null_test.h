/* What is left when one render is taken from another. */
#ifndef PINNA_TOOLS_COMPARE_NULL_TEST_H
#define PINNA_TOOLS_COMPARE_NULL_TEST_H

#include "tools/measure/pairing.h"

enum { NULL_MOST_STEPS = 600 };

/* Times are A's. Levels are at A's gain, and are -INFINITY where there is nothing. */
typedef struct null_test {
    double gain; /* of B over A, which is taken out */

    double start_s;
    double end_s;
    double step_s;
    size_t steps;
    double a_dbfs[NULL_MOST_STEPS]; /* RMS over both ears */
    double residue_dbfs[NULL_MOST_STEPS];

    double depth_db; /* the whole residue against the whole of A */
    double peak_dbfs;
    double peak_s;

    /* The steps whose residue is more than rounding and dither leave. */
    size_t sounding_steps;
    size_t differing_steps;
    double first_difference_s;
    double last_difference_s;
} null_test;

/* Takes out the delay, the order of the ears and the polarity that the pairing found. */
bool null_test_run(null_test *out, stereo_input *a, stereo_input *b, const pairing *paired,
                   diag *log);

#endif
