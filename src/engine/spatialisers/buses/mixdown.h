/* A spatialiser made of a panning law and a fixed set of filters. Sources are panned onto channels,
 * which are filtered once, so a source costs only its gains. */
#ifndef PINNA_ENGINE_SPATIALISERS_BUSES_MIXDOWN_H
#define PINNA_ENGINE_SPATIALISERS_BUSES_MIXDOWN_H

#include "engine/spatialisers/buses/panning_law.h"
#include "engine/spatialisers/spatialiser.h"
#include "hrtf/filter_set.h"

/* The law must outlast it. The set has a pair of filters for each of the law's channels, and is not
 * needed afterwards. NULL when memory runs out. */
spatialiser *mixdown_create(arena *pool, const stage *setup, const panning *law,
                            const filter_set *set);

#endif
