#include "render/spatialiser.h"

void bus_set_init(bus_set *buses, arena *pool, const spatialiser *owner) {
    *buses = (bus_set){ARENA_NEW(pool, float, owner->bus_count * owner->bus_floats),
                       owner->bus_floats, ARENA_NEW(pool, bool, owner->bus_count), 0,
                       ARENA_NEW(pool, uint16_t, owner->bus_count)};
}

void bus_set_mix(bus_set *buses, const kernels *cpu, const grain *sound, size_t first,
                 const float *gains, size_t count, float scale) {
    /* The grain's padding is zero, so whole vectors will do. */
    size_t start = sound->first / KERNEL_WIDEST * KERNEL_WIDEST,
           frames = round_up_to(sound->end, KERNEL_WIDEST) - start;
    for (size_t i = 0; i < count; i++)
        if (gains[i] != 0)
            cpu->add_ramp(bus_take(buses, first + i) + start, sound->samples + start,
                          scale * gains[i], 0, frames);
}

static void add_by_gains(const spatialiser *self, const void *aim, const grain *sound,
                         bus_set *buses, float *scratch) {
    (void)scratch;
    bus_set_mix(buses, self->cpu, sound, 0, aim, self->bus_count, 1);
}

spatialiser spatialiser_of_gains(const stage *setup, size_t bus_count, spatialiser_aim aim,
                                 spatialiser_finish finish) {
    size_t floats = round_up_to(setup->block_frames, KERNEL_WIDEST);
    return (spatialiser){.cpu = setup->cpu,
                         .bus_count = bus_count,
                         .bus_floats = floats,
                         .grain_floats = floats,
                         .aim_bytes = bus_count * sizeof(float),
                         .aim = aim,
                         .add = add_by_gains,
                         .finish = finish};
}
