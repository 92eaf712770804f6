#include "render/spatialiser.h"

void bus_set_init(bus_set *buses, arena *pool, const spatialiser *owner) {
    *buses = (bus_set){ARENA_NEW(pool, float, owner->bus_count * owner->bus_floats),
                       owner->bus_floats, ARENA_NEW(pool, bool, owner->bus_count), 0,
                       ARENA_NEW(pool, uint16_t, owner->bus_count)};
    buses->held = arena_alloc(pool, owner->bus_count, sizeof *buses->held);
    buses->held_list = ARENA_NEW(
        pool, uint16_t, 3 * owner->bus_count); /* a step has up to three grains, which may cancel */
}

void grain_add(const grain *sound, const kernels *cpu, float gain, float *out) {
    for (const ramp *piece = sound->ramps; piece < sound->ramps + sound->count; piece++) {
        size_t frames = piece->end - piece->first;
        cpu->add_ramp(out + piece->first, sound->input + piece->first, gain * piece->first_gain,
                      gain * (piece->end_gain - piece->first_gain) / (float)frames, frames);
    }
}

void bus_set_mix(bus_set *buses, const kernels *cpu, const grain *sound, size_t first,
                 const float *gains, size_t count, float scale) {
    const ramp *piece = sound->ramps;
    bool spans = sound->count == 1 && piece->steps == 1;
    for (size_t i = 0; i < count; i++) {
        float gain = scale * gains[i], *held = buses->held[first + i];
        if (gain == 0)
            continue;
        if (!spans) {
            grain_add(sound, cpu, gain, bus_take(buses, first + i));
            continue;
        }
        if (held[0] == 0 && held[1] == 0)
            buses->held_list[buses->held_count++] = (uint16_t)(first + i);
        held[0] += gain * piece->first_gain;
        held[1] += gain * piece->end_gain;
    }
}

void bus_set_release(bus_set *buses, const kernels *cpu, const grain *sound) {
    while (buses->held_count) {
        size_t bus = buses->held_list[--buses->held_count];
        float *held = buses->held[bus];
        cpu->add_ramp(bus_take(buses, bus), sound->input, held[0],
                      (held[1] - held[0]) / (float)sound->frames, sound->frames);
        held[0] = held[1] = 0;
    }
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

                         .aim_bytes = bus_count * sizeof(float),
                         .aim = aim,
                         .add = add_by_gains,
                         .finish = finish};
}
