/* An engine for one choice of HRTF, method and room, with all that it owns. */
#ifndef PINNA_LIVE_AUDIO_RIG_H
#define PINNA_LIVE_AUDIO_RIG_H

#include "render/engine.h"

typedef struct rig {
    arena pool;
    workers *workers;
    engine *core;
    float *ears[2];
} rig;

/* Loads the HRTF that `config.settings` names. NULL on failure. */
rig *rig_create(engine_config config, diag *log);

/* NULL is allowed. */
void rig_destroy(rig *self);

#endif
