#include "live/listen/stimulus.h"

#include <string.h>

#include "live/listen/anchor.h"

static bool make_low_pass(stimulus *self, double corner_hz, diag *log) {
    anchor_filter filter = anchor_design(&self->pool, corner_hz, self->rate_hz);
    const float *silence = ARENA_NEW(&self->pool, float, filter.count);
    for (size_t ear = 0; ear < 2; ear++)
        self->filtered[ear] = ARENA_NEW(&self->pool, float, self->block_stride);
    if (self->pool.failed)
        return FAIL_MEMORY(log);

    const filter_pair each_ear[2] = {{.ears = {filter.taps, silence}, .taps = filter.count},
                                     {.ears = {silence, filter.taps}, .taps = filter.count}};
    self->low_pass =
        convolver_create(&self->pool, kernels_find("auto"), self->block_frames, each_ear, 2);
    self->delay_frames += filter.count / 2;
    return self->low_pass || FAIL_MEMORY(log);
}

static bool make_engine(stimulus *self, const stimulus_parts *parts, diag *log) {
    const scene *model = self->audio->model;
    engine_request request = {.rate_hz = self->rate_hz,
                              .sources = model->source_count,
                              .block_frames = self->block_frames,
                              .threads = 1, /* a callback must not wait for workers */
                              .first_head = ROTATION_NONE, /* supply() gives the fixed pose */
                              .model = model,
                              .hrtf = parts->hrtf};
    self->engine = load_engine(&request, parts->settings, log);
    if (!self->engine || !load_head(&self->head, &self->pool, parts->settings, NULL, log))
        return false;
    self->delay_frames = engine_pull_latency_frames(self->engine);

    self->block_rows =
        arena_alloc(&self->pool, self->audio->row_count * self->block_stride, sizeof(float));
    self->inputs = ARENA_NEW(&self->pool, const float *, model->source_count);
    if (self->pool.failed)
        return FAIL_MEMORY(log);

    for (size_t i = 0; i < model->source_count; i++)
        self->inputs[i] = self->block_rows + self->audio->rows_of_sources[i] * self->block_stride;
    return true;
}

bool stimulus_make(stimulus *self, const stimulus_parts *parts, diag *log) {
    self->audio = parts->audio;
    self->rate_hz = parts->rate_hz;
    self->loudspeaker = parts->plan->loudspeaker;
    self->follows_tracker = parts->follows_tracker;
    self->gain = parts->plan->gain;
    self->block_frames = ENGINE_USUAL_BLOCK_FRAMES;
    if (parts->settings->block_frames > 0)
        self->block_frames = (size_t)parts->settings->block_frames;
    self->block_stride = round_up_to(self->block_frames, KERNEL_WIDEST);

    if (self->loudspeaker > 0) {
        size_t track_count = self->audio->model->track_count;
        if (track_count != 1)
            return FAIL_INPUT(log, "a loudspeaker plays a mono sound, and this has %zu tracks",
                              track_count);
        return true;
    }

    if (!make_engine(self, parts, log))
        return false;
    if (parts->plan->low_pass_hz > 0 && !make_low_pass(self, parts->plan->low_pass_hz, log))
        return false;

    arena_touch(&self->pool);
    return true;
}

void stimulus_set_destroy(stimulus_set *self) {
    if (!self)
        return;

    for (size_t i = 0; i < self->count; i++) {
        pinna_engine_destroy(self->stimuli[i].engine);
        arena_free(&self->stimuli[i].pool);
    }
    for (size_t i = 0; i < self->clip_count; i++)
        clip_close(&self->clips[i]);
    arena_free(&self->pool);
}

void stimulus_set_turn_head(stimulus_set *self, rotation pose, vec3 position_m, double glide_s) {
    for (size_t i = 0; i < self->count; i++) {
        pinna_engine *engine = self->stimuli[i].engine;
        if (!engine || !self->stimuli[i].follows_tracker)
            continue;

        pinna_engine_set_head_quaternion(engine, pose.w, pose.axis.x, pose.axis.y, pose.axis.z,
                                         glide_s);

        /* A position beyond the engine's limit is refused, and the last one then holds. */
        pinna_status moved = pinna_engine_set_head_position(engine, position_m.x, position_m.y,
                                                            position_m.z, glide_s);
        (void)moved;
    }
}

/* Those that are quicker wait before they start. Delaying their output would do the same, but would
 * also make them slower to follow the head. */
void stimulus_set_restart(stimulus_set *self, clip_span span) {
    size_t longest_delay = 0;
    for (size_t i = 0; i < self->count; i++)
        longest_delay = MAX(longest_delay, self->stimuli[i].delay_frames);

    for (size_t i = 0; i < self->count; i++) {
        stimulus *next = &self->stimuli[i];
        next->span = span;
        if (!span.loops)
            next->span.end = next->audio->stored_frames;
        next->position = span.first;
        next->waiting_frames = longest_delay - next->delay_frames;

        if (next->engine)
            pinna_engine_reset(next->engine);
        if (next->low_pass)
            convolver_reset(next->low_pass);
    }
}

/* Copies frames that lie within the span, and fades those that are near its ends. */
static void copy_run(const stimulus *self, float *rows, size_t frames) {
    const clip *audio = self->audio;
    for (size_t row = 0; row < audio->row_count; row++)
        memcpy(rows + row * self->block_stride, clip_row(audio, row) + self->position,
               frames * sizeof(float));

    size_t fade_frames = (size_t)(STIMULUS_FADE_S * self->rate_hz);
    for (size_t i = 0; i < frames; i++) {
        size_t frame = self->position + i;
        size_t from_edge = MIN(frame - self->span.first, self->span.end - frame);
        if (from_edge >= fade_frames)
            continue;

        float fade = stimulus_fade(from_edge, fade_frames);
        for (size_t row = 0; row < audio->row_count; row++)
            rows[row * self->block_stride + i] *= fade;
    }
}

static void read_clip(stimulus *self, float *rows, size_t frames) {
    size_t done = 0;
    while (done < frames && self->position < self->span.end) {
        size_t run = MIN(frames - done, self->span.end - self->position);
        copy_run(self, rows + done, run);
        done += run;
        self->position += run;
        if (self->span.loops && self->position == self->span.end)
            self->position = self->span.first;
    }

    for (size_t row = 0; done < frames && row < self->audio->row_count; row++)
        memset(rows + row * self->block_stride + done, 0, (frames - done) * sizeof(float));
    self->position += frames - done;
}

static void supply(void *context, engine_block *block) {
    stimulus *self = context;
    block->inputs = self->inputs;
    block->scene_frame = self->audio->first_frame + (int64_t)self->position;
    read_clip(self, self->block_rows, self->block_frames);

    for (size_t edge = 0; edge < 2; edge++) {
        double time_s =
            ((double)block->scene_frame + (double)(edge * self->block_frames)) / self->rate_hz;
        block->poses[edge] = head_plan_at(&self->head, time_s);
        block->positions_m[edge] = head_plan_position_at(&self->head, time_s);
    }
}

static void apply_low_pass(void *context, const engine_block *block, float *const ears[2],
                           float limiter_gain) {
    (void)block;
    (void)limiter_gain;
    stimulus *self = context;
    size_t bytes = self->block_frames * sizeof(float);

    for (size_t ear = 0; ear < 2; ear++)
        memset(self->filtered[ear], 0, bytes);
    convolver_process(self->low_pass, (const float *const *)ears, self->filtered);
    for (size_t ear = 0; ear < 2; ear++)
        memcpy(ears[ear], self->filtered[ear], bytes);
}

void stimulus_render(stimulus *self, float *const ears[2], size_t frames) {
    for (size_t ear = 0; ear < 2; ear++)
        memset(ears[ear], 0, frames * sizeof(float));

    size_t waited = MIN(frames, self->waiting_frames);
    self->waiting_frames -= waited;
    float *const rest[2] = {ears[0] + waited, ears[1] + waited};

    if (!self->engine) {
        read_clip(self, rest[0], frames - waited);
        return;
    }

    engine_host host = {
        .supply = supply, .observe = self->low_pass ? apply_low_pass : NULL, .context = self};
    engine_pull(self->engine, &host, NULL, rest, frames - waited);
}
