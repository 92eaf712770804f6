/* The part of a file that the settings "start" and "duration" ask for. */
#ifndef PINNA_LOAD_EXCERPT_H
#define PINNA_LOAD_EXCERPT_H

#include "scene/scene.h"
#include "settings/settings.h"

/* Finds its frames. The end may be TIMELINE_FOREVER. */
bool load_excerpt(const scene *model, const pinna_settings *settings, int64_t *start, int64_t *end,
                  diag *log);

#endif
