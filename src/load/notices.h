/* Telling the listener what a call's settings came to. */
#ifndef PINNA_LOAD_NOTICES_H
#define PINNA_LOAD_NOTICES_H

#include "scene/scene.h"
#include "settings/conditions.h"
#include "settings/scene_conditions.h"
#include "settings/settings.h"

/* The set that will be heard: a path, "sphere" or NULL. */
const char *notices_hrtf(const pinna_settings *settings, const scene *model);

/* The room that will be heard, as its setting spells it; NULL if nothing is heard in one. */
const char *notices_room(const pinna_settings *settings, const scene *model);

/* Adds text such as ", taken as 5.1 (by its channel mask), HRTF me.sofa, headphone EQ eq.txt". */
void notices_add_listener(const pinna_settings *settings, const scene *model, text *line);

#endif
