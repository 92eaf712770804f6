/* The bass of a speaker's direct sound, which outlasts the few milliseconds before the first
 * reflection.
 *
 * A speaker that rolls off at 55 Hz rings for some 20 ms, and below that pitch its ringing cancels
 * its first click. To turn the click down alone would make that bass louder. So each pitch counts
 * as direct for about two of its cycles, as under the frequency-dependent window of loudspeaker
 * measurement. */
#ifndef PINNA_ENGINE_SPATIALISERS_ROOM_DIRECT_BASS_H
#define PINNA_ENGINE_SPATIALISERS_ROOM_DIRECT_BASS_H

#include "base/arena.h"

/* Nothing later than this after the onset is taken, and what is taken has rung out by the second.
 */
#define DIRECT_BASS_S 0.08
#define DIRECT_BASS_RING_S 0.1

/* `rest` is a response from its onset on, less its short direct part. Adds the bass of that to
 * `out`. False when memory runs out. */
bool direct_bass_add(float *out, const float *rest, size_t taps, double rate_hz);

#endif
