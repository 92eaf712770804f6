/* The public engine, for callers inside the library. */
#ifndef PINNA_RENDER_REALTIME_H
#define PINNA_RENDER_REALTIME_H

#include "io/settings.h"
#include "pinna/engine.h"

/* As pinna_engine_create(). NULL on failure. */
pinna_engine *realtime_create(int rate_hz, size_t sources, const pinna_settings *settings,
                              diag *log);

#endif
