/* Finds where a track's sound is cut by digital silence, and then goes on as before. */
#ifndef PINNA_TOOLS_CHECK_SURVEY_DROPOUTS_H
#define PINNA_TOOLS_CHECK_SURVEY_DROPOUTS_H

#include "tools/check/survey/piece.h"

#define DROPOUT_LONGEST_S 0.5

/* A zeroed one is ready. */
typedef struct dropout_finder {
    occurrences brief; /* too short for a rest in the music */
    occurrences longer;

    bool is_in_zeros;
    int64_t zeros_start;
    float cut_level;     /* of the sound that they have cut; 0 if it had faded */
    int64_t sound_start; /* the end of the last long run of zeros */
    float last_peak;     /* of the piece before */
    float last_edge;     /* and of its last few samples */
} dropout_finder;

void dropouts_add(dropout_finder *self, const track_piece *piece, int rate_hz);

/* Leaves out the longer ones if they are so many that they must be gating or editing. */
occurrences dropouts_found(const dropout_finder *self);

#endif
