/* Cuts a measured room's responses into the parts that are played:
 *
 *     onset   4 ms                      80 ms  90 ms
 *       |direct |                         |splice|
 *       |<------------- early part ------------->|
 *                                         |<------------- late part ------------- ...
 *
 * The early and late parts cross-fade, and so add up to the whole. All parts keep one clock, whose
 * zero is the onset of the front speaker, so the speakers keep their differences in delay. */
#ifndef PINNA_ENGINE_SPATIALISERS_ROOM_MEASURED_PARTS_H
#define PINNA_ENGINE_SPATIALISERS_ROOM_MEASURED_PARTS_H

#include "dsp/convolver.h"
#include "hrtf/brir.h"
#include "hrtf/filter_set.h"

/* The least `lead_frames` that keeps the start of every response. */
size_t measured_room_lead_frames(const brir_set *set);

/* The parts are numbered as the inputs of a convolver. Each speaker's late part, at the front yaw,
 * comes first; then, yaw by yaw, each speaker's early part. A room with one yaw has no early parts,
 * and its late parts are the whole responses. */
size_t measured_part_count(const brir_set *set);

static inline size_t measured_early_part(size_t speakers, size_t yaw, size_t speaker) {
    return (1 + yaw) * speakers + speaker;
}

/* All the parts, with the front speaker's onset at `lead_frames`. NULL when memory runs out. */
filter_pair *measured_parts_cut(arena *pool, const brir_set *set, size_t lead_frames);

/* The bass of a direct sound outlasts its 4 ms (direct_bass.h). */
typedef enum direct_cut { DIRECT_SHORT, DIRECT_WITH_BASS } direct_cut;

/* The direct sound alone, as [yaw][speaker]. False when memory runs out. */
bool measured_parts_cut_direct(filter_set *out, arena *pool, const brir_set *set, direct_cut cut);

#endif
