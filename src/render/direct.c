#include "render/direct.h"

#include "dsp/decorrelator.h"
#include "dsp/overlap.h"

/* Each bus is the two ears' spectra. */
enum { BUS_PLAIN, BUS_DIFFUSE, BUS_COUNT };

typedef struct direct {
    spatialiser base;
    stage setup;
    const hrtf_table *table;
    fft plan;
    float *air_shares; /* in the slots of the table's rows */
    overlap pending[BUS_COUNT][2];
    decorrelator *decorrelator;
    size_t diffuse_frames_left;
    float *diffuse_block;
} direct;

typedef struct direct_aim {
    float bus_gains[BUS_COUNT];
    _Alignas(64) float filters[]; /* [left, right][plan.size] */
} direct_aim;

/* The spectral blend law: (sqrt 2 H)^exponent / sqrt 2, which scales phase and delay too. */
static void weaken(float *row, size_t bins, float exponent) {
    for (size_t slot = 0; slot < bins; slot++) {
        row[slot] = powf(row[slot] / HALF_POWER_GAIN, exponent) * HALF_POWER_GAIN;
        row[bins + slot] *= exponent;
    }
}

static bool aim(const spatialiser *base, const viewpoint *view, const routing *route, void *out,
                float *scratch) {
    const direct *self = (const direct *)base;
    if (route->hrtf_gain == 0)
        return false;
    const hrtf_shaper *shaper = &self->table->shaper;
    size_t size = self->plan.size, bins = shaper->plan.bins;
    /* Only the start of `taps` is ever written, so its padding stays zero. */
    float *taps = scratch + size, *row = taps + 2 * size;
    lobe lobes[SPREAD_LOBES];
    size_t count = spread_lobes(&view->place, view->listener.head, lobes);
    hrtf_table_row(self->table, lobes, count, row, row + hrtf_row_floats(shaper));
    for (float *ear = row; ear < row + hrtf_row_floats(shaper); ear += 2 * bins) {
        if (route->hrtf_exponent != 1)
            weaken(ear, bins, route->hrtf_exponent);
        if (route->air_gain != 1)
            for (size_t slot = 0; slot < bins; slot++)
                ear[slot] *= lerpf(1, route->air_gain, self->air_shares[slot]);
    }
    hrtf_shape(shaper, row, taps, size);

    direct_aim *result = out;
    for (size_t ear = 0; ear < 2; ear++)
        fft_forward(&self->plan, taps + ear * size, result->filters + ear * size);
    float diffuse = view->place.diffuse * route->hrtf_exponent;
    result->bus_gains[BUS_PLAIN] = route->hrtf_gain * sqrtf(1 - diffuse);
    result->bus_gains[BUS_DIFFUSE] = route->hrtf_gain * sqrtf(diffuse);
    return true;
}

static void add(const spatialiser *base, const void *aimed, const grain *sound, bus_set *buses,
                float *scratch) {
    const direct *self = (const direct *)base;
    const direct_aim *with = aimed;
    fft_forward(&self->plan, sound->samples, scratch);
    for (size_t bus = 0; bus < BUS_COUNT; bus++)
        if (with->bus_gains[bus] != 0)
            self->setup.cpu->convolve(bus_take(buses, bus), scratch, with->filters,
                                      with->bus_gains[bus], self->plan.bins);
}

static void finish_diffuse(direct *self, float *const ears[2]) {
    size_t frames = self->setup.block_frames;
    for (size_t ear = 0; ear < 2; ear++) {
        memset(self->diffuse_block, 0, frames * sizeof(float));
        overlap_drain(&self->pending[BUS_DIFFUSE][ear], self->diffuse_block, frames);
        decorrelator_process(self->decorrelator, ear, self->diffuse_block, frames);
        self->setup.cpu->add_ramp(ears[ear], self->diffuse_block, 1, 0, frames);
    }
    self->diffuse_frames_left -= MIN(frames, self->diffuse_frames_left);
}

static void finish(spatialiser *base, bus_set *buses, const path_block *block,
                   float *const ears[2]) {
    direct *self = (direct *)base;
    size_t frames = block->frames,
           offset = self->setup.lead_frames - self->table->shaper.lead_frames;
    for (size_t bus = 0; bus < BUS_COUNT; bus++) {
        for (size_t ear = 0; ear < 2 && bus_is_used(buses, bus); ear++) {
            float *sum = bus_take(buses, bus) + ear * self->plan.size;
            fft_inverse(&self->plan, sum);
            overlap_add(&self->pending[bus][ear], offset, sum, 1 / (float)self->plan.bins,
                        frames + self->table->shaper.plan.size);
        }
    }
    for (size_t ear = 0; ear < 2; ear++)
        overlap_drain(&self->pending[BUS_PLAIN][ear], ears[ear], frames);
    if (bus_is_used(buses, BUS_DIFFUSE))
        self->diffuse_frames_left = frames + base->ring_frames;
    if (self->diffuse_frames_left)
        finish_diffuse(self, ears);
}

spatialiser *direct_create(arena *pool, const stage *setup, const hrtf_table *table) {
    const fft *short_plan = &table->shaper.plan;
    size_t size = power_of_two_from(setup->block_frames + short_plan->size);
    direct *self = ARENA_NEW(pool, direct, 1);
    if (!self)
        return NULL;
    self->base = (spatialiser){
        .cpu = setup->cpu,
        .bus_count = BUS_COUNT,
        .bus_floats = 2 * size,
        .grain_floats = size,
        .aim_bytes = sizeof(direct_aim) + 2 * size * sizeof(float),
        .scratch_floats = 3 * size + (1 + SPREAD_LOBES) * hrtf_row_floats(&table->shaper),
        .ring_frames = short_plan->size + (size_t)(DECORRELATOR_RING_S * setup->rate_hz),
        .aim = aim,
        .add = add,
        .finish = finish};
    self->setup = *setup;
    self->table = table;
    self->air_shares = ARENA_NEW(pool, float, short_plan->bins);
    self->decorrelator = decorrelator_create(pool, setup->rate_hz);
    self->diffuse_block = ARENA_NEW(pool, float, setup->block_frames);
    for (size_t bus = 0; bus < BUS_COUNT; bus++)
        for (size_t ear = 0; ear < 2; ear++)
            overlap_init(&self->pending[bus][ear], pool, setup->cpu, size + setup->lead_frames);
    if (!fft_init(&self->plan, pool, setup->cpu, size))
        return NULL;
    for (size_t slot = 0; slot < short_plan->bins; slot++)
        self->air_shares[slot] = routing_air_share(
            fft_bin_hz(short_plan, short_plan->bin_of_slot[slot], setup->rate_hz));
    return &self->base;
}

size_t direct_fastest_block(const hrtf_table *table) {
    /* A longer block needs more than one step of motion, and each step costs a longer FFT. */
    size_t taps = table->shaper.plan.size;
    return taps <= 1024 ? 3 * taps : taps;
}
