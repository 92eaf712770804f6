#include "dsp/eq.h"

#include <complex.h>

#include "base/numeric.h"
#include "dsp/fft.h"

#define SHORTEST_S 0.3 /* enough to resolve a curve at 20 Hz */
#define LONGEST_S 5.0
#define NEGLIGIBLE_ENERGY 1e-10
#define RING_NEPERS 12.0

typedef struct section {
    double b[3], a[3], rate_hz;
} section;

static section section_of(const eq_band *band, double rate_hz) {
    /* A band that the audio's rate cannot hold is taken at a higher one, for its skirt. */
    while (band->hz > 0.499 * rate_hz)
        rate_hz *= 2;
    double size = pow(10, band->gain_db / 40), w = 2 * PI * band->hz / rate_hz, c = cos(w);
    double a = sin(w) * (band->q > 0 ? 0.5 / band->q
                                     : sinh(fmin(log(2) / 2 * band->octaves * w / sin(w), 20)));
    double k = 2 * sqrt(size) * a, s = band->shape == EQ_LOW_SHELF ? 1 : -1;
    double p = size + 1, m = s * (size - 1);
    switch (band->shape) {
    case EQ_PEAK:
        return (section){
            {1 + a * size, -2 * c, 1 - a * size}, {1 + a / size, -2 * c, 1 - a / size}, rate_hz};
    case EQ_LOW_PASS:
        return (section){{(1 - c) / 2, 1 - c, (1 - c) / 2}, {1 + a, -2 * c, 1 - a}, rate_hz};
    case EQ_HIGH_PASS:
        return (section){{(1 + c) / 2, -1 - c, (1 + c) / 2}, {1 + a, -2 * c, 1 - a}, rate_hz};
    case EQ_BAND_PASS: return (section){{a, 0, -a}, {1 + a, -2 * c, 1 - a}, rate_hz};
    case EQ_NOTCH: return (section){{1, -2 * c, 1}, {1 + a, -2 * c, 1 - a}, rate_hz};
    case EQ_ALL_PASS: return (section){{1 - a, -2 * c, 1 + a}, {1 + a, -2 * c, 1 - a}, rate_hz};
    default:
        return (section){{size * (p - m * c + k), 2 * size * (m - p * c), size * (p - m * c - k)},
                         {p + m * c + k, -2 * (m + p * c), p + m * c - k},
                         rate_hz};
    }
}

static double ring_s(const section *one) {
    double half = one->a[1] / one->a[0] / 2, product = one->a[2] / one->a[0];
    double radius =
        half * half < product ? sqrt(product) : fabs(half) + sqrt(half * half - product);
    return RING_NEPERS / fmax(1 - radius, 1e-12) / one->rate_hz;
}

static void multiply_by_curve(const eq_curve *curve, const fft *plan, int rate_hz, float *levels) {
    const double *point = curve->points, *last = point + 2 * (curve->count - 1);
    for (size_t bin = 0; bin < plan->bins; bin++) {
        double hz = fft_bin_hz(plan, bin, rate_hz), db = 0;
        while (point < last && point[2] < hz)
            point += 2;
        if (point < last && hz > point[0])
            db = (point[3] - point[1]) * log(hz / point[0]) / log(point[2] / point[0]);
        levels[bin] *= (float)gain_of_db(point[1] + db);
    }
}

static void multiply_by_section(const section *one, const fft *plan, int rate_hz, float *spectrum) {
    double complex z = cexp(-2 * PI * I * fft_bin_hz(plan, 0, rate_hz) / one->rate_hz),
                   step = z * z;
    for (float *re = spectrum, *im = re + plan->bins; re < spectrum + plan->bins;
         re++, im++, z *= step) {
        double complex below = one->a[0] + z * (one->a[1] + z * one->a[2]);
        double complex value = (*re + I * *im) * (one->b[0] + z * (one->b[1] + z * one->b[2])) *
                               conj(below) / creal(below * conj(below));
        *re = (float)creal(value);
        *im = (float)cimag(value);
    }
}

static void multiply_by_bands(const eq_recipe *recipe, size_t ear, bool from_higher_rate,
                              const fft *plan, int rate_hz, float *spectrum) {
    for (size_t i = 0; i < recipe->band_count; i++) {
        section one = section_of(&recipe->bands[i], rate_hz);
        if (recipe->bands[i].ears >> ear & 1 && (one.rate_hz > rate_hz) == from_higher_rate)
            multiply_by_section(&one, plan, rate_hz, spectrum);
    }
}

/* Returns the taps that matter. */
static size_t design_ear(const eq_recipe *recipe, size_t ear, const fft *plan, int rate_hz,
                         float *work, float *taps) {
    float gain = (float)gain_of_db(recipe->gain_db[ear]) / (float)plan->bins;
    for (size_t bin = 0; bin < plan->bins; bin++) {
        work[bin] = 1;
        work[plan->bins + bin] = 0;
    }
    for (size_t i = 0; i < recipe->curve_count; i++)
        if (recipe->curves[i].ears >> ear & 1)
            multiply_by_curve(&recipe->curves[i], plan, rate_hz, work);
    /* A band from a higher rate has no phase that is right at this one, so it counts as a curve. */
    multiply_by_bands(recipe, ear, true, plan, rate_hz, work);
    for (size_t bin = 0; bin < plan->bins; bin++)
        work[bin] = hypotf(work[bin], work[plan->bins + bin]);
    fft_minimum_phase(plan, work, work + plan->bins, taps);
    plan->cpu->from_polar(work, plan->bins);
    multiply_by_bands(recipe, ear, false, plan, rate_hz, work);
    fft_to_slots(plan, work, taps);
    fft_inverse(plan, taps);
    /* The last eighth holds only what rings before the start. */
    size_t count = plan->size - plan->size / 8;
    double whole = 0, rest = 0;
    for (size_t i = 0; i < count; i++) {
        taps[i] *= gain;
        whole += (double)taps[i] * taps[i];
    }
    while (count > 1 &&
           (rest += (double)taps[count - 1] * taps[count - 1]) <= NEGLIGIBLE_ENERGY * whole)
        count--;
    return count;
}

bool eq_design(filter_pair *out, arena *pool, const eq_recipe *recipe, int rate_hz) {
    double length_s = SHORTEST_S;
    for (size_t i = 0; i < recipe->band_count; i++) {
        section one = section_of(&recipe->bands[i], rate_hz);
        length_s = fmax(length_s, fmin(ring_s(&one), LONGEST_S));
    }
    size_t size = power_of_two_from((size_t)(length_s * rate_hz));
    arena scratch = {0};
    fft plan;
    float *work = ARENA_NEW(&scratch, float, size), *taps = ARENA_NEW(pool, float, 2 * size);
    bool ready = taps && fft_init(&plan, &scratch, kernels_find("auto"), size);
    *out = (filter_pair){0};
    for (size_t ear = 0; ready && ear < 2; ear++) {
        size_t count = design_ear(recipe, ear, &plan, rate_hz, work, taps + ear * size);
        out->ears[ear] = taps + ear * size;
        out->taps = MAX(out->taps, count);
    }
    arena_free(&scratch);
    return ready;
}
