/* The mixer's parts that run on the control thread, while the callback keeps away. */
#include "live/audio/mixer.h"

#include "live/audio/retime.h"

#define METER_DB_PER_S 30.0
#define VOLUME_GLIDE_S 0.008 /* a time constant */

/* A slip of the hand on the volume then makes a swell, which there is time to stop. */
#define MONITOR_RISE_DB_PER_S 40.0

static void take_engine(mixer *self, int rate_hz, pinna_engine *engine) {
    pinna_engine_destroy(self->engine);
    self->engine = engine;
    self->rate_hz = rate_hz;

    double block_s = (double)self->block_frames / rate_hz;
    self->meter_fall = (float)gain_of_db(-METER_DB_PER_S * block_s);
    self->monitor_rise = (float)gain_of_db(MONITOR_RISE_DB_PER_S * block_s);
    self->glide_step = (float)-expm1(-block_s / VOLUME_GLIDE_S);
    self->master_gain = 1;
    self->quiet_frames = 0;
    self->has_begun = false;
    self->is_leaving_rate = false;
    mixer_publish_delay(self);
}

bool mixer_init(mixer *self, arena *pool, const engine_request *request, pinna_engine *engine) {
    self->cpu = kernels_find("auto");
    self->block_frames = request->block_frames;
    self->source_count = request->sources;
    self->head.fixed = ROTATION_NONE;
    atomic_init(&self->limiter_gain, 1);
    atomic_init(&self->trim, 1);
    atomic_init(&self->monitor_volume, 1);
    self->monitor = (mixer_glide){.leading = 1, .gain = 1};
    self->monitor_allowed = 1;
    take_engine(self, request->rate_hz, engine);

    self->sources = ARENA_NEW(pool, mixer_source, self->source_count);
    self->inputs = ARENA_NEW(pool, const float *, self->source_count);
    return !pool->failed;
}

void mixer_expect_period(mixer *self, size_t period_frames) {
    engine_expect_period(self->engine, period_frames);
    mixer_publish_delay(self);
}

void mixer_retune(mixer *self, int rate_hz, pinna_engine *next) {
    /* Live inputs have no file, but their time goes on for --head and --record-head. */
    if (!self->transport.feeder) {
        int64_t position = atomic_load(&self->transport.position);
        atomic_store(&self->transport.position, retime_frame(position, self->rate_hz, rate_hz));
    }
    take_engine(self, rate_hz, next);
}

void mixer_resume(mixer *self) {
    atomic_store(&self->is_suspended, false);
}

void mixer_close(mixer *self) {
    pinna_engine_destroy(self->engine);
    self->engine = NULL;
}
