#include "render/filtered.h"

static void add(const spatialiser *base, const void *aimed, const grain *sound, bus_set *buses,
                float *scratch) {
    const fft *plan = &((const filtered *)base)->output.plan;
    const filtered_aim *with = aimed;
    fft_forward(plan, sound->samples, scratch);
    for (size_t way = 0; way < WAYS; way++)
        if (with->gains[way] != 0)
            plan->cpu->convolve(bus_take(buses, way), scratch, with->filters, with->gains[way],
                                plan->bins);
}

static void finish(spatialiser *base, bus_set *buses, const path_block *block,
                   float *const ears[2]) {
    (void)block;
    filtered *self = (filtered *)base;
    for (size_t way = 0; way < WAYS; way++)
        if (bus_is_used(buses, way))
            ear_sum_add(&self->output, way, bus_take(buses, way));
    ear_sum_drain(&self->output, ears);
}

bool filtered_init(filtered *self, arena *pool, const stage *setup, size_t taps, size_t lead_frames,
                   spatialiser_aim aim) {
    if (!ear_sum_init(&self->output, pool, setup, taps, lead_frames))
        return false;
    size_t size = self->output.plan.size;
    self->base = (spatialiser){.cpu = setup->cpu,
                               .bus_count = WAYS,
                               .bus_floats = 2 * size,
                               .grain_floats = size,
                               .aim_bytes = sizeof(filtered_aim) + 2 * size * sizeof(float),
                               .scratch_floats = size,
                               .ring_frames = self->output.ring_frames,
                               .aim = aim,
                               .add = add,
                               .finish = finish};
    return true;
}
