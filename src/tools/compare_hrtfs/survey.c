#include "tools/compare_hrtfs/survey.h"

#include "base/numeric.h"
#include "tools/directions/set_itds.h"
#include "tools/measure/response_meter.h"

#define ILD_LOW_HZ 1500.0

enum { SIXTH_OCTAVE_AT_200_HZ = 18 };

typedef struct surveyor {
    arena pool;
    response_meter meter;
    ear_spectra spectra;
    auditory_filters filters;
    size_t bands;
    double top_hz;
} surveyor;

double survey_band_hz(size_t band) {
    return sixth_octave_hz(SIXTH_OCTAVE_AT_200_HZ + band);
}

static size_t bands_at_rate(double rate_hz) {
    size_t bands = 0;
    while (bands < SURVEY_BANDS && survey_band_hz(bands) * exp2(1.0 / 12) <= rate_hz / 2)
        bands++;
    return bands;
}

/* The mean power of a bin, which is the same at any rate and length of transform. */
static float level_db(const ear_spectra *spectra, size_t ear, size_t band) {
    const double complex *powers = ear_spectra_powers(spectra, ear);
    double power = creal(sixth_octave_sum(spectra, powers, SIXTH_OCTAVE_AT_200_HZ + band));
    double width_hz = survey_band_hz(band) * (exp2(1.0 / 12) - exp2(-1.0 / 12));
    return (float)db_of_power(power * spectra->bin_hz / width_hz);
}

static void measure(surveyor *self, const hrtf_set *set, size_t index, direction_cues *out) {
    ear_spectra *spectra = &self->spectra;
    response_meter_read_taps(&self->meter, hrtf_set_response(set, index, 0),
                             hrtf_set_response(set, index, 1), set->taps, set->extra_itd_s[index],
                             spectra);

    for (size_t ear = 0; ear < 2; ear++)
        for (size_t band = 0; band < SURVEY_BANDS; band++)
            out->levels_db[ear][band] = band < self->bands ? level_db(spectra, ear, band) : NAN;
    out->auditory = auditory_levels_of(&self->filters, spectra);

    double left = creal(band_sum(spectra, spectra->left, ILD_LOW_HZ, self->top_hz));
    double right = creal(band_sum(spectra, spectra->right, ILD_LOW_HZ, self->top_hz));
    out->ild_db = (float)(db_of_power(left) - db_of_power(right));
}

/* False when memory runs out. */
static bool measure_all(surveyor *self, const hrtf_set *set, hrtf_survey *out) {
    if (!response_meter_init(&self->meter, &self->pool, set->rate_hz, 2 * set->taps))
        return false;
    if (!response_meter_make_spectra(&self->meter, &self->pool, &self->spectra))
        return false;
    if (!auditory_filters_init(&self->filters, &self->pool, &self->spectra))
        return false;

    const float *itds_us = set_itds_us(&self->pool, set, &out->covered);
    if (!itds_us)
        return false;

    for (size_t i = 0; i < set->count; i++) {
        measure(self, set, i, &out->cues[i]);
        out->cues[i].itd_us = itds_us[i];
    }
    return true;
}

bool hrtf_survey_init(hrtf_survey *self, arena *pool, const hrtf_set *set, double top_hz,
                      diag *log) {
    if (!coverage_init(&self->covered, pool, set, log))
        return false;

    self->bands = bands_at_rate(set->rate_hz);
    self->cues = ARENA_NEW(pool, direction_cues, set->count);
    if (!self->cues)
        return FAIL_MEMORY(log);

    surveyor work = {.bands = self->bands, .top_hz = top_hz};
    bool is_measured = measure_all(&work, set, self);
    arena_free(&work.pool);
    if (!is_measured)
        return FAIL_MEMORY(log);
    return true;
}

static void add_weighted(direction_cues *sum, const direction_cues *cues, float weight) {
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t band = 0; band < SURVEY_BANDS; band++)
            sum->levels_db[ear][band] += weight * cues->levels_db[ear][band];
        for (size_t band = 0; band < AUDITORY_BANDS; band++)
            sum->auditory.db[ear][band] += weight * cues->auditory.db[ear][band];
    }
    sum->itd_us += weight * cues->itd_us;
    sum->ild_db += weight * cues->ild_db;
}

bool hrtf_survey_at(const hrtf_survey *self, vec3 direction, direction_cues *out) {
    mesh_mix mix;
    if (!coverage_locate(&self->covered, direction, &mix))
        return false;

    *out = (direction_cues){0};
    for (size_t corner = 0; corner < 3; corner++)
        add_weighted(out, &self->cues[mix.points[corner]], mix.weights[corner]);
    return true;
}
