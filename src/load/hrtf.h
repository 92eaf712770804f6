/* Finds the HRTF that the settings ask for, and prepares it. */
#ifndef PINNA_LOAD_HRTF_H
#define PINNA_LOAD_HRTF_H

#include "hrtf/table/table.h"
#include "platform/files.h"
#include "settings/settings.h"

/* The SOFA file that load_hrtf_table() reads; NULL for the sphere. */
const char *load_hrtf_path(const pinna_settings *settings);

/* That set as it is stored. Free `set->pool` even if this fails. */
bool load_hrtf_set(const pinna_settings *settings, hrtf_set *set, diag *log);

/* NULL on failure. */
const hrtf_table *load_hrtf_table(arena *pool, const pinna_settings *settings, int rate_hz,
                                  diag *log);

/* All that decides the table which load_hrtf_table() makes. */
typedef struct hrtf_recipe {
    bool is_sphere;
    file_status file;
    const kernels *cpu;
    int rate_hz;
    hrtf_tuning tuning;
} hrtf_recipe;

hrtf_recipe hrtf_recipe_of(const pinna_settings *settings, int rate_hz);

/* Whether they give one table. A file that has been written in between is another file. */
bool hrtf_recipes_agree(const hrtf_recipe *a, const hrtf_recipe *b);

#endif
