/* Gives the engine the values of the controls, on the audio thread. */
#ifndef PINNA_PLUGINS_STEERING_H
#define PINNA_PLUGINS_STEERING_H

#include "plugins/sound.h"
#include "scene/place.h"

/* The things that glide apart from each other. */
typedef enum steered_part {
    PART_GAIN,
    PART_BLEND,
    PART_HEAD,
    PART_PLACES,
    PART_COUNT
} steered_part;

typedef struct steering {
    const plugin_model *model;
    pinna_engine *engine;

    /* What the engine was last given, and how long ago. */
    float gain_db;
    float blend;
    rotation head;
    place places[MOST_INPUTS];
    double ages_s[PART_COUNT];
} steering;

/* All that decides those. */
typedef struct steering_wishes {
    const float *values; /* [control_id], each within its range */
    baseline base;
    rotation tracked_head;
    bool is_tracked;
    int field_order;
    bool follows_silence; /* so a glide would only put the start of a sound in the wrong place */
} steering_wishes;

/* The engine must be as sound_build() made it. */
void steering_init(steering *self, const plugin_model *model, pinna_engine *engine);

/* Before the engine is given `span_s` of sound. Real-time safe. */
void steering_update(steering *self, const steering_wishes *wishes, double span_s);

#endif
