/* A real-time engine, made from settings. */
#ifndef PINNA_LOAD_ENGINE_H
#define PINNA_LOAD_ENGINE_H

#include "engine/engine.h"
#include "settings/settings.h"

typedef struct engine_request {
    int rate_hz;
    size_t sources;
    size_t block_frames; /* 0 takes the settings' own */
    size_t threads;      /* that render; 0 is 1. The settings say how many prepare the HRTF. */
    bool has_limiter;
    rotation first_head;
    const scene *model; /* as in engine_config; it also says what the sources need */

    /* What load_hrtf_table() made of the same settings and rate; see engine_watch_sound(). If it is
     * NULL, the engine gets one of its own. */
    const hrtf_table *hrtf;
} engine_request;

/* NULL on failure. */
pinna_engine *load_engine(const engine_request *request, const pinna_settings *settings, diag *log);

/* As pinna_engine_create(), whose sources follow the settings' layout. NULL on failure. */
pinna_engine *load_plain_engine(int rate_hz, size_t sources, const pinna_settings *settings,
                                diag *log);

#endif
