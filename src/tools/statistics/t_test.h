/* Student's t tests, and Holm's correction for making several. */
#ifndef PINNA_TOOLS_STATISTICS_T_TEST_H
#define PINNA_TOOLS_STATISTICS_T_TEST_H

#include <stddef.h>

/* Values that are too few, or do not vary, give nothing to test a difference against. Then `t` and
 * both p values are NaN. */
typedef struct t_test {
    double difference;
    double t;
    double freedom;
    double p;       /* two-sided */
    double p_below; /* one-sided: small if the difference is under 0 */
} t_test;

/* The mean less `expected`. A paired test is this on the pairs' differences. */
t_test t_test_of_mean(const double *values, size_t count, double expected);

/* The first group's mean less the second's, with their variance pooled. */
t_test t_test_of_groups(const double *first, size_t first_count, const double *second,
                        size_t second_count);

/* Writes p values that hold for the family of tests as a whole, in the same order. A NaN is no
 * test, and stays NaN. The arrays must not overlap. */
void holm_correct(const double *p, size_t count, double *corrected);

#endif
