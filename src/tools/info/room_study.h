/* The figures of a measured room, with the head facing the front. */
#ifndef PINNA_TOOLS_INFO_ROOM_STUDY_H
#define PINNA_TOOLS_INFO_ROOM_STUDY_H

#include "hrtf/brir.h"

/* The octaves run from 125 Hz to 8 kHz. */
enum { ROOM_OCTAVES = 7, ROOM_DECAY_POINTS = 160, SPEAKER_NAME_BYTES = 32 };

typedef struct speaker_study {
    char name[SPEAKER_NAME_BYTES];
    double level_db[2]; /* by ear, against the mean of all speakers and ears */
    double arrival_ms;  /* after the first speaker's */
    double direct_db;   /* the direct sound's energy over the rest's; NaN if there is no rest */
    double decay_db[ROOM_DECAY_POINTS]; /* the energy still to come, from its arrival on */
} speaker_study;

/* A reverberation time is NaN if the responses do not decay far enough to show it. */
typedef struct room_study {
    const brir_set *set;
    speaker_study speakers[BRIR_MOST_SPEAKERS];
    double decay_ms[ROOM_DECAY_POINTS];
    double mean_decay_db[ROOM_DECAY_POINTS];
    double octave_rt60_s[ROOM_OCTAVES];
    double rt60_s; /* the mean of the octaves at 500 Hz and 1 kHz */
    double direct_db;
} room_study;

static inline double energy_between(const float *samples, size_t first, size_t end) {
    double energy = 0;
    for (size_t i = first; i < end; i++)
        energy += (double)samples[i] * samples[i];
    return energy;
}

/* The result lives in the set's pool. NULL when memory runs out. */
room_study *room_study_of(brir_set *set);

#endif
