#include "load/sound.h"

#include "base/number.h"
#include "engine/spatialisers/mtb/equaliser.h"
#include "formats/file/sniff.h"
#include "formats/responses/capsule.h"
#include "formats/responses/room_wave.h"
#include "formats/responses/sofa/sofa.h"
#include "formats/tables/speaker_layout.h"
#include "load/headphones.h"
#include "settings/scene_conditions.h"

#define LARGEST_TRIM_DB 40.0

_Static_assert((int)SPEAKER_LAYOUT_MOST <= (int)MOST_VIRTUAL_SPEAKERS,
               "any layout fits the engine");

static bool settings_agree(const pinna_settings *settings, diag *log) {
    bool is_measured = settings->room.kind == ROOM_MEASURED;
    bool is_spectral = settings->blend_law == BLEND_LAW_SPECTRAL;
    if (is_spectral && is_measured)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{blend-law spectral} weakens each source's HRTF, and a measured {room} "
                    "replaces it; use {blend-law mix}");
    if (is_spectral && settings->method != METHOD_DIRECT)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{blend-law spectral} weakens each source's HRTF, and only {method direct} has "
                    "one; use {blend-law mix}");
    if (is_measured && settings->compensation == COMPENSATION_BSC)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{compensation bsc} acts on the mix, and would change a measured room's "
                    "reverberation too; use pgc");
    return true;
}

static routing_rules routing_rules_of(const pinna_settings *settings) {
    return (routing_rules){.forced_mode = (pinna_binaural_mode)settings->binaural_mode,
                           .spectral_law = settings->blend_law == BLEND_LAW_SPECTRAL,
                           .pan_beds = settings->beds == BEDS_PANNED,
                           .distance = (distance_law)settings->distance_model,
                           .lfe_gain = (float)gain_of_db(settings->lfe_gain_db)};
}

/* A measured room's speakers are its own, so only a wish for compensation bears on it. */
static bool compensates_room(const pinna_settings *settings) {
    if (settings->compensation == COMPENSATION_NONE)
        return false;
    return settings->method == METHOD_SPEAKERS || settings_was_stated(settings, "compensation");
}

static bool read_measured_room(brir_set *out, const char *path, diag *log) {
    if (sniff_is_sofa(path))
        return sofa_read_room(path, out, log);
    return room_wave_read(path, out, log);
}

static bool load_room(loaded_sound *self, const pinna_settings *settings, const scene *model,
                      int rate_hz, diag *log) {
    room_config *room = &self->config.room;
    if (settings_pass_saved_room(settings, model)) {
        *room = (room_config){.kind = ROOM_MODES};
        return true;
    }
    if (settings->saved_room_yields_to && scene_may_use_room(model))
        diag_warn(log, "the measured room in %s is left out, since {%s} is given",
                  settings->file_path, settings->saved_room_yields_to);

    *room = (room_config){.kind = settings->room.kind, .box = settings->room.box};
    if (room->kind != ROOM_MEASURED)
        return true;
    room->measured = &self->measured_room;
    room->is_compensated = compensates_room(settings);

    const char *outer_file = log->file;
    log->file = settings->room.path;
    bool is_loaded =
        read_measured_room(&self->measured_room, settings->room.path, log) &&
        brir_rescale_itd(&self->measured_room, settings->head_radius_cm / 100, log) &&
        brir_prepare(&self->measured_room, rate_hz, settings->hrtf_eq == HRTF_EQ_AUTO, log);
    log->file = outer_file;
    return is_loaded;
}

static bool load_speakers(speakers_config *out, const pinna_settings *settings, diag *log) {
    speaker_layout layout;
    if (!speaker_layout_load(&layout, settings->speakers, log))
        return false;
    out->count = layout.count;
    memcpy(out->directions, layout.directions, layout.count * sizeof *layout.directions);
    out->compensation = (comb_compensation)settings->compensation;
    return true;
}

static bool read_trims(mtb_config *out, const char *list, diag *log) {
    double trims_db[LIMIT_MICROPHONES] = {0};
    bool is_valid = !*list || number_parse_list(list, trims_db, out->ring.count);
    for (size_t i = 0; i < out->ring.count; i++) {
        is_valid = is_valid && fabs(trims_db[i]) <= LARGEST_TRIM_DB;
        out->trims[i] = (float)gain_of_db(trims_db[i]);
    }
    if (!is_valid)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{mtb-trim} takes one gain within %g dB for each of the %zu microphones, "
                    "with commas between",
                    LARGEST_TRIM_DB, out->ring.count);
    return true;
}

static bool load_ring_equaliser(loaded_sound *self, const pinna_settings *settings, int rate_hz,
                                diag *log) {
    mtb_config *mtb = &self->config.mtb;
    bool favours_front = settings->mtb_eq == MTB_EQ_FRONT;
    if (!settings->mtb_responses[0])
        return mtb_equaliser_design(&mtb->equaliser, &self->pool, &mtb->ring, NULL, favours_front,
                                    rate_hz, log);

    const char *outer_file = log->file;
    log->file = settings->mtb_responses;
    capsule_responses capsule;
    bool is_loaded =
        capsule_read(&capsule, settings->mtb_responses, &mtb->ring, &self->pool, log) &&
        mtb_equaliser_design(&mtb->equaliser, &self->pool, &mtb->ring, &capsule, favours_front,
                             rate_hz, log);
    log->file = outer_file;
    return is_loaded;
}

static bool load_ring(loaded_sound *self, const pinna_settings *settings, const scene_needs *needs,
                      int rate_hz, diag *log) {
    mtb_config *mtb = &self->config.mtb;
    mtb->ring = settings_ring(settings, needs->microphones, needs->ring);
    mtb->method = (mtb_method)settings->mtb_method;
    if (!read_trims(mtb, settings->mtb_trim, log))
        return false;
    return settings->mtb_eq == MTB_EQ_OFF || load_ring_equaliser(self, settings, rate_hz, log);
}

bool load_sound(loaded_sound *out, const pinna_settings *settings, const hrtf_table *hrtf,
                const scene *model, int rate_hz, diag *log) {
    const scene_needs *needs = &model->needs;
    *out = (loaded_sound){.config = {.cpu = kernels_find(settings->simd),
                                     .hrtf = hrtf,
                                     .routing = routing_rules_of(settings),
                                     .method = (render_method)settings->method,
                                     .ambisonic_order = (int)settings->order,
                                     .decoder = (decoder_kind)settings->decoder,
                                     .panner = (panner_law)settings->panner,
                                     .field_orders = needs->field_orders,
                                     .gain = (float)gain_of_db(settings->gain_db)}};
    sound_config *config = &out->config;
    if (!settings_agree(settings, log) || !load_room(out, settings, model, rate_hz, log))
        return false;
    if (hrtf && config->method == METHOD_SPEAKERS &&
        !load_speakers(&config->speakers, settings, log))
        return false;
    if (needs->microphones && !load_ring(out, settings, needs, rate_hz, log))
        return false;
    return load_headphones(config, &out->pool, settings, model, rate_hz, log);
}

void loaded_sound_free(loaded_sound *self) {
    arena_free(&self->measured_room.pool);
    arena_free(&self->pool);
}
