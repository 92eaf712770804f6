/* The model of a spatialiser that gives each source its own filters. It has only to design them, in
 * aim(); buses/filtered.c convolves, sums, fades and resets.
 *
 *     lobes, distance -> a row of the table -> blend law, air -> taps -> spectra
 *
 * A row holds magnitudes and unwrapped phases (hrtf/table/shaper.h), so the blend law and the air
 * are plain arithmetic on it. */
#include "engine/spatialisers/direct.h"

#include "engine/spatialisers/buses/filtered.h"

typedef struct direct {
    filtered core;
    const hrtf_table *table;
    float *air_weights; /* how much of the air's loss each slot of a row suffers */
} direct;

/* The spectral blend law: H becomes (sqrt 2 H)^exponent / sqrt 2, which scales the phase and the
 * delay too. An exponent of 0 leaves a flat -3 dB. */
static void apply_spectral_blend(float *magnitudes, float *phases, size_t bins, float exponent) {
    for (size_t slot = 0; slot < bins; slot++) {
        magnitudes[slot] = powf(magnitudes[slot] / HALF_POWER_GAIN, exponent) * HALF_POWER_GAIN;
        phases[slot] *= exponent;
    }
}

static void apply_air(const direct *self, float *magnitudes, size_t bins, float air_gain) {
    for (size_t slot = 0; slot < bins; slot++)
        magnitudes[slot] *= lerpf(1, air_gain, self->air_weights[slot]);
}

/* `scratch` is NEAR_SCRATCH_ROWS rows. */
static void design_row(const direct *self, const viewpoint *view, const routing *route, float *row,
                       float *scratch) {
    lobe turned[SPREAD_LOBES];
    const lobe *lobes = routing_lobes(route, view->listener.head, turned);
    const near_field *near = self->table->near_field;
    if (near && route->curvature_per_m > 0)
        near_field_row(near, lobes, route->lobe_count, route->curvature_per_m, row, scratch);
    else
        hrtf_table_row(self->table, lobes, route->lobe_count, row, scratch);

    size_t bins = self->table->shaper.plan.bins;
    for (size_t ear = 0; ear < 2; ear++) {
        float *magnitudes = row + ear * 2 * bins;
        float *phases = magnitudes + bins;
        if (route->hrtf_exponent != 1)
            apply_spectral_blend(magnitudes, phases, bins, route->hrtf_exponent);
        if (route->air_gain != 1)
            apply_air(self, magnitudes, bins, route->air_gain);
    }
}

static bool aim(const spatialiser *base, const viewpoint *view, const routing *route, void *out,
                float *scratch) {
    const direct *self = (const direct *)base;
    if (route->hrtf_gain == 0)
        return false;

    const hrtf_shaper *shaper = &self->table->shaper;
    float *row = filtered_owner_scratch(&self->core, scratch);
    design_row(self, view, route, row, row + hrtf_row_floats(shaper));

    /* The taps take the row's place. */
    float *taps = row;
    size_t ear_stride = shaper->plan.size;
    hrtf_shape(shaper, row, taps, ear_stride);

    filtered_aim *result = out;
    const fft *plan = &self->core.output.plan;
    for (size_t ear = 0; ear < 2; ear++)
        fft_forward_padded(plan, taps + ear * ear_stride, shaper->taps,
                           result->filters + ear * plan->size);
    filtered_set_gains(result, route->hrtf_gain, view->place.diffuse * route->hrtf_exponent);
    return true;
}

spatialiser *direct_create(arena *pool, const stage *setup, const hrtf_table *table) {
    const hrtf_shaper *shaper = &table->shaper;
    direct *self = ARENA_NEW(pool, direct, 1);
    if (!self)
        return NULL;
    if (!filtered_init(&self->core, pool, setup, shaper->taps, shaper->lead_frames, aim))
        return NULL;

    /* aim() needs one row for its result, and some to find it with. */
    self->core.base.scratch_floats += (1 + NEAR_SCRATCH_ROWS) * hrtf_row_floats(shaper);
    self->table = table;
    self->air_weights = routing_air_weights(pool, &shaper->plan, setup->rate_hz);
    return pool->failed ? NULL : &self->core.base;
}
