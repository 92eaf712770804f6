#include "engine/chain.h"

#include "dsp/band_filter.h"
#include "engine/spatialisers/ambisonic/encoder.h"
#include "engine/spatialisers/ambisonic/field.h"
#include "engine/spatialisers/buses/ear_sum.h"
#include "engine/spatialisers/buses/mixdown.h"
#include "engine/spatialisers/direct.h"
#include "engine/spatialisers/mtb/mtb.h"
#include "engine/spatialisers/panner.h"
#include "engine/spatialisers/room/measured.h"
#include "engine/spatialisers/room/synthetic.h"
#include "engine/spatialisers/speakers/speakers.h"

typedef struct builder {
    spatialiser_chain *chain;
    const sound_config *sound;
    int rate_hz;
    arena *pool;
    arena scratch; /* for what is needed only while building */
    diag *log;
} builder;

/* One value of render_method: how objects and beds are heard. */
typedef struct method_entry {
    /* Appends its spatialisers to the chain. */
    bool (*add)(builder *self);
    /* The least delay that it can give a frontal source. NULL if that is no more than the HRTF's.
     */
    size_t (*lead_frames)(const sound_config *sound, int rate_hz);
    /* The length of its filters, by which a file's block is chosen. NULL if it is the HRTF's. */
    size_t (*filter_taps)(const sound_config *sound, int rate_hz);
} method_entry;

static bool add_direct(builder *self) {
    spatialiser *made = direct_create(self->pool, &self->chain->setup, self->sound->hrtf);
    return chain_append(self->chain, made, self->log);
}

static size_t speakers_lead_frames(const sound_config *sound, int rate_hz) {
    return sound->hrtf->shaper.lead_frames + speakers_extra_lead_frames(&sound->speakers, rate_hz);
}

static size_t speakers_filter_taps(const sound_config *sound, int rate_hz) {
    size_t pgc_taps = speakers_use_pgc(&sound->speakers) ? 2 * band_filter_reach(rate_hz) : 0;
    return sound->hrtf->shaper.plan.size + pgc_taps;
}

static bool add_speakers(builder *self) {
    return speakers_add(self->chain, self->pool, &self->sound->speakers, self->sound->hrtf,
                        self->log);
}

static size_t ambisonic_lead_frames(const sound_config *sound, int rate_hz) {
    return decoder_lead_frames(sound->hrtf, rate_hz);
}

static size_t ambisonic_filter_taps(const sound_config *sound, int rate_hz) {
    (void)rate_hz;
    return sound->hrtf->shaper.plan.size;
}

static bool design_decoder(builder *self, int order, filter_set *out) {
    return decoder_design(out, &self->scratch, self->sound->hrtf, self->rate_hz, order,
                          self->sound->decoder, self->log);
}

static bool add_ambisonic(builder *self) {
    spatialiser_chain *chain = self->chain;
    const panning *law = encoder_create(self->pool, self->sound->ambisonic_order);
    if (!law)
        return FAIL_MEMORY(self->log);
    filter_set decoder;
    if (!design_decoder(self, self->sound->ambisonic_order, &decoder))
        return false;

    spatialiser *made = mixdown_create(self->pool, &chain->setup, law, &decoder);
    return chain_append(chain, made, self->log);
}

static const method_entry METHODS[] = {
    [METHOD_DIRECT] = {.add = add_direct},
    [METHOD_SPEAKERS] = {.add = add_speakers,
                         .lead_frames = speakers_lead_frames,
                         .filter_taps = speakers_filter_taps},
    [METHOD_AMBISONIC] = {.add = add_ambisonic,
                          .lead_frames = ambisonic_lead_frames,
                          .filter_taps = ambisonic_filter_taps},
};

static size_t room_lead_frames(const room_config *room, int rate_hz) {
    if (room->kind != ROOM_MEASURED)
        return 0;
    size_t frames = measured_room_lead_frames(room->measured);
    return room->is_compensated ? frames + band_filter_reach(rate_hz) : frames;
}

/* The longest lead that any spatialiser needs. The others wait for it, so that all are in time. */
static size_t lead_frames(const sound_config *sound, int rate_hz) {
    size_t frames = panner_lead_frames(rate_hz);
    if (sound->mtb.ring.count > 0)
        frames = MAX(frames, mtb_lead_frames(rate_hz));
    if (!sound->hrtf)
        return frames;

    /* A modelled room uses the HRTF whatever the method is. */
    frames = MAX(frames, sound->hrtf->shaper.lead_frames);
    frames = MAX(frames, room_lead_frames(&sound->room, rate_hz));
    if (sound->field_orders != 0)
        frames = MAX(frames, decoder_lead_frames(sound->hrtf, rate_hz));

    const method_entry *method = &METHODS[sound->method];
    if (method->lead_frames)
        frames = MAX(frames, method->lead_frames(sound, rate_hz));
    return frames;
}

/* The spatialiser that was added, or NULL. */
static spatialiser *add_measured_term(builder *self, measured_term term) {
    spatialiser *made = measured_room_create(self->pool, &self->chain->setup,
                                             self->sound->room.measured, term, self->log);
    return chain_append(self->chain, made, self->log) ? made : NULL;
}

static bool add_measured_room(builder *self) {
    const spatialiser *made = add_measured_term(self, TERM_WHOLE);
    if (!made)
        return false;

    distance_law distance = self->chain->setup.distance;
    if (distance != DISTANCE_LAW_NONE && !add_measured_term(self, TERM_DIRECT_MEAN))
        return false;
    if (distance == DISTANCE_LAW_PHYSICAL && !add_measured_term(self, TERM_DIRECT_SIDE))
        return false;

    const room_config *room = &self->sound->room;
    if (!room->is_compensated)
        return true;
    return chain_append(self->chain, measured_room_compensate(made, self->pool, room->measured),
                        self->log);
}

static bool add_room(builder *self) {
    const room_config *room = &self->sound->room;
    if (room->kind == ROOM_OFF)
        return true;
    if (room->kind == ROOM_MEASURED)
        return add_measured_room(self);

    const shoebox *box = room->kind == ROOM_SIMULATED ? &room->box : NULL;
    spatialiser *made =
        synthetic_room_create(self->pool, &self->chain->setup, self->sound->hrtf, box, self->log);
    return chain_append(self->chain, made, self->log);
}

/* A sound field has two: one for the panned part of the blend, and one for the HRTF's. */
static bool add_field(builder *self, int order) {
    spatialiser_chain *chain = self->chain;
    bool is_paper_law = self->sound->panner == PANNER_CMAP_PAPER;
    spatialiser *folded = field_create_folded(self->pool, &chain->setup, order, is_paper_law);
    if (!chain_append(chain, folded, self->log))
        return false;
    if (!self->sound->hrtf)
        return true;

    filter_set decoder;
    if (!design_decoder(self, order, &decoder))
        return false;
    return chain_append(chain, field_create(self->pool, &chain->setup, &decoder), self->log);
}

static bool add_all(builder *self) {
    spatialiser_chain *chain = self->chain;
    const sound_config *sound = self->sound;
    if (sound->hrtf && (!METHODS[sound->method].add(self) || !add_room(self)))
        return false;
    if (sound->mtb.ring.count &&
        !chain_append(chain, mtb_create(self->pool, &chain->setup, &sound->mtb), self->log))
        return false;
    for (int order = 1; order <= LIMIT_AMBISONIC_ORDER; order++)
        if ((sound->field_orders >> order & 1) && !add_field(self, order))
            return false;

    bool is_paper_law = sound->panner == PANNER_CMAP_PAPER;
    return chain_append(chain, panner_create(self->pool, &chain->setup, is_paper_law), self->log);
}

bool chain_build(spatialiser_chain *chain, arena *pool, const renderer_config *config, diag *log) {
    const sound_config *sound = config->sound;
    chain->setup = (stage){.cpu = sound->cpu,
                           .rate_hz = config->rate_hz,
                           .block_frames = config->block_frames,
                           .lead_frames = lead_frames(sound, config->rate_hz),
                           .pair = config->pair,
                           .distance = sound->routing.distance};
    chain->rules = sound->routing;
    chain->rules.has_room = sound->room.kind != ROOM_OFF;
    chain->rules.room_replaces_hrtf = sound->room.kind == ROOM_MEASURED;

    /* The direct method has the whole near field in each source's own filters. */
    bool has_fixed_filters = sound->method != METHOD_DIRECT || chain->rules.room_replaces_hrtf;
    if (sound->hrtf && has_fixed_filters)
        chain->rules.near_gains = sound->hrtf->near_field;

    builder self = {
        .chain = chain, .sound = sound, .rate_hz = config->rate_hz, .pool = pool, .log = log};
    bool is_built = add_all(&self);
    arena_free(&self.scratch);
    return is_built;
}

size_t chain_fastest_block(const sound_config *sound, int rate_hz) {
    const method_entry *method = &METHODS[sound->method];
    if (method->filter_taps)
        return ear_sum_fastest_block(method->filter_taps(sound, rate_hz));
    return ear_sum_fastest_block(sound->hrtf->shaper.taps);
}
