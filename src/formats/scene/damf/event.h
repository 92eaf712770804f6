/* One event of a .atmos set: a change to some values of one track. */
#ifndef PINNA_FORMATS_SCENE_DAMF_EVENT_H
#define PINNA_FORMATS_SCENE_DAMF_EVENT_H

#include "formats/scene/damf/yaml_stream.h"

typedef enum damf_field {
    FIELD_ID,
    FIELD_FRAME,
    FIELD_RAMP_FRAMES,
    FIELD_IS_ACTIVE,
    FIELD_GAIN, /* linear */
    FIELD_X,
    FIELD_Y,
    FIELD_Z,
    FIELD_WIDTH,
    FIELD_DEPTH,
    FIELD_HEIGHT,
    FIELD_IS_DECORRELATED,
    FIELD_SNAPS,
    FIELD_MAY_RISE,
    FIELD_EXCLUDED_SPEAKERS, /* a speaker_mask */
    FIELD_IS_HEAD_LOCKED,
    FIELD_MODE,      /* a pinna_binaural_mode */
    FIELD_IS_MIDDLE, /* the mode mid has a key of its own */
    DAMF_FIELDS
} damf_field;

/* Every value is a number, so that all are merged alike. NaN is one that is not stated. */
typedef struct damf_values {
    double of[DAMF_FIELDS];
} damf_values;

damf_values damf_no_values(void);

/* Overwrites those values that `change` states. */
void damf_merge(damf_values *values, const damf_values *change);

/* Reads the present map. */
damf_values damf_read_event(yaml_stream *yaml);

#endif
