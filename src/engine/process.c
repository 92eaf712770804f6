/* The audio thread's side of an engine: cutting a host's frames into blocks, and rendering those.
 * All of it is real-time safe. */
#include <string.h>

#include "engine/engine_state.h"

static size_t limiter_frames(const pinna_engine *self) {
    return self->limiter ? limiter_latency_frames(self->rate_hz, LIMITER_LIVE_ATTACK_S) : 0;
}

size_t pinna_engine_latency_frames(const pinna_engine *self) {
    if (!self)
        return 0;
    return self->block_frames + atomic_load(&self->newest_rig_latency_frames) +
           limiter_frames(self);
}

size_t engine_pull_latency_frames(const pinna_engine *self) {
    size_t buffer_frames = self->ports.is_buffered ? self->block_frames : 0;
    return buffer_frames + renderer_latency_frames(self->rigs.playing->renderer) +
           limiter_frames(self);
}

size_t engine_ring_frames(const pinna_engine *self) {
    return renderer_ring_frames(self->rigs.playing->renderer);
}

size_t engine_memory_frames(const pinna_engine *self) {
    size_t frames = renderer_memory_frames(self->rigs.playing->renderer);
    return self->limiter ? frames + limiter_memory_frames(self->rate_hz) : frames;
}

static engine_block plain_block(const pinna_engine *self) {
    return (engine_block){.scene_frame = self->controls.clock,
                          .input_gains = {1, 1},
                          .output_gains = {1, 1},
                          .poses = {ROTATION_NONE, ROTATION_NONE}};
}

static void follow_listener(pinna_engine *self, const engine_block *block, listener edges[2]) {
    bool has_begun = self->controls.has_begun;
    controls_advance(&self->controls, block->scene_frame, edges);
    for (size_t edge = 0; edge < 2; edge++) {
        if (!rotation_equal(block->poses[edge], ROTATION_NONE))
            edges[edge].head = rotation_product(block->poses[edge], edges[edge].head);
        edges[edge].position_m = vec3_add(block->positions_m[edge], edges[edge].position_m);
    }

    /* A host's pose jumps with a seek, and the head must not. */
    if (has_begun) {
        edges[0].head = self->last_edge.head;
        edges[0].position_m = self->last_edge.position_m;
    }
    self->last_edge = edges[1];
}

static void fade_output(const pinna_engine *self, const float gains[2]) {
    if (gains[0] == 1 && gains[1] == 1)
        return;
    float step = (gains[1] - gains[0]) / (float)self->block_frames;
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < self->block_frames; i++)
            self->ready[ear][i] *= gains[0] + step * (float)i;
}

/* Renders one block into `ready`. Returns the limiter's lowest gain. */
static float render_block(pinna_engine *self, const engine_block *block) {
    if (!self->controls.has_begun)
        faders_settle(&self->faders);
    rig_block job = {.inputs = faders_apply(&self->faders, block->inputs, block->input_gains),
                     .lines = self->controls.lines,
                     .source_count = self->source_count,
                     .scene_frame = block->scene_frame,
                     .clock_frame = self->controls.clock};
    follow_listener(self, block, job.edges);
    rig_switch_render(&self->rigs, &job, self->ready);

    fade_output(self, block->output_gains);
    if (!self->limiter)
        return 1;
    return limiter_process(self->limiter, self->ready[0], self->ready[1], self->block_frames);
}

/* Gives the host as much of the ready block as it still wants, from `done` on. Returns how much. */
static size_t hand_out(const pinna_engine *self, float *const ears[2], size_t done, size_t frames) {
    size_t run = MIN(frames - done, self->block_frames - self->filled_frames);
    for (size_t ear = 0; ear < 2; ear++)
        memcpy(ears[ear] + done, self->ready[ear] + self->filled_frames, run * sizeof(float));
    return run;
}

static void move_on(pinna_engine *self, size_t frames) {
    self->filled_frames += frames;
    if (self->filled_frames == self->block_frames)
        self->filled_frames = 0;
}

static void silence(float *output, size_t frames) {
    if (output)
        memset(output, 0, frames * sizeof *output);
}

void pinna_engine_process(pinna_engine *self, const float *const *inputs, float *left, float *right,
                          size_t frames) {
    if (!self || self->is_spent || !left || !right) {
        silence(left, frames);
        silence(right, frames);
        return;
    }

    /* While one block's output leaves, the next block's input arrives. */
    float *const ears[2] = {left, right};
    for (size_t done = 0; done < frames;) {
        size_t run = hand_out(self, ears, done, frames);
        ports_keep(&self->ports, inputs, done, self->filled_frames, run);
        move_on(self, run);
        done += run;
        if (self->filled_frames == 0) {
            engine_block block = plain_block(self);
            block.inputs = self->ports.buffered;
            render_block(self, &block);
            ports_clear(&self->ports);
        }
    }
}

void engine_expect_period(pinna_engine *self, size_t period_frames) {
    ports_expect(&self->ports, period_frames);
}

static void pull_block(pinna_engine *self, const engine_host *host, const float *const *ports,
                       size_t offset) {
    engine_block block = plain_block(self);
    if (ports)
        block.inputs = ports_next(&self->ports, ports, offset, block.input_gains);
    host->supply(host->context, &block);
    float limiter_gain = render_block(self, &block);
    if (host->observe)
        host->observe(host->context, &block, self->ready, limiter_gain);
}

void engine_pull(pinna_engine *self, const engine_host *host, const float *const *ports,
                 float *const ears[2], size_t frames) {
    if (ports)
        ports_expect(&self->ports, frames);
    for (size_t done = 0; done < frames;) {
        if (self->filled_frames == 0)
            pull_block(self, host, ports, done);
        size_t run = hand_out(self, ears, done, frames);

        /* A period's last block is kept in any case, for buffering may begin with the next. */
        if (ports && (self->ports.is_buffered || done + run == frames))
            ports_keep(&self->ports, ports, done, self->filled_frames, run);
        move_on(self, run);
        done += run;
    }
}

void engine_restart(pinna_engine *self, int64_t scene_frame) {
    controls_restart(&self->controls, scene_frame);
    ports_clear(&self->ports);
    rig_switch_reset(&self->rigs);
    if (self->limiter)
        limiter_reset(self->limiter);
    for (size_t ear = 0; ear < 2; ear++)
        silence(self->ready[ear], self->block_frames);
    self->filled_frames = 0;
}

void pinna_engine_reset(pinna_engine *self) {
    if (self && !self->is_spent)
        engine_restart(self, 0);
}
