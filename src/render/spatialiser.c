#include "render/spatialiser.h"

void bus_set_init(bus_set *buses, arena *pool, const spatialiser *owner) {
    *buses =
        (bus_set){ARENA_NEW(pool, float, owner->bus_count * owner->bus_floats), owner->bus_floats};
}

static void add_by_gains(const spatialiser *self, const void *aim, const grain *sound,
                         bus_set *buses, float *scratch) {
    (void)scratch;
    const float *gains = aim;
    /* The grain's padding is zero, so whole vectors will do. */
    size_t first = sound->first / KERNEL_WIDEST * KERNEL_WIDEST,
           end = round_up_to(sound->end, KERNEL_WIDEST);
    for (size_t bus = 0; bus < self->bus_count; bus++)
        if (gains[bus] != 0)
            self->cpu->add_ramp(bus_take(buses, bus) + first, sound->samples + first, gains[bus], 0,
                                end - first);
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
