#include "render/chain.h"

#include "io/hesuvi.h"
#include "io/sniff.h"
#include "io/sofa/sofa.h"
#include "render/direct.h"
#include "render/panner.h"
#include "render/room/measured.h"
#include "render/room/synthetic.h"

const char *chain_room_path(const pinna_settings *settings) {
    return settings->room.kind == ROOM_MEASURED ? settings->room.path : NULL;
}

static bool load_room(const pinna_settings *settings, int rate_hz, brir_set *set, diag *log) {
    const char *outer_file = log->file, *path = log->file = settings->room.path;
    bool loaded =
        (sniff_is_sofa(path) ? sofa_read_room(path, set, log) : hesuvi_read(path, set, log)) &&
        brir_prepare(set, rate_hz, settings->hrtf_eq == HRTF_EQ_AUTO, log);
    log->file = outer_file;
    return loaded;
}

bool chain_build(chain *path, arena *pool, const pinna_settings *settings, int rate_hz,
                 size_t block_frames, const hrtf_table *hrtf, diag *log) {
    const room_setting *room = &settings->room;
    stage *setup = &path->setup;
    brir_set measured = {0};
    if (room->kind == ROOM_MEASURED && settings->blend_law == BLEND_LAW_SPECTRAL)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "--blend-law spectral weakens an HRTF, and a measured --room replaces it; use "
                    "--blend-law mix");
    *setup = (stage){kernels_find(settings->simd), rate_hz, block_frames,
                     hrtf ? hrtf->shaper.lead_frames : panner_lead_frames(rate_hz)};
    path->rules = routing_rules_of(settings);
    if (room->kind != ROOM_MEASURED || load_room(settings, rate_hz, &measured, log)) {
        size_t room_lead = room->kind == ROOM_MEASURED ? measured_room_lead_frames(&measured) : 0;
        setup->lead_frames = MAX(setup->lead_frames, room_lead);
        path->spatialisers[path->count++] =
            panner_create(pool, setup, settings->panner == PANNER_CMAP_PAPER);
        if (hrtf)
            path->spatialisers[path->count++] = direct_create(pool, setup, hrtf);
        if (hrtf && room->kind != ROOM_OFF)
            path->spatialisers[path->count++] =
                room->kind == ROOM_MEASURED
                    ? measured_room_create(pool, setup, &measured, log)
                    : synthetic_room_create(pool, setup, hrtf,
                                            room->kind == ROOM_SIMULATED ? &room->box : NULL, log);
    }
    arena_free(&measured.pool);
    for (size_t i = 0; i < path->count; i++)
        if (!path->spatialisers[i])
            return FAIL_MEMORY(log);
    return log->status == PINNA_OK;
}
