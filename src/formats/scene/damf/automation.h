/* From the events of one track to its timeline. */
#ifndef PINNA_FORMATS_SCENE_DAMF_AUTOMATION_H
#define PINNA_FORMATS_SCENE_DAMF_AUTOMATION_H

#include "formats/scene/damf/event.h"
#include "formats/scene/damf/manifest.h"
#include "scene/scene.h"

typedef struct damf_automation {
    const damf_track *track;
    scene *out;
    timeline line;
    size_t event_count;
    bool was_placed; /* it has had a position at some time in the audio */

    /* Several events may fall on one frame, so their values wait for a later one. */
    damf_values values;
    int64_t frame;

    /* The latest waypoint waits too, since the next may cut its ramp short. */
    bool has_latest;
    waypoint latest;
    bool has_stated_ramp; /* otherwise it is a jump, which is only smoothed */
    waypoint origin;      /* where that ramp starts from */
} damf_automation;

void damf_automation_init(damf_automation *self, const damf_track *track, scene *out);

/* The frame must be no earlier than `self->frame`. A lack of memory is left in the scene's pool. */
void damf_automation_add(damf_automation *self, int64_t frame, const damf_values *event);

/* After the last event. */
void damf_automation_finish(damf_automation *self);

#endif
