/* Each source through the HRTF of its own direction. */
#ifndef PINNA_RENDER_DIRECT_H
#define PINNA_RENDER_DIRECT_H

#include "hrtf/table.h"
#include "render/spatialiser.h"

/* NULL when memory runs out. */
spatialiser *direct_create(arena *pool, const stage *setup, const hrtf_table *table);

#endif
