/* A measured room: binaural responses from its loudspeakers, at one or more yaws of the head. */
#ifndef PINNA_HRTF_BRIR_H
#define PINNA_HRTF_BRIR_H

#include "base/arena.h"
#include "base/diag.h"
#include "base/geometry.h"
#include "hrtf/named_speakers.h"

enum { BRIR_MOST_SPEAKERS = 64 };

typedef struct brir_set {
    arena pool;
    double rate_hz;
    size_t speakers;
    size_t yaws;
    size_t taps;
    vec3 directions[BRIR_MOST_SPEAKERS];        /* in the room */
    named_speaker_id names[BRIR_MOST_SPEAKERS]; /* none if the file states the directions */
    float *yaws_deg;                            /* rising, within 180 */
    float *responses;                           /* [yaws][speakers][left, right][taps] */
} brir_set;

/* Checks the limits. */
bool brir_init(brir_set *set, double rate_hz, size_t speakers, size_t yaws, size_t taps, diag *log);

static inline float *brir_response(const brir_set *set, size_t yaw, size_t speaker, size_t ear) {
    return set->responses + ((yaw * set->speakers + speaker) * 2 + ear) * set->taps;
}

/* How far to the side a head at that yaw has a direction in the room: 1 on its left, and -1 on its
 * right. */
static inline float brir_leftward(vec3 direction, float yaw_deg) {
    return -rotation_heard_from(rotation_of_head(yaw_deg, 0, 0), direction).x;
}

/* The yaw nearest straight ahead. */
size_t brir_front_yaw(const brir_set *set);

/* The speaker nearest straight ahead. */
size_t brir_front_speaker(const brir_set *set);

/* What every room passes through once it is read, whatever it is read for. It leaves out silent
 * speakers, refuses a room with no others, and warns of what no head would give. */
bool brir_check(brir_set *set, diag *log);

/* The warnings of brir_check() that a room with no silent speaker can get, for whoever makes one.
 * It says nothing of how many speakers there are. */
bool brir_judge(const brir_set *set, diag *log);

/* Rescales the ITD of every speaker at every yaw to a head of this radius. A radius of 0 changes
 * nothing. */
bool brir_rescale_itd(brir_set *set, double head_radius_m, diag *log);

/* Brings it to the audio's rate with its gain kept, and to a safe level if `normalise`. */
bool brir_prepare(brir_set *set, int rate_hz, bool normalise, diag *log);

/* When a speaker's direct sound arrives, with the head facing the front. */
size_t brir_onset(const brir_set *set, size_t speaker);

/* The first tap that is needed: before it, every response has only silence or its noise floor. */
size_t brir_first_sound(const brir_set *set);

#endif
