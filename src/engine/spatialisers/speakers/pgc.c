/* With g for a speaker's panning gain and H for its filter, each bin has two magnitudes:
 *
 *     heard  = |sum over the speakers of g H|
 *     wanted = sqrt(sum over the speakers of g^2 |H|^2)
 *
 * A band's gain is the sum of `wanted` over its bins, divided by that of `heard`. aim() joins the
 * gains into a zero-phase filter, and applies that to the sum of g H. buses/filtered.c does the
 * rest. The bins come from an FFT of their own, so the gains are the same at any block. */
#include "engine/spatialisers/speakers/pgc.h"

#include "dsp/band_filter.h"
#include "engine/spatialisers/buses/filtered.h"

#define LARGEST_GAIN 10.0F /* 20 dB; where the speakers cancel exactly, no gain would be enough */
#define FLOOR_LEVEL 1e-20F /* added to both sides of the ratio, so that silence has a gain of 1 */

/* Below 750 Hz, both ears take the mean of their gains. */
enum { JOINT_BANDS = 2 };

typedef enum curve_kind { CURVE_REAL, CURVE_IMAGINARY, CURVE_POWER } curve_kind;
enum { CURVE_KINDS = 3 };

typedef struct pgc {
    filtered core;
    const panning *law;
    bool is_correction_only;
    band_filter band_gains;
    const float *spectra; /* to convolve with: [filter][left, right][core.output.plan.size] */

    /* To measure with, in rising frequency. */
    float *curves;     /* [filter][curve_kind][left, right][curve_bins] */
    size_t curve_bins; /* padded to whole vectors */
    size_t bands;
    size_t first_bins[MOST_BANDS + 1];
} pgc;

/* The speakers that a source is panned to, as rows and weights for the `mix` kernel. */
typedef struct active_speakers {
    size_t count;
    float gains[PANNING_MOST_CHANNELS];
    float squared_gains[PANNING_MOST_CHANNELS];
    const float *spectra[PANNING_MOST_CHANNELS];
    const float *complex_curves[PANNING_MOST_CHANNELS]; /* the real parts, then the imaginary */
    const float *power_curves[PANNING_MOST_CHANNELS];
} active_speakers;

/* The left ear's curve, which the right ear's follows. */
static float *curve_of(const pgc *self, size_t filter, curve_kind kind) {
    return self->curves + (filter * CURVE_KINDS + kind) * 2 * self->curve_bins;
}

/* False if the source sends nothing here. */
static bool find_speakers(const pgc *self, const viewpoint *view, const routing *route,
                          active_speakers *out) {
    const panning *law = self->law;
    float gains[PANNING_MOST_CHANNELS];
    if (!law->pan(law, view, route, gains))
        return false;

    size_t set = law->choose_set ? law->choose_set(law, view) : 0;
    size_t count = 0;
    for (size_t channel = 0; channel < law->channels; channel++) {
        float gain = gains[channel];
        if (gain == 0)
            continue;

        size_t filter = set * law->channels + channel;
        out->gains[count] = gain;
        out->squared_gains[count] = gain * gain;
        out->spectra[count] = self->spectra + 2 * filter * self->core.output.plan.size;
        out->complex_curves[count] = curve_of(self, filter, CURVE_REAL);
        out->power_curves[count] = curve_of(self, filter, CURVE_POWER);
        count++;
    }
    out->count = count;

    /* One speaker alone cannot comb, and so needs no correction. */
    return self->is_correction_only ? count > 1 : count > 0;
}

/* Fills `out`, which is [heard, wanted][left, right][curve_bins]. */
static void measure_magnitudes(const pgc *self, const active_speakers *speakers, float *out) {
    const kernels *cpu = self->core.base.cpu;
    size_t pair_floats = 2 * self->curve_bins;
    float *heard = out;
    float *wanted = out + pair_floats;

    /* The imaginary parts borrow the place of `wanted` until their squares have been added. */
    cpu->mix(out, speakers->complex_curves, speakers->gains, speakers->count, 2 * pair_floats);
    cpu->multiply(out, out, out, 2 * pair_floats);
    cpu->add_ramp(heard, wanted, 1, 0, pair_floats);

    cpu->mix(wanted, speakers->power_curves, speakers->squared_gains, speakers->count, pair_floats);
    cpu->square_root(out, 2 * pair_floats);
}

static float band_gain(const pgc *self, size_t band, const float *heard, const float *wanted) {
    float wanted_sum = FLOOR_LEVEL;
    float heard_sum = FLOOR_LEVEL;
    for (size_t bin = self->first_bins[band]; bin < self->first_bins[band + 1]; bin++) {
        wanted_sum += wanted[bin];
        heard_sum += heard[bin];
    }
    return MIN(wanted_sum / heard_sum, LARGEST_GAIN);
}

static void compensate(const pgc *self, const active_speakers *speakers, band_changes *changes,
                       float *scratch) {
    measure_magnitudes(self, speakers, scratch);
    for (size_t ear = 0; ear < 2; ear++) {
        const float *heard = scratch + ear * self->curve_bins;
        const float *wanted = heard + 2 * self->curve_bins;
        for (size_t band = 0; band < self->bands; band++)
            changes->ears[ear][band] = band_gain(self, band, heard, wanted) - 1;
    }

    for (size_t band = 0; band < JOINT_BANDS; band++) {
        float mean = (changes->ears[0][band] + changes->ears[1][band]) / 2;
        changes->ears[0][band] = mean;
        changes->ears[1][band] = mean;
    }
    changes->count = self->bands;
}

static void apply_air(const pgc *self, float air_gain, band_changes *changes) {
    changes->count = self->band_gains.bands;
    for (size_t band = 0; band < changes->count; band++) {
        double centre_hz = ((double)band + 0.5) * BAND_HZ;
        float gain = lerpf(1, air_gain, routing_air_weight(centre_hz));
        for (size_t ear = 0; ear < 2; ear++)
            changes->ears[ear][band] = (changes->ears[ear][band] + 1) * gain - 1;
    }
}

static void apply_changes(const pgc *self, const band_changes *changes, float *filters,
                          float *scratch) {
    const fft *plan = &self->core.output.plan;
    float unchanged_gain = self->is_correction_only ? 0 : 1;
    band_filter_design(&self->band_gains, changes, unchanged_gain, scratch);
    for (size_t ear = 0; ear < 2; ear++) {
        float *filter = filters + ear * plan->size;
        band_filter_apply(&self->band_gains, scratch + ear * plan->bins, filter, filter);
    }
}

static void apply_near_gains(const pgc *self, const float gains[2], float *filters) {
    const fft *plan = &self->core.output.plan;
    for (size_t ear = 0; ear < 2; ear++) {
        float *filter = filters + ear * plan->size;
        if (gains[ear] != 1)
            plan->cpu->mix(filter, &(const float *){filter}, &gains[ear], 1, plan->size);
    }
}

static bool aim(const spatialiser *base, const viewpoint *view, const routing *route, void *out,
                float *whole_scratch) {
    const pgc *self = (const pgc *)base;
    active_speakers speakers;
    if (!find_speakers(self, view, route, &speakers))
        return false;

    /* A correction must match the sound that it corrects, which has no diffuseness and no air. */
    filtered_aim *result = out;
    filtered_set_gains(result, 1, self->is_correction_only ? 0 : view->place.diffuse);
    base->cpu->mix(result->filters, speakers.spectra, speakers.gains, speakers.count,
                   2 * self->core.output.plan.size);

    float *scratch = filtered_owner_scratch(&self->core, whole_scratch);
    band_changes changes = {0};
    if (speakers.count > 1)
        compensate(self, &speakers, &changes, scratch);
    if (route->air_gain != 1 && !self->is_correction_only)
        apply_air(self, route->air_gain, &changes);
    if (changes.count > 0)
        apply_changes(self, &changes, result->filters, scratch);
    apply_near_gains(self, route->near_gains, result->filters);
    return true;
}

/* `scratch` is two spectra. */
static void fill_curve(pgc *self, const filter_set *set, size_t filter, size_t ear, const fft *plan,
                       float *scratch) {
    float *real = scratch + plan->size;
    const float *imaginary = real + plan->bins;
    filter_set_spectrum(set, filter, ear, 0, plan, scratch);
    fft_to_bins(plan, scratch, real);

    size_t first = ear * self->curve_bins;
    float *real_curve = curve_of(self, filter, CURVE_REAL) + first;
    float *imaginary_curve = curve_of(self, filter, CURVE_IMAGINARY) + first;
    float *power_curve = curve_of(self, filter, CURVE_POWER) + first;
    for (size_t bin = 0; bin < self->first_bins[self->bands]; bin++) {
        real_curve[bin] = real[bin];
        imaginary_curve[bin] = imaginary[bin];
        power_curve[bin] = real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
    }
}

static bool make_curves(pgc *self, arena *pool, const filter_set *set, int rate_hz) {
    size_t least_size = MAX(set->taps, 4 * self->band_gains.reach_frames);
    size_t size = power_of_two_from(MAX(least_size, FFT_SMALLEST));
    fft plan;
    if (!fft_init(&plan, pool, self->core.base.cpu, size))
        return false;

    for (size_t band = 0; band <= self->bands; band++) {
        size_t nearest_bin = (size_t)((double)band * BAND_HZ * (double)size / rate_hz + 0.5);
        self->first_bins[band] = MIN(nearest_bin, plan.bins);
    }
    self->curve_bins = round_up_to(self->first_bins[self->bands], KERNEL_WIDEST);

    float *scratch = ARENA_NEW(pool, float, 2 * size);
    self->curves = ARENA_NEW(pool, float, (set->count * CURVE_KINDS * 2 * self->curve_bins));
    if (pool->failed)
        return false;

    for (size_t filter = 0; filter < set->count; filter++)
        for (size_t ear = 0; ear < 2; ear++)
            fill_curve(self, set, filter, ear, &plan, scratch);
    return true;
}

spatialiser *pgc_create(arena *pool, const stage *setup, const pgc_plan *plan) {
    pgc *self = ARENA_NEW(pool, pgc, 1);
    if (!self)
        return NULL;

    /* The band gains spread each filter by one reach on both sides, so it is delayed by one. They
     * also need an FFT of four reaches at least. */
    const filter_set *set = plan->filters;
    size_t reach = band_filter_reach(setup->rate_hz);
    size_t taps = MAX(set->taps, 2 * reach) + 2 * reach;
    if (!filtered_init(&self->core, pool, setup, taps, set->lead_frames + reach, aim))
        return NULL;
    const fft *block_plan = &self->core.output.plan;
    if (!band_filter_init(&self->band_gains, pool, block_plan, setup->rate_hz))
        return NULL;

    self->law = plan->law;
    self->is_correction_only = plan->is_correction_only;
    self->bands = MIN(plan->bands, self->band_gains.bands);
    self->spectra = filter_set_spectra(set, pool, reach, block_plan);
    if (!make_curves(self, pool, set, setup->rate_hz))
        return NULL;

    /* Enough for apply_changes() and for measure_magnitudes(). */
    self->core.base.scratch_floats += block_plan->size + 4 * self->curve_bins;
    return &self->core.base;
}
