/* The direct sound of a measured room, as responses that can be added to the whole ones.
 *
 * A room's response holds the direct sound and the reverberation together, and distance must change
 * only the first. So the direct sound is played twice more, at gains that make up the change:
 *
 *     left ear   =  whole + direct x (mean - 1) + direct x side
 *     right ear  =  whole + direct x (mean - 1) - direct x side
 *
 * where the ears' gains are mean + side and mean - side. */
#ifndef PINNA_ENGINE_SPATIALISERS_ROOM_MEASURED_DIRECT_H
#define PINNA_ENGINE_SPATIALISERS_ROOM_MEASURED_DIRECT_H

#include "engine/routing.h"
#include "engine/spatialisers/room/measured_parts.h"

/* The three terms above. */
typedef enum measured_term { TERM_WHOLE, TERM_DIRECT_MEAN, TERM_DIRECT_SIDE } measured_term;

/* A term's parts, numbered and timed as by measured_parts_cut(). NULL when memory runs out. */
filter_pair *measured_term_parts(measured_term term, arena *pool, const brir_set *set,
                                 size_t lead_frames);

/* The factor of a term, for a source with this route. */
float measured_term_gain(measured_term term, const routing *route);

#endif
