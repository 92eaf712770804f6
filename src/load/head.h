/* The pose and the position that the settings give the head through a scene. */
#ifndef PINNA_LOAD_HEAD_H
#define PINNA_LOAD_HEAD_H

#include "formats/tables/head_recording.h"
#include "settings/settings.h"

typedef struct head_plan {
    rotation fixed;           /* "yaw", "pitch" and "roll" */
    head_recording recording; /* "head", which turns within the fixed pose; may be empty */
} head_plan;

rotation load_fixed_head(const pinna_settings *settings);

/* Warns of a recording that starts after `model` has ended, which may be NULL, and of a walk that
 * will not be heard. */
bool load_head(head_plan *out, arena *pool, const pinna_settings *settings, const scene *model,
               diag *log);

/* Warns of the parts of a scene that come along with a listener who walks. */
void load_warn_of_walk(const scene *model, diag *log);

/* Both are real-time safe. The position is in the room's axes, which the fixed pose does not turn.
 */
rotation head_plan_at(const head_plan *self, double time_s);
vec3 head_plan_position_at(const head_plan *self, double time_s);

#endif
