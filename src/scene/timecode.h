/* A programme's timecode: the labels by which a studio names the moments of a file. It shifts
 * nothing; all other times count from the first sample. */
#ifndef PINNA_SCENE_TIMECODE_H
#define PINNA_SCENE_TIMECODE_H

#include <stdbool.h>

/* Those that a master can state, in the order of Dolby's codes for them. */
typedef enum frame_rate {
    FRAME_RATE_UNSTATED,
    FRAME_RATE_23_976,
    FRAME_RATE_24,
    FRAME_RATE_25,
    FRAME_RATE_29_97_DROP,
    FRAME_RATE_29_97,
    FRAME_RATE_30,
    FRAME_RATE_COUNT
} frame_rate;

/* A zeroed one is that of a file which states neither. */
typedef struct timecode_clock {
    double start_s; /* of the first sample, in true seconds after 00:00:00:00 */
    frame_rate rate;
} timecode_clock;

/* A timecode as it is written. */
typedef struct timecode_label {
    double clock_s; /* its hours, minutes and seconds, which may have a fraction */
    int frames;
} timecode_label;

enum { TIMECODE_BYTES = 32 };

/* Whether the labels differ from a stopwatch's in more than their frames. */
static inline bool timecode_has_offset(const timecode_clock *clock) {
    return clock->start_s > 0;
}

/* The label of the moment `elapsed_s` after the first sample: "01:00:07:12", "01:00:07;12" if
 * frames are dropped, or "01:00:07.500" if no rate is stated. Returns `out`. */
const char *timecode_format(const timecode_clock *clock, double elapsed_s,
                            char out[TIMECODE_BYTES]);

/* Finds the seconds after the first sample that a label names, which may be negative. False if the
 * clock has no such frame. */
bool timecode_find(const timecode_clock *clock, timecode_label label, double *elapsed_s);

/* Such as "23.976" or "29.97df", as .atmos sets spell them. NULL for FRAME_RATE_UNSTATED. */
const char *frame_rate_name(frame_rate rate);

/* FRAME_RATE_UNSTATED for any other text. */
frame_rate frame_rate_named(const char *name);

#endif
