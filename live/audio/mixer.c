#include "live/audio/mixer.h"

#include "dsp/limiter.h"
#include "dsp/signal.h"
#include "platform/clock.h"

#define MASTER_FADE_S 0.015F
#define VOLUME_REACHED 1e-6F   /* a glide ends when it is this near */
#define QUIETEST_MONITOR 1e-3F /* a rise from silence starts here */
#define LOAD_SMOOTHING_S 0.5   /* a time constant */
#define METER_FLOOR 1e-7F      /* below it a needle drops to 0, and so never to a denormal number */

/* NULL samples are silence. A damaged sample, which the engine mutes, moves no meter. */
static void move_meter(const mixer *self, _Atomic float *needle, const float *samples) {
    float peak = samples ? self->cpu->peak(samples, self->block_frames) : 0;
    float level = atomic_load_explicit(needle, memory_order_relaxed) * self->meter_fall;
    if (peak > level && peak <= LIMIT_SAMPLE)
        level = peak;
    else if (level <= METER_FLOOR)
        level = 0;
    atomic_store_explicit(needle, level, memory_order_relaxed);
}

/* How long a sample takes from the master gain to the device. */
static size_t draining_frames(const mixer *self) {
    return limiter_latency_frames(self->rate_hz, LIMITER_LIVE_ATTACK_S) + 2 * self->block_frames;
}

static bool has_faded_out(const mixer *self) {
    return self->master_gain == 0 && self->quiet_frames > draining_frames(self);
}

static bool can_suspend(const mixer *self) {
    return self->is_leaving_rate && has_faded_out(self);
}

static transport_block next_from_file(mixer *self) {
    /* The rest of the period is not heard, and the transport must not reach the end in it. */
    if (can_suspend(self))
        return (transport_block){.frame = atomic_load(&self->transport.position)};
    return transport_next(&self->transport);
}

/* Returns whether the scene's time moves in this block, which it does not in a pause. */
static bool supply_from_file(mixer *self, engine_block *block) {
    transport_block next = next_from_file(self);
    size_t stride = feeder_stride(self->transport.feeder);
    for (size_t i = 0; i < self->source_count; i++)
        self->inputs[i] = next.rows ? next.rows + self->sources[i].row * stride : NULL;

    block->inputs = self->inputs;
    block->scene_frame = next.frame;
    block->input_gains[0] = next.gains[0];
    block->input_gains[1] = next.gains[1];
    return next.rows != NULL;
}

static void move_master(mixer *self, float gains[2]) {
    gains[0] = self->master_gain;
    if (self->is_leaving_rate || atomic_load(&self->is_closing)) {
        float step = (float)self->block_frames / (MASTER_FADE_S * (float)self->rate_hz);
        self->master_gain = MAX(self->master_gain - step, 0);
    }
    gains[1] = self->master_gain;
}

/* Rounding may stop a slow glide short of its end. */
static float step_towards(const mixer *self, float from, float to) {
    float next = lerpf(from, to, self->glide_step);
    if (next == from || fabsf(next - to) < VOLUME_REACHED)
        return to;
    return next;
}

static void move_glide(const mixer *self, mixer_glide *glide, float target) {
    glide->leading = step_towards(self, glide->leading, target);
    glide->gain = step_towards(self, glide->gain, glide->leading);
}

static void move_level(mixer *self, float gains[2]) {
    float wanted = self->device_gain * atomic_load(&self->trim);
    if (!self->has_begun)
        self->level = (mixer_glide){.leading = wanted, .gain = wanted};

    gains[0] *= self->level.gain;
    move_glide(self, &self->level, wanted);
    gains[1] *= self->level.gain;
}

/* A volume that was lowered while nothing played holds from the first sample. */
static void settle_monitor(mixer *self) {
    self->monitor_allowed = fminf(self->monitor_allowed, atomic_load(&self->monitor_volume));
    self->monitor = (mixer_glide){.leading = self->monitor_allowed, .gain = self->monitor_allowed};
}

static void apply_monitor(mixer *self, float *const ears[2]) {
    float highest = fmaxf(self->monitor_allowed, QUIETEST_MONITOR) * self->monitor_rise;
    self->monitor_allowed = fminf(atomic_load(&self->monitor_volume), highest);

    float first_gain = self->monitor.gain;
    move_glide(self, &self->monitor, self->monitor_allowed);
    if (first_gain == 1 && self->monitor.gain == 1)
        return;

    float step = (self->monitor.gain - first_gain) / (float)self->block_frames;
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < self->block_frames; i++)
            ears[ear][i] *= first_gain + step * (float)i;
}

static void supply(void *context, engine_block *block) {
    mixer *self = context;
    int64_t frames = (int64_t)self->block_frames;
    bool time_moves = true;
    if (self->transport.feeder)
        time_moves = supply_from_file(self, block);
    else
        block->scene_frame = atomic_fetch_add(&self->transport.position, frames);

    int64_t end_frame = time_moves ? block->scene_frame + frames : block->scene_frame;
    block->poses[0] = head_plan_at(&self->head, (double)block->scene_frame / self->rate_hz);
    block->poses[1] = head_plan_at(&self->head, (double)end_frame / self->rate_hz);
    block->positions_m[0] =
        head_plan_position_at(&self->head, (double)block->scene_frame / self->rate_hz);
    block->positions_m[1] = head_plan_position_at(&self->head, (double)end_frame / self->rate_hz);
    self->was_faded_out = self->master_gain == 0;
    move_master(self, block->output_gains);
    move_level(self, block->output_gains);
    if (!self->has_begun)
        settle_monitor(self);
    self->has_begun = true;
    self->is_resting = false;
}

/* The mixer is finished once the scene's end has rung out, or once it has faded out to close. */
static void note_ending(mixer *self) {
    bool has_ended = !self->stays_open && atomic_load(&self->transport.has_ended);

    /* The count starts again when the master gain reaches 0, since the end may have begun it. */
    bool is_faded_out = self->master_gain == 0;
    if (is_faded_out == self->was_faded_out && (has_ended || is_faded_out))
        self->quiet_frames += self->block_frames;
    else
        self->quiet_frames = 0;

    size_t ringing_frames =
        engine_pull_latency_frames(self->engine) + engine_ring_frames(self->engine);
    bool has_rung_out = has_ended && self->quiet_frames > ringing_frames + 2 * self->block_frames;
    bool has_closed = atomic_load(&self->is_closing) && has_faded_out(self);
    if (has_rung_out || has_closed)
        atomic_store(&self->is_finished, true);
}

/* The inputs are metered here, after the engine has brought them into the cache. */
static void observe(void *context, const engine_block *block, float *const ears[2],
                    float limiter_gain) {
    mixer *self = context;
    for (size_t i = 0; i < self->source_count; i++)
        move_meter(self, &self->sources[i].peak, block->inputs[i]);
    for (size_t ear = 0; ear < 2; ear++)
        move_meter(self, &self->peaks[ear], ears[ear]);
    atomic_store_explicit(&self->limiter_gain, limiter_gain, memory_order_relaxed);
    if (self->tap)
        ear_tap_write(self->tap, ears, self->block_frames);
    apply_monitor(self, ears);

    note_ending(self);
    double block_ns = 1e9 * (double)self->block_frames / self->rate_hz;
    atomic_fetch_add(&self->blocks, 1);
    atomic_fetch_add(&self->played_ns, (unsigned long long)llround(block_ns));
}

static void note_load(mixer *self, double spent_s, size_t frames) {
    double period_s = (double)frames / self->rate_hz;
    float load = (float)(spent_s / period_s);
    float weight = (float)fmin(period_s / LOAD_SMOOTHING_S, 1);

    atomic_store(&self->load, lerpf(atomic_load(&self->load), load, weight));
    atomic_store(&self->highest_load, fmaxf(atomic_load(&self->highest_load), load));
    atomic_fetch_add(&self->busy_ns, (unsigned long long)(spent_s * 1e9));
    if (load > 1)
        atomic_fetch_add(&self->late_blocks, 1);
}

void mixer_publish_delay(mixer *self) {
    atomic_store(&self->delay_frames, engine_pull_latency_frames(self->engine));
}

static void notice_rate(mixer *self, int rate_hz) {
    if (self->is_leaving_rate || rate_hz == self->rate_hz)
        return;

    self->is_leaving_rate = true;
    self->resume_mark = transport_here(&self->transport);
    if (!self->has_begun)
        self->master_gain = 0; /* there is nothing to fade */
}

static void write_silence(const device_period *period) {
    for (size_t ear = 0; ear < 2; ear++)
        memset(period->ears[ear], 0, period->frames * sizeof(float));
}

static void render_period(mixer *self, const device_period *period) {
    engine_host host = {.supply = supply, .observe = observe, .context = self};
    const float *const *ports = self->transport.feeder ? NULL : period->inputs;
    engine_pull(self->engine, &host, ports, period->ears, period->frames);
}

void mixer_rest(mixer *self) {
    if (self->is_resting && !engine_is_switching(self->engine))
        return;

    pinna_engine_reset(self->engine);
    self->is_resting = true;
    self->has_begun = false;
    mixer_publish_delay(self);

    for (size_t i = 0; i < self->source_count; i++)
        atomic_store(&self->sources[i].peak, 0);
    for (size_t ear = 0; ear < 2; ear++)
        atomic_store(&self->peaks[ear], 0);
    atomic_store(&self->limiter_gain, 1);
    atomic_store(&self->load, 0);
}

static bool has_silent_inputs(const mixer *self, const device_period *period) {
    for (size_t i = 0; i < self->source_count; i++)
        if (signal_exceeds(period->inputs[i], period->frames, 0))
            return false;
    return true;
}

/* Many players keep their stream open, and send silence. A fade-out must still be rendered. */
static bool can_rest(mixer *self, const device_period *period) {
    if (!self->rests_in_silence || !has_silent_inputs(self, period)) {
        self->silent_frames = 0;
        return false;
    }

    size_t ringing_frames = engine_pull_latency_frames(self->engine) +
                            engine_memory_frames(self->engine) + self->block_frames;
    if (!self->is_resting && self->silent_frames <= ringing_frames) {
        self->silent_frames += period->frames;
        return false;
    }
    return period->rate_hz == self->rate_hz && !self->is_leaving_rate &&
           !atomic_load(&self->is_closing);
}

bool mixer_process(void *context, const device_period *period) {
    mixer *self = context;

    if (atomic_load(&self->is_suspended)) {
        write_silence(period);
        if (atomic_load(&self->is_closing))
            atomic_store(&self->is_finished, true);
    } else if (can_rest(self, period)) {
        mixer_rest(self);
        write_silence(period);
        atomic_fetch_add(&self->transport.position, (int64_t)period->frames);
    } else if (period->frames > 0) {
        double began_s = clock_now_s();
        self->device_gain = period->gain;
        notice_rate(self, period->rate_hz);
        render_period(self, period);
        note_load(self, clock_now_s() - began_s, period->frames);
        mixer_publish_delay(self);

        /* This comes last, since it hands the mixer to the control thread. */
        if (can_suspend(self))
            atomic_store(&self->is_suspended, true);
    }

    return !atomic_load(&self->is_finished);
}
