/* Whether an input has any sound, at the least cost. */
#ifndef PINNA_TOOLS_INFO_SOUND_SEARCH_H
#define PINNA_TOOLS_INFO_SOUND_SEARCH_H

#include "formats/audio/audio_input.h"

/* Dither of one step at 16 bits stays under this, and so is no sound. */
#define SILENCE_DBFS (-90.0)

typedef enum sound_verdict {
    SOUND_FOUND,
    SOUND_NONE,   /* in the whole input */
    SOUND_UNKNOWN /* none was found in the part that could be read */
} sound_verdict;

typedef struct sound_search {
    sound_verdict verdict;
    int64_t frames_read;
    float peak; /* of those frames */
} sound_search;

/* Audio that cannot be read gets a warning. It fails only if memory runs out. */
bool sound_search_run(audio_input *audio, sound_search *out, diag *log);

#endif
