/* An MTB method through the real engine, as the head turns: against a microphone that is really at
 * the ear, and beside an HRTF set. */
#ifndef PINNA_TOOLS_EVALUATE_RING_H
#define PINNA_TOOLS_EVALUATE_RING_H

#include "settings/settings.h"
#include "tools/evaluate/bands.h"

enum { RING_YAWS = 145, RING_FRONT_YAW = RING_YAWS / 2, RING_TONES = 3 };

static const double RING_TONES_HZ[RING_TONES] = {500, 3000, 8000};

/* What the ring is held against: microphones that turn with the ears, or the HRTF. */
typedef enum ring_reference { REFERENCE_IDEAL, REFERENCE_HRTF, RING_REFERENCES } ring_reference;

typedef struct cues_by_yaw {
    double itd_us[RING_YAWS];
    double ild_db[RING_YAWS];
} cues_by_yaw;

typedef struct ring_evaluation {
    double yaws_deg[RING_YAWS];
    cues_by_yaw ring;
    cues_by_yaw references[RING_REFERENCES];

    /* The RMS difference from the ring, over third octaves and both ears. */
    double spectral_db[RING_REFERENCES][RING_YAWS];

    /* Facing the front, each with its diffuse-field EQ. */
    third_octave_levels ring_front;
    third_octave_levels hrtf_front;

    double noise_db[RING_TONES]; /* what a turning head adds beside a tone */
} ring_evaluation;

bool evaluate_ring(const pinna_settings *settings, ring_evaluation *out, diag *log);

#endif
