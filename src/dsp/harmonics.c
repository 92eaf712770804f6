#include "dsp/harmonics.h"

#include "base/numeric.h"

void harmonics_at(vec3 direction, int order, float *out) {
    double azimuth = atan2(-(double)direction.x, direction.y), z = direction.z;
    double flat = hypot((double)direction.x, direction.y), diagonal = 1;
    for (int m = 0; m <= order; m++) {
        /* The recurrences of the Schmidt semi-normalised functions, which need no factorials. */
        if (m > 0)
            diagonal *= flat * (m > 1 ? sqrt((2.0 * m - 1) / (2.0 * m)) : 1);
        double before = 0, value = diagonal;
        for (int n = m; n <= order; n++) {
            out[n * n + n - m] = (float)(value * sin(m * azimuth));
            out[n * n + n + m] = (float)(value * cos(m * azimuth));
            double next = ((2 * n + 1) * z * value - sqrt(n * n - m * m) * before) /
                          sqrt((n + 1) * (n + 1) - m * m);
            before = value;
            value = next;
        }
    }
}

/* The Legendre polynomial P_n(x) and its derivative, for |x| < 1. */
static double legendre(int n, double x, double *slope) {
    double before = 0, value = 1;
    for (int k = 0; k < n; k++) {
        double next = ((2 * k + 1) * x * value - k * before) / (k + 1);
        before = value;
        value = next;
    }
    *slope = n * (x * value - before) / (x * x - 1);
    return value;
}

double gauss_legendre_node(int count, int index, double *weight) {
    double x = cos(PI * (index + 0.75) / (count + 0.5)), slope = 1;
    for (int step = 0; step < 8; step++) {
        double value = legendre(count, x, &slope);
        x -= value / slope;
    }
    *weight = 2 / ((1 - x * x) * slope * slope);
    return x;
}
