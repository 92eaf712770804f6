/* A short summary of a whole track, by which copies are known at any gain and either polarity. */
#ifndef PINNA_TOOLS_CHECK_SURVEY_FINGERPRINT_H
#define PINNA_TOOLS_CHECK_SURVEY_FINGERPRINT_H

#include "dsp/kernels/kernels.h"
#include "tools/check/survey/piece.h"

enum { FINGERPRINT_ROW_FRAMES = 64, FINGERPRINT_FLOATS = 16 * FINGERPRINT_ROW_FRAMES };

/* A zeroed one is empty. */
typedef struct fingerprint {
    float sums[FINGERPRINT_FLOATS];
} fingerprint;

/* How the pieces that start at one frame are added. It is the same for every track. */
typedef struct fingerprint_step {
    size_t from; /* in the piece */
    size_t to;   /* in the fingerprint */
    size_t frames;
    float weight;
} fingerprint_step;

fingerprint_step fingerprint_step_at(int64_t first, size_t frames);
void fingerprint_add(fingerprint *self, const kernels *cpu, const fingerprint_step *step,
                     const track_piece *piece);

/* After the last piece: scales it to a length of 1, and returns the length that it had. */
double fingerprint_finish(fingerprint *self);

/* 1 if two finished ones are of the same sound, -1 if one is its inverse, and otherwise 0. */
int fingerprint_match(const fingerprint *a, const fingerprint *b);

#endif
