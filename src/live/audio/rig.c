#include "live/audio/rig.h"

#include "render/ears.h"

rig *rig_create(engine_config config, diag *log) {
    arena pool = {.packs = true};
    rig *self = ARENA_NEW(&pool, rig, 1);
    if (self) {
        self->pool = pool;
        config.most_blocks = 1;
        config.workers = self->workers = workers_create(1);
        config.hrtf = ears_load(&self->pool, config.settings, config.rate_hz, log);
        self->core =
            config.hrtf && config.workers ? engine_create(&self->pool, &config, log) : NULL;
        for (size_t ear = 0; ear < 2; ear++)
            self->ears[ear] = ARENA_NEW(&self->pool, float, config.block_frames);
    }
    if (!self || !self->core || self->pool.failed) {
        (void)FAIL_MEMORY(log);
        rig_destroy(self);
        return NULL;
    }
    arena_touch(&self->pool);
    return self;
}

void rig_destroy(rig *self) {
    if (!self)
        return;
    workers_destroy(self->workers);
    arena_free(&self->pool);
}
