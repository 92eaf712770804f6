#include "hrtf/sphere.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/fft.h"

enum { RATE_HZ = 48000, TAPS = 256, ONSET_TAPS = 48, RINGS = 61, RING_POINTS = 16 };

/* With `squared`, each order's strength is taken as a power. */
static double complex series(double ka, double cosine, bool squared) {
    /* Spherical Hankel functions of the second kind, whose upward recurrence is stable. */
    double complex before = cexp(-I * ka) / ka, hankel = I * before, phase = -I, sum = 0;
    double legendre_before = 0, legendre_now = 1;
    for (int n = 0; n < ka + 4 * cbrt(ka) + 8; n++) {
        double complex slope = before - (n + 1) / ka * hankel;
        sum += (2 * n + 1) * legendre_now * (squared ? 1 : phase * conj(slope)) /
               creal(slope * conj(slope));
        double complex next = (2 * n + 1) / ka * hankel - before;
        before = hankel;
        hankel = next;
        double legendre_next =
            ((2 * n + 1) * cosine * legendre_now - n * legendre_before) / (n + 1);
        legendre_before = legendre_now;
        legendre_now = legendre_next;
        phase *= I;
    }
    return sum;
}

double complex sphere_pressure(double ka, double cosine) {
    return series(ka, cosine, false) / (ka * ka);
}

double sphere_coherence(double ka, double cosine) {
    return creal(series(ka, cosine, true)) / creal(series(ka, 1, true));
}

static void response_at(const fft *plan, double radius_m, double cosine, float *taps) {
    float spectrum[TAPS];
    for (size_t bin = 0; bin < plan->bins; bin++) {
        double radians_s = 2 * PI * fft_bin_hz(plan, bin, RATE_HZ);
        double complex value = sphere_pressure(radians_s * radius_m / SPEED_OF_SOUND_M_S, cosine) *
                               cexp(-I * radians_s * ONSET_TAPS / RATE_HZ) / (double)plan->bins;
        spectrum[bin] = (float)creal(value);
        spectrum[plan->bins + bin] = (float)cimag(value);
    }
    fft_to_slots(plan, spectrum, taps);
    fft_inverse(plan, taps);
}

/* Only the angle from the ear matters, so the directions lie on rings round the ears' axis. */
bool sphere_make_set(hrtf_set *set, double radius_m, diag *log) {
    fft plan;
    if (!hrtf_set_init(set, RATE_HZ, (RINGS - 2) * RING_POINTS + 2, TAPS, log))
        return false;
    float *rings = ARENA_NEW(&set->pool, float, (size_t)RINGS *TAPS);
    if (!fft_init(&plan, &set->pool, &kernels_plain, TAPS))
        return FAIL_MEMORY(log);
    for (size_t ring = 0; ring < RINGS; ring++)
        response_at(&plan, radius_m, cos(PI * (double)ring / (RINGS - 1)), rings + ring * TAPS);
    size_t index = 0;
    for (size_t ring = 0; ring < RINGS; ring++) {
        float from_left = PI_F * (float)ring / (RINGS - 1);
        for (size_t point = 0; point < (ring % (RINGS - 1) ? RING_POINTS : 1); point++, index++) {
            float round = 2 * PI_F * (float)point / RING_POINTS;
            set->directions[index] = (vec3){-cosf(from_left), sinf(from_left) * cosf(round),
                                            sinf(from_left) * sinf(round)};
            memcpy(hrtf_set_response(set, index, 0), rings + ring * TAPS, sizeof(float[TAPS]));
            memcpy(hrtf_set_response(set, index, 1), rings + (RINGS - 1 - ring) * TAPS,
                   sizeof(float[TAPS]));
        }
    }
    return true;
}
