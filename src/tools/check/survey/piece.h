/* What the parts of a survey take, and what they keep. */
#ifndef PINNA_TOOLS_CHECK_SURVEY_PIECE_H
#define PINNA_TOOLS_CHECK_SURVEY_PIECE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PIECE_MOST_FRAMES = 512 };

/* A track is active while its peaks pass -80 dBFS, which plain dither of 16 bits does not. */
#define ACTIVE_LEVEL 1e-4F

/* The next few milliseconds of one track. */
typedef struct track_piece {
    const float *samples; /* finite; NULL if all are 0 */
    int64_t first;
    size_t frames;
    float peak;
} track_piece;

typedef struct frame_span {
    int64_t start;
    int64_t end;
} frame_span;

/* Something that happens from time to time. A zeroed one has not happened. */
typedef struct occurrences {
    int64_t count;
    int64_t frames; /* in all */
    frame_span first;
    int64_t end; /* of the last */
} occurrences;

/* A span that starts where the last one ended is more of that one. */
static inline void occurrences_add(occurrences *self, int64_t start, int64_t end) {
    if (self->count == 0)
        self->first.start = start;
    if (self->count == 0 || start != self->end)
        self->count++;
    if (self->count == 1)
        self->first.end = end;

    self->frames += end - start;
    self->end = end;
}

#endif
