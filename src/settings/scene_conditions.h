/* The conditions of conditions.h that follow from a scene and its settings. */
#ifndef PINNA_SETTINGS_SCENE_CONDITIONS_H
#define PINNA_SETTINGS_SCENE_CONDITIONS_H

#include "scene/scene.h"
#include "settings/settings.h"

/* Warns of the settings that have no effect on this scene. A scene with no tracks stands for one
 * that may hold anything. If `blend_can_change`, nothing follows from the blend's first value. */
void settings_warn_idle_on_scene(const pinna_settings *settings, const scene *model,
                                 bool blend_can_change, diag *log);

/* Whether some of the scene is heard through the HRTF set, at the blend that the settings give. */
bool settings_use_hrtf(const pinna_settings *settings, const scene *model);

/* Whether the scene has anything that a room would bear on, and whether the settings let it. */
bool scene_may_use_room(const scene *model);
bool settings_use_room(const pinna_settings *settings, const scene *model);

/* A saved room is for whatever can be heard in it. Any other file is rendered as it would be
 * without that line, and has none of the room's delay, ring-out or warnings. An engine's layout has
 * no rate, and its sources may yet become anything. */
bool settings_pass_saved_room(const pinna_settings *settings, const scene *model);

#endif
