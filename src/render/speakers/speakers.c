#include "render/speakers/speakers.h"

#include "dsp/band_filter.h"
#include "io/speaker_layout.h"
#include "render/mixdown.h"
#include "render/speakers/bsc.h"
#include "render/speakers/pgc.h"
#include "render/vbap.h"

/* 6 kHz. Below it a band is wider than the ear's own, and can hold several sources. */
enum { CROSSOVER_BAND = 16 };

typedef struct speaker_law {
    panning base;
    vbap layout;
} speaker_law;

static bool pan(const panning *base, const viewpoint *view, const routing *route, float *gains) {
    if (route->hrtf_gain == 0)
        return false;
    lobe lobes[SPREAD_LOBES];
    vbap_gains(&((const speaker_law *)base)->layout,
               routing_lobes(route, view->listener.head, lobes), route->lobe_count, gains);
    for (size_t speaker = 0; speaker < base->channels; speaker++)
        gains[speaker] *= route->hrtf_gain;
    return true;
}

static bool uses(const pinna_settings *settings, int compensation) {
    return settings->compensation == COMPENSATION_BOTH || settings->compensation == compensation;
}

size_t speakers_extra_lead_frames(const pinna_settings *settings, int rate_hz) {
    return (uses(settings, COMPENSATION_PGC) ? band_filter_reach(rate_hz) : 0) +
           (uses(settings, COMPENSATION_BSC) ? bsc_latency_frames(rate_hz) : 0);
}

bool speakers_add(chain *path, arena *pool, const pinna_settings *settings, const hrtf_table *table,
                  diag *log) {
    speaker_layout layout;
    filter_set set;
    speaker_law *law = ARENA_NEW(pool, speaker_law, 1);
    if (!law || !speaker_layout_load(&layout, settings->speakers, log) ||
        !vbap_init(&law->layout, pool, layout.directions, layout.count, log) ||
        !filter_set_of_directions(&set, pool, table, layout.directions, layout.count))
        return FAIL_MEMORY(log);
    law->base = (panning){layout.count, pan};
    bool with_pgc = uses(settings, COMPENSATION_PGC), with_bsc = uses(settings, COMPENSATION_BSC);
    stage earlier = path->setup;
    earlier.lead_frames -= with_bsc ? bsc_latency_frames(earlier.rate_hz) : 0;
    pgc_plan plan = {&law->base, &set, with_bsc ? CROSSOVER_BAND : MOST_BANDS};
    return chain_append(path,
                        with_pgc ? pgc_create(pool, &earlier, &plan)
                                 : mixdown_create(pool, &earlier, &law->base, &set,
                                                  path->rules.inverse_distance),
                        log) &&
           (!with_bsc || chain_append(path,
                                      bsc_create(pool, &path->setup, &law->base, &set,
                                                 with_pgc ? CROSSOVER_BAND : 0),
                                      log));
}
