#include "hrtf/decoder.h"

#include <complex.h>

#include "base/numeric.h"
#include "hrtf/virtual_array.h"

#define PRE_RING_S 0.0015 /* a filter with a free phase rings before its peak */
#define SHORTEST_S 0.01
#define MAGNITUDES_FROM_HZ 1500.0
#define HZ_PER_ORDER 600.0
enum { RINGS = 24, POINTS = 2 * RINGS * RINGS, REFINEMENTS = 2 };

typedef struct designer {
    decoder_kind kind;
    size_t channels, first_free_bin;
    fft plan;
    harmonics_grid sphere, array;
    const float *harmonics[HARMONICS_MOST]; /* each over the sphere's points */
    float *wanted, *at_array;               /* [bins][real, imaginary][points] */
    float *series;                          /* [channels][size], in rising frequency */
    float *work;                            /* [2][size] */
    float target[2 * POINTS], coefficients[2][HARMONICS_MOST];
} designer;

size_t decoder_lead_frames(const hrtf_table *table, int rate_hz) {
    return table->shaper.lead_frames + (size_t)(PRE_RING_S * rate_hz);
}

/* One ear's spectra, turned so that each bin's values lie together. */
static void gather(designer *self, const filter_set *set, size_t ear, size_t lead, float *out) {
    size_t bins = self->plan.bins;
    for (size_t point = 0; point < set->count; point++) {
        float *natural = self->work + self->plan.size;
        filter_set_spectrum(set, point, ear, lead - set->lead_frames, &self->plan, self->work);
        fft_to_bins(&self->plan, self->work, natural);
        for (size_t bin = 0; bin < bins; bin++) {
            out[2 * bin * set->count + point] = natural[bin];
            out[(2 * bin + 1) * set->count + point] = natural[bins + bin];
        }
    }
}

static void project(designer *self, const harmonics_grid *grid, const float *values) {
    for (size_t part = 0; part < 2; part++)
        self->plan.cpu->mix(self->coefficients[part], grid->projectors, values + part * grid->count,
                            grid->count, round_up_to(self->channels, KERNEL_WIDEST));
}

static float mean_power(const designer *self, const float *values) {
    float power = 1e-30F;
    for (size_t i = 0, j = POINTS; i < POINTS; i++, j++)
        power += self->sphere.areas[i] * (values[i] * values[i] + values[j] * values[j]);
    return power;
}

/* Aims at the wanted magnitudes with the phases that the series gives now, plus `turn`. An error is
 * heard in dB, so quiet directions pull harder: up to twice, beyond which it would diverge. */
static void fit_magnitudes(designer *self, const float *wanted, float mean, float complex turn) {
    float *re = self->target, *im = re + POINTS, c = crealf(turn), s = cimagf(turn);
    for (size_t part = 0; part < 2; part++)
        self->plan.cpu->mix(re + part * POINTS, self->harmonics, self->coefficients[part],
                            self->channels, POINTS);
    for (size_t i = 0; i < POINTS; i++) {
        float power = wanted[i] * wanted[i] + wanted[POINTS + i] * wanted[POINTS + i];
        float gain = lerpf(1, sqrtf(power / (re[i] * re[i] + im[i] * im[i] + 1e-30F)),
                           2 * mean / (mean + power));
        float turned = gain * (re[i] * c - im[i] * s);
        im[i] = gain * (re[i] * s + im[i] * c);
        re[i] = turned;
    }
    project(self, &self->sphere, self->target);
}

/* How the phase moves from the bin before, on average. Carrying that on keeps the treble in time
 * with the bass. */
static float complex mean_turn(const designer *self, const float *now) {
    const float *before = now - (size_t)2 * POINTS;
    float re = 1e-30F, im = 0;
    for (size_t i = 0, j = POINTS; i < POINTS; i++, j++) {
        re += self->sphere.areas[i] * (now[i] * before[i] + now[j] * before[j]);
        im += self->sphere.areas[i] * (now[j] * before[i] - now[i] * before[j]);
    }
    return (re + I * im) / hypotf(re, im);
}

/* The gain that gives a diffuse field the power that it has through the HRTF. */
static float diffuse_gain(const designer *self, float power) {
    float got = 1e-30F;
    for (size_t acn = 0; acn < self->channels; acn++)
        got += (self->coefficients[0][acn] * self->coefficients[0][acn] +
                self->coefficients[1][acn] * self->coefficients[1][acn]) /
               (float)(2 * harmonics_order_of(acn) + 1);
    return sqrtf(power / got);
}

static void fit_bin(designer *self, size_t bin) {
    const float *wanted = self->wanted + 2 * bin * POINTS;
    float power = mean_power(self, wanted);
    if (self->kind == DECODER_SPEAKERS)
        project(self, &self->array, self->at_array + 2 * bin * self->array.count);
    else if (self->kind == DECODER_LS || bin < self->first_free_bin)
        project(self, &self->sphere, wanted);
    else
        for (int round = 0; round < REFINEMENTS; round++)
            fit_magnitudes(self, wanted, power, round ? 1 : mean_turn(self, wanted));
    float gain = self->kind == DECODER_LS ? 1 : diffuse_gain(self, power);
    for (size_t acn = 0; acn < self->channels; acn++)
        for (size_t part = 0; part < 2; part++)
            self->series[(2 * acn + part) * self->plan.bins + bin] =
                gain * self->coefficients[part][acn];
}

static void write_filters(designer *self, filter_set *out, size_t ear) {
    size_t size = self->plan.size;
    for (size_t i = 0; i < size; i++)
        self->work[i] = smoothstepf(((float)i + 0.5F) * 3 / (float)out->lead_frames) *
                        smoothstepf(((float)(size - i) - 0.5F) * 8 / (float)size) /
                        (float)self->plan.bins;
    for (size_t acn = 0; acn < self->channels; acn++) {
        float *taps = filter_set_response(out, acn, ear);
        fft_to_slots(&self->plan, self->series + acn * size, taps);
        fft_inverse(&self->plan, taps);
        self->plan.cpu->multiply(taps, taps, self->work, size);
    }
}

static bool prepare(designer *self, arena *scratch, const kernels *cpu, size_t size, int order) {
    float *harmonics = ARENA_NEW(scratch, float, self->channels *POINTS);
    self->wanted = ARENA_NEW(scratch, float, size *POINTS);
    self->at_array = ARENA_NEW(scratch, float, size * self->array.count);
    self->series = ARENA_NEW(scratch, float, size * self->channels);
    self->work = ARENA_NEW(scratch, float, 2 * size);
    if (!fft_init(&self->plan, scratch, cpu, size) ||
        !harmonics_grid_init(&self->sphere, scratch, order, RINGS))
        return false;
    for (size_t point = 0; point < POINTS; point++) {
        float y[HARMONICS_MOST];
        harmonics_at(self->sphere.directions[point], order, y);
        for (size_t acn = 0; acn < self->channels; acn++) {
            harmonics[acn * POINTS + point] = y[acn];
            self->harmonics[acn] = harmonics + acn * POINTS;
        }
    }
    return true;
}

static bool design(filter_set *out, arena *scratch, const hrtf_table *table, int rate_hz, int order,
                   decoder_kind kind, diag *log) {
    designer *self = ARENA_NEW(scratch, designer, 1);
    filter_set everywhere, speakers;
    if (!self ||
        (kind == DECODER_SPEAKERS && !virtual_array_init(&self->array, scratch, order, log)))
        return false;
    self->kind = kind;
    self->channels = out->count;
    self->first_free_bin =
        (size_t)(fmax(MAGNITUDES_FROM_HZ, HZ_PER_ORDER * order) * (double)out->taps / rate_hz +
                 0.5);
    if (!prepare(self, scratch, table->shaper.plan.cpu, out->taps, order) ||
        !filter_set_of_directions(&everywhere, scratch, table, self->sphere.directions, POINTS) ||
        !filter_set_of_directions(&speakers, scratch, table, self->array.directions,
                                  self->array.count))
        return false;
    for (size_t ear = 0; ear < 2; ear++) {
        gather(self, &everywhere, ear, out->lead_frames, self->wanted);
        gather(self, &speakers, ear, out->lead_frames, self->at_array);
        for (size_t bin = 0; bin < self->plan.bins; bin++)
            fit_bin(self, bin);
        write_filters(self, out, ear);
    }
    return true;
}

bool decoder_design(filter_set *out, arena *pool, const hrtf_table *table, int rate_hz, int order,
                    decoder_kind kind, diag *log) {
    arena scratch = {0};
    size_t taps = power_of_two_from(MAX(table->shaper.plan.size, (size_t)(SHORTEST_S * rate_hz)));
    bool designed = filter_set_init(out, pool, harmonics_count(order), taps,
                                    decoder_lead_frames(table, rate_hz)) &&
                    design(out, &scratch, table, rate_hz, order, kind, log);
    arena_free(&scratch);
    return designed || FAIL_MEMORY(log);
}
