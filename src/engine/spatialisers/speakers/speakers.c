/* What goes into the chain, for each compensation of the speakers' comb filter:
 *
 *     none    mixdown
 *     pgc     pgc, in all bands
 *     bsc     mixdown, then bsc in all bands
 *     both    pgc below the crossover, then bsc above it */
#include "engine/spatialisers/speakers/speakers.h"

#include "dsp/band_filter.h"
#include "engine/panning/vbap.h"
#include "engine/spatialisers/buses/mixdown.h"
#include "engine/spatialisers/speakers/bsc.h"
#include "engine/spatialisers/speakers/pgc.h"

/* The band at 6 kHz. BSC has one gain for all the sources in a band. Lower down, that would be too
 * coarse for the ear, which can tell sources apart there. */
enum { CROSSOVER_BAND = 16 };

typedef struct speaker_law {
    panning base;
    vbap layout;
} speaker_law;

static bool pan(const panning *base, const viewpoint *view, const routing *route, float *gains) {
    const speaker_law *self = (const speaker_law *)base;
    if (route->hrtf_gain == 0)
        return false;

    lobe turned[SPREAD_LOBES];
    const lobe *lobes = routing_lobes(route, view->listener.head, turned);
    vbap_gains(&self->layout, lobes, route->lobe_count, gains);
    for (size_t speaker = 0; speaker < base->channels; speaker++)
        gains[speaker] *= route->hrtf_gain;
    return true;
}

bool speakers_use_pgc(const speakers_config *config) {
    return config->compensation == COMPENSATION_PGC || config->compensation == COMPENSATION_BOTH;
}

static bool speakers_use_bsc(const speakers_config *config) {
    return config->compensation == COMPENSATION_BSC || config->compensation == COMPENSATION_BOTH;
}

size_t speakers_extra_lead_frames(const speakers_config *config, int rate_hz) {
    size_t frames = 0;
    if (speakers_use_pgc(config))
        frames += band_filter_reach(rate_hz);
    if (speakers_use_bsc(config))
        frames += bsc_latency_frames(rate_hz);
    return frames;
}

/* The spatialiser that plays the speakers. NULL when memory runs out. */
static spatialiser *create_player(const spatialiser_chain *chain, arena *pool,
                                  const speakers_config *config, const panning *law,
                                  const filter_set *set) {
    /* BSC delays the player's output, so the player must be that much earlier. */
    stage setup = chain->setup;
    if (speakers_use_bsc(config))
        setup.lead_frames -= bsc_latency_frames(setup.rate_hz);

    if (!speakers_use_pgc(config))
        return mixdown_create(pool, &setup, law, set);

    pgc_plan plan = {.law = law,
                     .filters = set,
                     .bands = speakers_use_bsc(config) ? CROSSOVER_BAND : MOST_BANDS};
    return pgc_create(pool, &setup, &plan);
}

bool speakers_add(spatialiser_chain *chain, arena *pool, const speakers_config *config,
                  const hrtf_table *table, diag *log) {
    speaker_law *law = ARENA_NEW(pool, speaker_law, 1);
    if (!law)
        return FAIL_MEMORY(log);
    law->base = (panning){.channels = config->count, .pan = pan};
    if (!vbap_init(&law->layout, pool, config->directions, config->count, log))
        return false;

    filter_set set;
    if (!filter_set_of_directions(&set, pool, table, config->directions, config->count))
        return FAIL_MEMORY(log);
    if (!chain_append(chain, create_player(chain, pool, config, &law->base, &set), log))
        return false;
    if (!speakers_use_bsc(config))
        return true;

    size_t first_band = speakers_use_pgc(config) ? CROSSOVER_BAND : 0;
    return chain_append(chain, bsc_create(pool, &chain->setup, &law->base, &set, first_band), log);
}
