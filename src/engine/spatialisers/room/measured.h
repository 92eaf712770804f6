/* A measured room in place of the HRTF: sources are panned onto its speakers.
 *
 * If it was measured at several yaws, the early part of each response follows the head and the
 * late part stays. Whatever turn those cannot give is made by moving the sources instead. */
#ifndef PINNA_ENGINE_SPATIALISERS_ROOM_MEASURED_H
#define PINNA_ENGINE_SPATIALISERS_ROOM_MEASURED_H

#include "engine/spatialisers/room/measured_direct.h"
#include "engine/spatialisers/spatialiser.h"

/* The set is at the stage's rate, and is not needed afterwards. The stage's lead is at least
 * measured_room_lead_frames(). NULL on failure. */
spatialiser *measured_room_create(arena *pool, const stage *setup, const brir_set *set,
                                  measured_term term, diag *log);

/* A second spatialiser that takes the comb filter out of that room's direct sound, by PGC, and
 * leaves its reflections alone. The stage's lead must be band_filter_reach() more than the least.
 * NULL when memory runs out. */
spatialiser *measured_room_compensate(const spatialiser *room, arena *pool, const brir_set *set);

#endif
