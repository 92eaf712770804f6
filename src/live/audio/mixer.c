#include "live/audio/mixer.h"

#include "base/clock.h"

#define GAIN_S 0.015F
#define METER_DB_PER_S 30.0
#define LOAD_S 0.5
/* A new rig starts in the middle of a sound, so it runs unheard at first. */
#define WARM_UP_S 0.02
#define SWITCH_S 0.04
#define RELAXED memory_order_relaxed

bool mixer_init(mixer *self, arena *pool, const engine_config *config, const scene *model,
                rig *first) {
    size_t count = config->sources, frames = config->block_frames;
    self->playing = first;
    self->cpu = first->core->path.setup.cpu;
    self->master = 1;
    atomic_init(&self->lowest_gain, 1);
    self->meter_fall = (float)gain_of_db(-METER_DB_PER_S * (double)frames / config->rate_hz);
    self->fixed_head = engine_first_listener(config->settings).head;
    if (config->settings->limiter != LIMITER_OFF)
        self->limiter = limiter_create(pool, self->cpu, config->rate_hz, LIMITER_LIVE_ATTACK_S);
    self->sources = ARENA_NEW(pool, mixer_source, count);
    self->inputs = ARENA_NEW(pool, const float *, count);
    self->live_rows = ARENA_NEW(pool, const float *, count);
    self->scaled = ARENA_NEW(pool, float, count *frames);
    self->gathered = ARENA_NEW(pool, float, count *frames);
    for (size_t ear = 0; ear < 2; ear++)
        self->ready[ear] = ARENA_NEW(pool, float, frames);
    if (!controls_init(&self->controls, pool, config, model))
        return false;
    self->controls.head.from.head = self->controls.head.to.head = ROTATION_NONE;
    for (size_t i = 0; i < count; i++)
        self->sources[i] = (mixer_source){1, 0, 1, i};
    return true;
}

void mixer_close(mixer *self) {
    rig_destroy(self->playing);
    rig_destroy(self->fading);
    rig_destroy(atomic_load(&self->offered));
    rig_destroy(atomic_load(&self->retired));
}

static void meter(const mixer *self, _Atomic float *needle, const float *samples) {
    float peak = samples ? self->cpu->peak(samples, self->controls.block_frames) : 0;
    float fallen = atomic_load_explicit(needle, RELAXED) * self->meter_fall;
    atomic_store_explicit(
        needle, peak > fallen && peak <= LIMIT_SAMPLE ? peak : (fallen > 1e-7F ? fallen : 0),
        RELAXED);
}

static float gain_step(const mixer *self) {
    return (float)self->controls.block_frames / (GAIN_S * (float)self->controls.rate_hz);
}

/* NULL if it is silent. */
static const float *row_of(const mixer *self, const transport_block *block, size_t source) {
    if (!self->transport.file)
        return self->live_rows[source];
    return block->rows
               ? block->rows + self->sources[source].row * feeder_stride(self->transport.file)
               : NULL;
}

static void take_inputs(mixer *self, const transport_block *block) {
    size_t frames = self->controls.block_frames;
    for (size_t i = 0; i < self->controls.count; i++) {
        mixer_source *one = &self->sources[i];
        const float *input = row_of(self, block, i);
        float wanted = atomic_load_explicit(&one->wanted_gain, RELAXED),
              step = gain_step(self) * MAX(one->gain, 1);
        float first = one->gain * block->gains[0];
        one->gain = clampf(wanted, one->gain - step, one->gain + step);
        float last = one->gain * block->gains[1];
        if (input && (first != 1 || last != 1)) {
            float *scaled = memset(self->scaled + i * frames, 0, frames * sizeof(float));
            self->cpu->add_ramp(scaled, input, first, (last - first) / (float)frames, frames);
            input = scaled;
        }
        self->inputs[i] = input;
    }
}

static float switched_share(const mixer *self) {
    return smoothstepf(
        (float)(((double)self->switched_frames / self->controls.rate_hz - WARM_UP_S) / SWITCH_S));
}

static void run_rigs(mixer *self, int64_t frame, const listener edges[2]) {
    size_t frames = self->controls.block_frames;
    if (!self->fading && !atomic_load(&self->retired) && atomic_load(&self->offered)) {
        self->fading = self->playing;
        self->playing = atomic_exchange(&self->offered, NULL);
        self->switched_frames = 0;
    }
    float shares[2] = {self->fading ? switched_share(self) : 1};
    self->switched_frames += frames;
    shares[1] = self->fading ? switched_share(self) : 1;
    float masters[2] = {self->master,
                        atomic_load(&self->closing) ? MAX(self->master - gain_step(self), 0) : 1};
    self->master = masters[1];
    for (size_t ear = 0; ear < 2; ear++)
        memset(self->ready[ear], 0, frames * sizeof(float));
    for (size_t old = 0; old < (self->fading ? 2U : 1U); old++) {
        rig *one = old ? self->fading : self->playing;
        float first = masters[0] * (old ? 1 - shares[0] : shares[0]),
              last = masters[1] * (old ? 1 - shares[1] : shares[1]);
        controls_render(&self->controls, one->core, frame, self->inputs, edges, one->ears);
        for (size_t ear = 0; ear < 2; ear++)
            self->cpu->add_ramp(self->ready[ear], one->ears[ear], first,
                                (last - first) / (float)frames, frames);
    }
    if (self->fading && shares[1] == 1) {
        atomic_store(&self->retired, self->fading);
        self->fading = NULL;
    }
}

static void note_ending(mixer *self) {
    const engine *core = self->playing->core;
    bool ended = !self->stays_open && atomic_load(&self->transport.ended);
    size_t wait_frames = limiter_latency_frames(self->controls.rate_hz, LIMITER_LIVE_ATTACK_S) +
                         2 * self->controls.block_frames;
    self->quiet_frames =
        ended || self->master == 0 ? self->quiet_frames + self->controls.block_frames : 0;
    if (self->quiet_frames >
        wait_frames + (self->master == 0 ? 0 : core->latency_frames + core->ring_frames))
        atomic_store(&self->finished, true);
}

static void render_block(mixer *self) {
    size_t frames = self->controls.block_frames;
    transport_block block = {NULL, self->controls.clock, {1, 1}};
    if (self->transport.file)
        block = transport_next(&self->transport);
    else
        atomic_store(&self->transport.position, block.frame + (int64_t)frames);
    take_inputs(self, &block);
    listener edges[2];
    controls_advance(&self->controls, block.frame, edges);
    for (size_t edge = 0; edge < 2; edge++) {
        double time_s = ((double)block.frame +
                         (double)(block.rows || !self->transport.file ? edge * frames : 0)) /
                        self->controls.rate_hz;
        edges[edge].head =
            rotation_product(rotation_product(self->fixed_head, head_path_at(&self->path, time_s)),
                             edges[edge].head);
    }
    edges[0] = self->has_begun ? self->last_edge : edges[0]; /* a recorded path jumps with a seek */
    self->last_edge = edges[1];
    self->has_begun = true;
    run_rigs(self, block.frame, edges);
    for (size_t i = 0; i < self->controls.count; i++) /* now that they are in the cache */
        meter(self, &self->sources[i].peak, row_of(self, &block, i));
    float lowest =
        self->limiter ? limiter_process(self->limiter, self->ready[0], self->ready[1], frames) : 1;
    atomic_store_explicit(&self->lowest_gain, lowest, RELAXED);
    for (size_t ear = 0; ear < 2; ear++)
        meter(self, &self->peaks[ear], self->ready[ear]);
    note_ending(self);
}

static void note_time(mixer *self, double spent_s, size_t frames) {
    double period_s = (double)frames / self->controls.rate_hz;
    float load = (float)(spent_s / period_s);
    atomic_store(&self->load,
                 lerpf(atomic_load(&self->load), load, (float)fmin(period_s / LOAD_S, 1)));
    atomic_store(&self->highest_load, fmaxf(atomic_load(&self->highest_load), load));
    atomic_fetch_add(&self->busy_ns, (unsigned long long)(spent_s * 1e9));
    atomic_fetch_add(&self->late_blocks, load > 1 ? 1U : 0U);
}

bool mixer_process(void *context, const float *const *inputs, float *const ears[2], size_t frames) {
    mixer *self = context;
    size_t block = self->controls.block_frames,
           live = self->transport.file ? 0 : self->controls.count;
    double began_s = clock_now_s();
    /* Live inputs that do not come in whole blocks must wait for one, from then on. */
    self->buffers |= live && frames % block;
    for (size_t done = 0, run = 0; done < frames; done += run) {
        run = MIN(frames - done, block - self->filled_frames);
        if (!self->filled_frames) {
            for (size_t i = 0; i < live; i++)
                self->live_rows[i] = self->buffers ? self->gathered + i * block : inputs[i] + done;
            render_block(self);
            atomic_fetch_add(&self->blocks, 1);
        }
        for (size_t i = 0; self->buffers && i < live; i++)
            memcpy(self->gathered + i * block + self->filled_frames, inputs[i] + done,
                   run * sizeof(float));
        for (size_t ear = 0; ear < 2; ear++)
            memcpy(ears[ear] + done, self->ready[ear] + self->filled_frames, run * sizeof(float));
        self->filled_frames = (self->filled_frames + run) % block;
    }
    if (frames)
        note_time(self, clock_now_s() - began_s, frames);
    return !atomic_load(&self->finished);
}
