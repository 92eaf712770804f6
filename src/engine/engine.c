/* Making an engine, and giving it another's sound. */
#include "engine/engine.h"

#include "base/arguments.h"
#include "engine/engine_state.h"
#include "scene/public_source.h"

bool engine_check_size(int rate_hz, size_t sources, diag *log) {
    if (rate_hz < LIMIT_LOWEST_RATE_HZ || rate_hz > LIMIT_HIGHEST_RATE_HZ || sources == 0 ||
        sources > LIMIT_SOURCES)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "an engine takes %d to %d Hz and 1 to %d sources, not %d Hz and %zu",
                    LIMIT_LOWEST_RATE_HZ, LIMIT_HIGHEST_RATE_HZ, LIMIT_SOURCES, rate_hz, sources);
    return true;
}

/* A layout's speakers stand still, so they can be read back as if they had been set. */
static void describe_sources(pinna_engine *self, const scene *model) {
    for (size_t i = 0; i < self->source_count; i++) {
        self->sources[i] = (pinna_source)PINNA_SOURCE_INIT;
        self->is_readable[i] = true;
        if (!model || i >= model->source_count)
            continue;
        const timeline *line = &model->sources[i].line;
        self->is_readable[i] =
            line->count == 1 && public_source_of_waypoint(line->waypoints, &self->sources[i]);
    }
}

/* False if memory runs out. */
static bool make_parts(pinna_engine *self, const engine_config *config) {
    arena *pool = &self->pool;
    const kernels *cpu = config->sound->cpu;
    self->controls = (controls){
        .rate_hz = config->rate_hz, .count = config->sources, .block_frames = config->block_frames};
    if (!controls_init(&self->controls, pool, config->first_listener, config->model) ||
        !ports_init(&self->ports, pool, config->sources, config->block_frames, config->rate_hz) ||
        !faders_init(&self->faders, pool, cpu, config->sources, config->block_frames))
        return false;

    if (config->has_limiter)
        self->limiter = limiter_create(pool, cpu, config->rate_hz, LIMITER_LIVE_ATTACK_S);
    for (size_t ear = 0; ear < 2; ear++)
        self->ready[ear] = ARENA_NEW(pool, float, config->block_frames);
    self->sources = ARENA_NEW(pool, pinna_source, config->sources);
    self->is_readable = ARENA_NEW(pool, bool, config->sources);
    return !pool->failed;
}

pinna_engine *engine_create(const engine_config *config, arena *sound_pool, diag *log) {
    renderer_config rendering = {.sound = config->sound,
                                 .rate_hz = config->rate_hz,
                                 .sources = config->sources,
                                 .block_frames = config->block_frames};
    rig *first = rig_create(sound_pool, rendering, config->threads, log);
    if (!first)
        return NULL;

    arena pool = {.packs = true};
    pinna_engine *self = ARENA_NEW(&pool, pinna_engine, 1);
    if (!self) {
        arena_free(&pool);
        rig_destroy(first);
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    *self = (pinna_engine){.pool = pool,
                           .rate_hz = config->rate_hz,
                           .source_count = config->sources,
                           .block_frames = config->block_frames,
                           .field_orders = config->sound->field_orders,
                           .microphones = config->sound->mtb.ring.count,
                           .newest_rig_latency_frames = renderer_latency_frames(first->renderer),
                           .rigs = {.cpu = config->sound->cpu,
                                    .rate_hz = config->rate_hz,
                                    .block_frames = config->block_frames,
                                    .playing = first}};
    if (!make_parts(self, config)) {
        pinna_engine_destroy(self);
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    describe_sources(self, config->model);
    arena_touch(&self->pool);
    return self;
}

void engine_adopt(pinna_engine *self, arena *pool) {
    arena_adopt(&self->pool, pool);
}

void engine_watch_sound(pinna_engine *self, void (*on_freed)(void *context), void *context) {
    self->rigs.playing->on_destroyed = on_freed;
    self->rigs.playing->context = context;
}

void engine_free_old_sounds(pinna_engine *self) {
    rig_switch_free_retired(&self->rigs);
}

void engine_link_faders(pinna_engine *self, const size_t *leaders) {
    self->fader_leaders = leaders;
}

size_t engine_block_frames(const pinna_engine *self) {
    return self->block_frames;
}

bool engine_is_spent(const pinna_engine *self) {
    return self->is_spent;
}

void pinna_engine_destroy(pinna_engine *self) {
    if (!self)
        return;
    rig_switch_close(&self->rigs);
    arena_free(&self->pool);
}

static bool can_switch(const pinna_engine *self, const pinna_engine *other, diag *log) {
    if (self == other || other->is_spent || self->is_spent)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "a switch needs two engines, neither of which has given its sound away");
    if (other->rate_hz != self->rate_hz || other->source_count != self->source_count ||
        other->block_frames != self->block_frames)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "the other engine has %d Hz, %zu sources and blocks of %zu frames, and this "
                    "one %d, %zu and %zu",
                    other->rate_hz, other->source_count, other->block_frames, self->rate_hz,
                    self->source_count, self->block_frames);
    if (other->field_orders != self->field_orders || other->microphones != self->microphones)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "the other engine was not made for the same sound field or microphone ring");
    return true;
}

pinna_status pinna_engine_switch(pinna_engine *self, pinna_engine *other, pinna_error *error) {
    if (!IS_GIVEN(self, error) || !IS_GIVEN(other, error))
        return PINNA_ERROR_ARGUMENT;
    diag log = {.error = error};
    if (!can_switch(self, other, &log))
        return log.status;

    /* The other may have played, or have been switched itself. */
    rig_switch_reset(&other->rigs);
    rig *next = other->rigs.playing;
    other->rigs.playing = NULL;
    other->is_spent = true;

    atomic_store(&self->newest_rig_latency_frames, renderer_latency_frames(next->renderer));
    rig_switch_offer(&self->rigs, next);
    return PINNA_OK;
}

bool engine_is_switching(const pinna_engine *self) {
    return rig_switch_has_offer(&self->rigs);
}
