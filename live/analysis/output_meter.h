/* The loudness (ITU-R BS.1770) and the highest sample of what is played. libebur128 may allocate,
 * so it runs on the control thread, and the audio thread only copies the ears into a tap. */
#ifndef PINNA_LIVE_ANALYSIS_OUTPUT_METER_H
#define PINNA_LIVE_ANALYSIS_OUTPUT_METER_H

#include <ebur128.h>
#include <stdbool.h>

#include "live/audio/ear_tap.h"

/* A loudness is minus infinity in silence. */
typedef struct output_reading {
    double momentary_lufs;
    double short_term_lufs;
    double integrated_lufs; /* since the reset, as are the peaks */
    float highest_peaks[2];
} output_reading;

/* A zeroed one is ready. */
typedef struct output_meter {
    ear_tap tap;
    ebur128_state *loudness; /* NULL until it is fed, and if memory runs out */
    int rate_hz;
    float highest_peaks[2];
} output_meter;

/* Takes what waits in the tap. Another rate resets it. */
void output_meter_feed(output_meter *self, int rate_hz);

output_reading output_meter_read(const output_meter *self);

/* Forgets all that it has heard, and frees its memory until it is fed again. */
void output_meter_reset(output_meter *self);

#endif
