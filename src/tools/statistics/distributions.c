/* The normal distribution is C's erfc(). Student's t is a regularised incomplete beta function: the
 * probability of both tails is I(x; f/2, 1/2) at x = f / (f + t^2), for f degrees of freedom. That
 * is summed as a continued fraction (Abramowitz and Stegun, 26.7.1 and 26.5.8) by Lentz's method.
 *
 * Quantiles are found by bisection. It is slow beside a fitted formula, but it is as exact as the
 * distribution itself, and an analysis needs only a few. */
#include "tools/statistics/distributions.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "base/numeric.h"

enum { MOST_FRACTION_TERMS = 2000, BISECTIONS = 64 };

/* tgamma() overflows at 171. */
#define LARGEST_GAMMA_ARGUMENT 100.0

double normal_cdf(double z) {
    return erfc(-z / sqrt(2)) / 2;
}

/* The beta function B(a, 1/2). It avoids lgamma(), which writes to a global variable. */
static double beta_with_half(double a) {
    if (a < LARGEST_GAMMA_ARGUMENT)
        return sqrt(PI) * tgamma(a) / tgamma(a + 0.5);

    /* Stirling's series for the ratio of the two gammas. */
    double correction = 1 / (8 * a) - 1 / (192 * pow(a, 3)) + 1 / (640 * pow(a, 5));
    return sqrt(PI / a) * exp(correction);
}

/* The numerator of the fraction's term number `index`, from 1. */
static double fraction_term(int index, double x, double a, double b) {
    double m = floor(index / 2.0);
    if (index % 2 == 0)
        return m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
    return -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
}

static double away_from_zero(double value) {
    return fabs(value) < DBL_MIN ? DBL_MIN : value;
}

/* 1 + d1 / (1 + d2 / (1 + ...)), which converges quickly while x < (a + 1) / (a + b + 2). */
static double beta_fraction(double x, double a, double b) {
    double value = 1;
    double numerator_ratio = 1;
    double denominator_ratio = 0;

    for (int index = 1; index <= MOST_FRACTION_TERMS; index++) {
        double term = fraction_term(index, x, a, b);
        numerator_ratio = away_from_zero(1 + term / numerator_ratio);
        denominator_ratio = 1 / away_from_zero(1 + term * denominator_ratio);

        double step = numerator_ratio * denominator_ratio;
        value *= step;
        if (fabs(step - 1) <= DBL_EPSILON)
            break;
    }
    return value;
}

/* The probability of a value further from 0 than `t`, on either side. */
static double student_tails(double t, double freedom) {
    double ratio = t * t / freedom;
    if (isinf(ratio))
        return 0;

    double a = freedom / 2;
    double x = 1 / (1 + ratio);
    double rest = ratio / (1 + ratio); /* 1 - x, with all its digits */
    double front = exp(-a * log1p(ratio)) * sqrt(rest) / beta_with_half(a);

    /* Near the centre it is the mirrored fraction that converges. */
    if (x < (a + 1) / (a + 2.5))
        return front / (a * beta_fraction(x, a, 0.5));
    return 1 - front / (0.5 * beta_fraction(rest, 0.5, a));
}

double student_cdf(double t, double freedom) {
    if (isnan(t) || !(freedom > 0))
        return NAN;
    if (isinf(freedom))
        return normal_cdf(t);

    double tail = student_tails(t, freedom) / 2;
    return t < 0 ? tail : 1 - tail;
}

/* The positive t that has the probability `tail` beyond it. */
static double critical_value(double tail, double freedom) {
    double low = 0;
    double high = 1;
    while (student_cdf(-high, freedom) > tail) {
        low = high;
        high *= 2;
    }

    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (student_cdf(-middle, freedom) > tail)
            low = middle;
        else
            high = middle;
    }
    return high;
}

double student_quantile(double probability, double freedom) {
    bool is_possible = probability >= 0 && probability <= 1 && freedom > 0;
    if (!is_possible)
        return NAN;
    if (probability == 0.5)
        return 0;

    double tail = MIN(probability, 1 - probability);
    double distance = tail > 0 ? critical_value(tail, freedom) : INFINITY;
    return probability < 0.5 ? -distance : distance;
}

/* The normal distribution is t with infinite degrees of freedom. */
double normal_quantile(double probability) {
    return student_quantile(probability, INFINITY);
}
