/* Sounds for tests that have no recordings. Each is the same on every run. */
#ifndef PINNA_LIVE_LISTEN_SOUNDS_H
#define PINNA_LIVE_LISTEN_SOUNDS_H

#include "base/diag.h"

enum { SOUND_RATE_HZ = 48000 };

typedef struct sound_choice {
    int kind;
    size_t variation; /* from 1; each has other notes or another noise */
} sound_choice;

/* From a value such as "bells" or "bells 2". */
bool sound_choose(sound_choice *out, const char *value, diag *log);

double sound_usual_length_s(sound_choice choice);

/* Adds the sound to channels that start as silence. Its notes are dealt out among them. `scratch`
 * is as long as one of them. */
void sound_make(sound_choice choice, float *const *channels, size_t channel_count, size_t frames,
                float *scratch);

#endif
