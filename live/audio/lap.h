/* Cuts a loop region's laps to the sample, although the engine takes whole blocks, each of which
 * lies at one place in the scene.
 *
 * A lap seldom ends on a block's edge. The block in which it ends is given to the next lap, which
 * starts as many frames into it as the last one had left:
 *
 *     blocks  |        |        |        |        |        |
 *     sound    ----------fade out        fade in-------------
 *                               |<-lead->^ the region's end, and its start
 *
 * So the laps follow each other at exactly the region's length, nothing from outside the region is
 * heard, and the scene's time jumps where there is silence. */
#ifndef PINNA_LIVE_AUDIO_LAP_H
#define PINNA_LIVE_AUDIO_LAP_H

#include <stdint.h>

#include "base/arena.h"

#define LAP_FADE_S 0.008 /* short enough to leave a downbeat its attack */

/* The start of a lap: a delay by its lead, and its fade-in. */
typedef struct lap_opening {
    size_t row_count;
    size_t block_frames;
    float *held;  /* [row][block_frames]: what the delay has pushed out of the last chunk */
    float *spare; /* one more such row */

    size_t lead_frames; /* fewer than a block */
    size_t fade_frames;
    size_t faded_frames;
} lap_opening;

/* False if memory runs out. */
bool lap_opening_init(lap_opening *self, arena *pool, size_t row_count, size_t block_frames);

void lap_opening_begin(lap_opening *self, size_t lead_frames, int rate_hz);

/* Works in place on each chunk of the lap in turn. A chunk is at least a block long. */
void lap_opening_apply(lap_opening *self, float *rows, size_t stride, size_t frames);

#endif
