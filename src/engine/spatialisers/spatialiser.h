/* A spatialiser takes sources to the two ears by one technique: an HRTF, a room, a panner. A
 * renderer has a chain of them, and routing.c says how much of a source goes to each.
 *
 * The renderer cuts each source into *grains*: pieces of one block, faded in and out, that each
 * have one fixed viewpoint. Motion, jumps, gain and head rotation are all in how the grains are
 * cut, so a spatialiser only ever renders a still source. It does that in three steps:
 *
 *     viewpoint --aim()--> filters or gains     when a source or the head has moved
 *                                 |
 *     grain ------------------- add() --> buses     for each grain, on any thread
 *                                           |
 *                                       finish() --> ears     once a block, for all sources
 *
 * *Buses* are linear sums, of samples or of spectra. The renderer owns them, sums them over all
 * sources and clears them. So finish() costs the same for any number of sources.
 *
 * To add a spatialiser, start from the base that fits:
 *
 *     A source needs                   Base                      Example
 *     filters of its own               buses/filtered.h          direct.c
 *     gains into fixed filters         buses/mixdown.h           ambisonic/encoder.c
 *     gains into anything else         spatialiser_of_gains()    panner.c
 *
 * CONTRIBUTING.md has the steps that put it into the chain. */
#ifndef PINNA_ENGINE_SPATIALISERS_SPATIALISER_H
#define PINNA_ENGINE_SPATIALISERS_SPATIALISER_H

#include "base/diag.h"
#include "base/numeric.h"
#include "engine/spatialisers/buses/bus_set.h"
#include "hrtf/ring.h"

/* What every spatialiser of a chain is built for. */
typedef struct stage {
    const kernels *cpu;
    int rate_hz;
    size_t block_frames;
    size_t lead_frames; /* the delay that each must give a frontal source, to be in time */
    ring_pair pair;
    distance_law distance;
} stage;

typedef struct spatialiser spatialiser;

/* Writes the filters or gains for a viewpoint to `aim`, which has `aim_bytes`. The result is kept
 * for as long as the viewpoint stays, so it must depend on nothing that changes. False if the
 * source sends nothing to this spatialiser. */
typedef bool (*spatialiser_aim)(const spatialiser *self, const viewpoint *view,
                                const routing *route, void *aim, float *scratch);

/* Adds one block to the ears. It is called for silent blocks too, and may spoil the buses. */
typedef void (*spatialiser_finish)(spatialiser *self, bus_set *buses, const trajectory_block *block,
                                   float *const ears[2]);

/* It is the first member of each spatialiser's own struct, to which the functions cast `self`.
 *
 * All the functions but `warn` are real-time safe. `aim`, `add` and `add_step` run on several
 * threads at once, and may write only to their arguments. Their `scratch` belongs to this
 * spatialiser and thread. It is never reset, so it must carry nothing from block to block. */
struct spatialiser {
    const kernels *cpu;

    /* The memory that the renderer makes for it. */
    size_t bus_count;
    size_t bus_floats;
    size_t aim_bytes;
    size_t scratch_floats;

    size_t ring_frames; /* for how long a sample is heard after its block */

    spatialiser_aim aim;

    /* Adds a grain to the buses, as `aim` has directed. */
    void (*add)(const spatialiser *self, const void *aim, const grain *incoming, bus_set *buses,
                float *scratch);

    /* May be NULL. It does what two calls of `add` would, in less time. */
    void (*add_step)(const spatialiser *self, const step_grain *step, bus_set *buses,
                     float *scratch);

    spatialiser_finish finish;

    /* Between blocks: forgets all the sound that it has had, so that it gives the samples of a new
     * one. NULL if it keeps none. */
    void (*reset)(spatialiser *self);

    /* May be NULL. Off the audio path, after a file: warns of what was wrong with its sound. */
    void (*warn)(const spatialiser *self, diag *log);
};

/* Bytes from one aim to the next. The aims of all sources lie in one array, two for each source.
 * Two more at its end let `add_step` fetch the next source's without a check. */
static inline size_t spatialiser_aim_stride(const spatialiser *self) {
    return round_up_to(self->aim_bytes, KERNEL_WIDEST * sizeof(float));
}

/* Makes one set of its buses. The caller checks the pool. */
void spatialiser_init_buses(const spatialiser *self, bus_set *buses, arena *pool);

/* A spatialiser whose buses each hold a block of samples, and whose aim is a gain for each bus. Its
 * owner sets `ring_frames` and `reset`. One with another kind of aim also replaces `aim_bytes`,
 * `add` and `add_step`. */
spatialiser spatialiser_of_gains(const stage *setup, size_t bus_count, spatialiser_aim aim,
                                 spatialiser_finish finish);

#endif
