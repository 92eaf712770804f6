/* Finds the HRTF that the settings ask for, and prepares it. */
#ifndef PINNA_RENDER_EARS_H
#define PINNA_RENDER_EARS_H

#include "hrtf/table.h"
#include "io/settings.h"

/* The SOFA file that ears_load() reads; NULL for the sphere. */
const char *ears_path(const pinna_settings *settings);

/* That set as it is stored. Free `set->pool` even if this fails. */
bool ears_read_set(const pinna_settings *settings, hrtf_set *set, diag *log);

/* NULL on failure. */
const hrtf_table *ears_load(arena *pool, const pinna_settings *settings, int rate_hz, diag *log);

#endif
