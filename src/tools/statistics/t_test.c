#include "tools/statistics/t_test.h"

#include <math.h>

#include "tools/statistics/distributions.h"
#include "tools/statistics/sample.h"

static t_test test_difference(double difference, double standard_error, double freedom) {
    double t = standard_error > 0 ? difference / standard_error : NAN;
    return (t_test){.difference = difference,
                    .t = t,
                    .freedom = fmax(freedom, 0),
                    .p = 2 * student_cdf(-fabs(t), freedom),
                    .p_below = student_cdf(t, freedom)};
}

t_test t_test_of_mean(const double *values, size_t count, double expected) {
    if (count == 0)
        return test_difference(NAN, NAN, 0);

    double difference = sample_mean(values, count) - expected;
    double standard_error = sqrt(sample_variance(values, count) / (double)count);
    return test_difference(difference, standard_error, (double)count - 1);
}

static double squares_about_mean(const double *values, size_t count) {
    if (count < 2)
        return 0;
    return sample_variance(values, count) * (double)(count - 1);
}

t_test t_test_of_groups(const double *first, size_t first_count, const double *second,
                        size_t second_count) {
    double difference = sample_mean(first, first_count) - sample_mean(second, second_count);
    double freedom = (double)(first_count + second_count) - 2;
    if (isnan(difference) || freedom < 1)
        return test_difference(difference, NAN, 0);

    double squares =
        squares_about_mean(first, first_count) + squares_about_mean(second, second_count);
    double weight = 1 / (double)first_count + 1 / (double)second_count;
    return test_difference(difference, sqrt(squares / freedom * weight), freedom);
}

/* Holm (1979): each p is multiplied by the number of those that are no smaller. Then none may lie
 * under the corrected value of a smaller one. */
void holm_correct(const double *p, size_t count, double *corrected) {
    for (size_t i = 0; i < count; i++)
        corrected[i] = p[i];

    for (size_t i = 0; i < count; i++) {
        size_t no_smaller = 0;
        for (size_t other = 0; other < count; other++)
            no_smaller += p[other] >= p[i];

        double least = fmin(p[i] * (double)no_smaller, 1);
        for (size_t other = 0; other < count; other++)
            if (p[other] >= p[i])
                corrected[other] = fmax(corrected[other], least);
    }
}
