/* One way from a source to the ears.
 *
 * The engine cuts each source into grains: pieces of one block, faded in and out, that each have
 * one fixed viewpoint. Motion, jumps, gain and head rotation are all in how the grains are cut, so
 * a spatialiser only ever renders a still source. It adds grains into buses, which the engine sums
 * over all sources, and then turns that one sum into two ears. */
#ifndef PINNA_RENDER_SPATIALISER_H
#define PINNA_RENDER_SPATIALISER_H

#include <string.h>

#include "base/numeric.h"
#include "dsp/kernels/kernels.h"
#include "hrtf/ring.h"
#include "render/path.h"

enum { GRAIN_MOST_RAMPS = 32 };

/* The sum of its ramps, each times the input. */
typedef struct grain {
    const float *input; /* the whole block */
    size_t frames, count;
    ramp ramps[GRAIN_MOST_RAMPS];
    bool repeats; /* the last grain that this spatialiser and thread had was of the same block */
} grain;

/* Linear sums: samples or spectra. A bus that nothing was added to costs nothing. */
typedef struct bus_set {
    float *data;
    size_t bus_floats;
    bool *used;
    size_t used_count;
    uint16_t *used_list;
    /* The gains at a block's two ends that one source's grains have asked for so far. */
    float (*held)[2];
    size_t held_count;
    uint16_t *held_list;
} bus_set;

static inline bool bus_is_used(const bus_set *buses, size_t index) {
    return buses->used[index];
}

static inline void bus_set_clear(bus_set *buses) {
    while (buses->used_count)
        buses->used[buses->used_list[--buses->used_count]] = false;
}

static inline float *bus_take(bus_set *buses, size_t index) {
    float *bus = buses->data + index * buses->bus_floats;
    if (!bus_is_used(buses, index)) {
        memset(bus, 0, buses->bus_floats * sizeof *bus);
        buses->used[index] = true;
        buses->used_list[buses->used_count++] = (uint16_t)index;
    }
    return bus;
}

/* What every spatialiser of an engine is built for. */
typedef struct stage {
    const kernels *cpu;
    int rate_hz;
    size_t block_frames;
    size_t lead_frames; /* the delay that all of them give a frontal source */
    ring_pair pair;
} stage;

typedef struct spatialiser spatialiser;

/* Works out the filters or gains for a viewpoint. False if this spatialiser has no part. */
typedef bool (*spatialiser_aim)(const spatialiser *self, const viewpoint *view,
                                const routing *route, void *aim, float *scratch);

/* Adds one block to the ears. It may spoil the buses. */
typedef void (*spatialiser_finish)(spatialiser *self, bus_set *buses, const path_block *block,
                                   float *const ears[2]);

/* `aim` and `add` run on several threads at once, and may write only to their arguments.
 * `scratch` belongs to this spatialiser and thread, and starts as zeros. All are real-time safe. */
struct spatialiser {
    const kernels *cpu;
    size_t bus_count, bus_floats, aim_bytes, scratch_floats;
    size_t ring_frames; /* for how long a sample is heard after its block */

    spatialiser_aim aim;
    void (*add)(const spatialiser *self, const void *aim, const grain *sound, bus_set *buses,
                float *scratch);
    spatialiser_finish finish;
    /* Off the audio path, after a file: what was wrong with its sound. May be NULL. */
    void (*warn)(const spatialiser *self, diag *log);
};

/* Adds `gain` times the grain to a block of samples. */
void grain_add(const grain *sound, const kernels *cpu, float gain, float *out);

void bus_set_init(bus_set *buses, arena *pool, const spatialiser *owner);

/* Adds a grain to `count` buses of samples, from number `first` on, by `scale` times each gain. */
void bus_set_mix(bus_set *buses, const kernels *cpu, const grain *sound, size_t first,
                 const float *gains, size_t count, float scale);

/* After a source's last grain. Those that span the block were held back, to share one pass. */
void bus_set_release(bus_set *buses, const kernels *cpu, const grain *sound);

/* One whose aim is a gain for each bus, and whose buses hold a block of samples. */
spatialiser spatialiser_of_gains(const stage *setup, size_t bus_count, spatialiser_aim aim,
                                 spatialiser_finish finish);

#endif
