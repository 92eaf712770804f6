/* The renderer's impulse responses, from loudspeakers in any directions. */
#ifndef PINNA_TOOLS_EXPORT_CAPTURE_H
#define PINNA_TOOLS_EXPORT_CAPTURE_H

#include "engine/renderer.h"
#include "hrtf/set.h"
#include "load/sound.h"

typedef struct capture {
    arena pool;
    const pinna_settings *settings;
    scene model; /* one channel of a bed, which stands for each loudspeaker in turn */
    loaded_sound sound;
    workers *workers;
    renderer *core;
    size_t frames; /* that a click is heard for, in whole blocks */

    hrtf_set responses;
    size_t latency_frames; /* of a frontal source, in those */
} capture;

/* Loads the sound at the setting "rate". Close it even if this fails. */
bool capture_open(capture *self, const pinna_settings *settings, diag *log);
void capture_close(capture *self);

/* Fills `responses`, without the silence that all have before and after them. `angles_deg` is
 * [count][azimuth, elevation]. */
bool capture_responses(capture *self, const double *angles_deg, size_t count, diag *log);

/* The highest gain of any response at any frequency. NaN when memory runs out. */
double capture_peak_gain_db(const capture *self);

#endif
