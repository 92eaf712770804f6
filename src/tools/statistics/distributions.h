/* The standard normal distribution and Student's t. A NaN argument gives NaN. */
#ifndef PINNA_TOOLS_STATISTICS_DISTRIBUTIONS_H
#define PINNA_TOOLS_STATISTICS_DISTRIBUTIONS_H

/* The probability of a value below `z`. */
double normal_cdf(double z);

/* Its inverse, which is infinite at 0 and 1. */
double normal_quantile(double probability);

/* The same for t. The degrees of freedom are above 0, and need not be whole. */
double student_cdf(double t, double freedom);
double student_quantile(double probability, double freedom);

#endif
