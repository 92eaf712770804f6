#include "live/audio/scene_reader.h"

#include <soxr.h>
#include <stdatomic.h>
#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "formats/scene/tracks.h"
#include "live/audio/pipe_history.h"
#include "live/audio/retime.h"

struct scene_reader {
    scene_reader_plan plan;
    const kernels *cpu;
    void *scratch;
    int64_t next_frame; /* at the scene's rate */
    pipe_history history;

    /* The scene's frames wait in `staged` for the resampler, which is NULL if the rates agree. */
    int rate_hz;
    soxr_t resampler;
    float *staged;
    size_t staged_first;
    size_t staged_end;
    const float **resampler_inputs; /* one for each row, as are the outputs */
    float **resampler_outputs;

    /* What a read gave and where, when it failed or fell short; set before `is_troubled`. */
    int64_t trouble_result;
    int64_t trouble_frame;
    atomic_bool is_troubled;
    bool has_told_trouble;
    unsigned told_faults; /* for audio_input_warn_of_faults() */
    atomic_bool lacks_resampler;
};

scene_reader *scene_reader_create(arena *pool, const scene_reader_plan *plan) {
    scene_reader *self = ARENA_NEW(pool, scene_reader, 1);
    if (!self)
        return NULL;

    self->plan = *plan;
    self->cpu = kernels_find("auto");
    self->rate_hz = plan->input->model.rate_hz;
    self->scratch = arena_alloc(pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    self->staged = arena_alloc(pool, plan->rows * plan->stride, sizeof(float));
    self->resampler_inputs = ARENA_NEW(pool, const float *, plan->rows);
    self->resampler_outputs = ARENA_NEW(pool, float *, plan->rows);

    if (scene_reader_is_on_pipe(self)) {
        size_t frames = (size_t)(plan->history_s * self->rate_hz) + plan->chunk_frames;
        pipe_history_init(&self->history, pool, plan->rows, frames, plan->start);
    }
    return pool->failed ? NULL : self;
}

void scene_reader_close(scene_reader *self) {
    if (self->resampler)
        soxr_delete(self->resampler);
    self->resampler = NULL;
}

bool scene_reader_is_on_pipe(const scene_reader *self) {
    return self->plan.input->file.size < 0;
}

/* The kernels work in whole vectors. */
static size_t padded_frames(const scene_reader *self) {
    return round_up_to(self->plan.chunk_frames, KERNEL_WIDEST);
}

static void pad_with_silence(const scene_reader *self, float *rows, size_t frames) {
    for (size_t i = 0; i < self->plan.rows; i++)
        memset(rows + i * self->plan.stride + frames, 0,
               (padded_frames(self) - frames) * sizeof(float));
}

static size_t read_input(scene_reader *self, int64_t first, size_t wanted, float *rows) {
    int64_t result = tracks_read(self->plan.input, self->cpu, first, wanted, padded_frames(self),
                                 rows, self->plan.stride, NULL, self->scratch);
    if (result > 0 && self->plan.shifts) {
        int64_t failure =
            shifter_add(self->plan.shifts, first, (size_t)result, rows, self->plan.stride);
        if (failure)
            result = failure;
    }
    size_t frames = (size_t)MAX(result, 0);

    /* The scene ends at the first read that falls short, and a loop turns there. */
    if (result >= (int64_t)wanted || atomic_load(&self->is_troubled))
        return frames;
    self->plan.end = first + (int64_t)frames;

    /* Audio of unknown length has no other way to end, and may yet fail on its next turn. */
    if (result < 0 || self->plan.input->audio.frames >= 0) {
        self->trouble_result = result;
        self->trouble_frame = self->plan.end;
        atomic_store(&self->is_troubled, true);
    }
    return frames;
}

/* Takes from the pipe only what the history lacks. */
static size_t read_pipe(scene_reader *self, size_t wanted, float *rows) {
    pipe_history *history = &self->history;

    int64_t lacking = self->next_frame + (int64_t)wanted - history->end;
    if (lacking > 0) {
        size_t fresh = read_input(self, history->end, (size_t)lacking, rows);
        pipe_history_add(history, rows, self->plan.stride, fresh);
    }

    size_t frames = MIN(wanted, (size_t)(history->end - self->next_frame));
    pipe_history_copy(history, self->next_frame, frames, rows, self->plan.stride);
    pad_with_silence(self, rows, frames);
    return frames;
}

static size_t read_at_scene_rate(scene_reader *self, float *rows) {
    int64_t left = MAX(self->plan.end - self->next_frame, 0);
    size_t wanted = (size_t)MIN(left, (int64_t)self->plan.chunk_frames);

    size_t frames = 0;
    if (scene_reader_is_on_pipe(self))
        frames = read_pipe(self, wanted, rows);
    else
        frames = read_input(self, self->next_frame, wanted, rows);

    self->next_frame += (int64_t)frames;
    return frames;
}

static void refill_stage(scene_reader *self) {
    self->staged_first = 0;
    self->staged_end = read_at_scene_rate(self, self->staged);

    /* A damaged sample would spread through the filter to all its neighbours. */
    for (size_t i = 0; i < self->plan.rows; i++) {
        float *row = self->staged + i * self->plan.stride;
        if (self->cpu->peak(row, self->staged_end) <= LIMIT_SAMPLE)
            continue;

        for (size_t k = 0; k < self->staged_end; k++)
            row[k] = fabsf(row[k]) <= LIMIT_SAMPLE ? row[k] : 0;
    }
}

static size_t read_resampled(scene_reader *self, float *rows) {
    const float **from = self->resampler_inputs;
    float **to = self->resampler_outputs;
    size_t stride = self->plan.stride;
    size_t made = 0;

    while (made < self->plan.chunk_frames) {
        if (self->staged_first == self->staged_end)
            refill_stage(self);
        for (size_t row = 0; row < self->plan.rows; row++) {
            from[row] = self->staged + row * stride + self->staged_first;
            to[row] = rows + row * stride + made;
        }

        /* With no input, the resampler gives what it still holds. */
        bool is_at_end = self->staged_end == 0;
        size_t used = 0;
        size_t added = 0;
        soxr_error_t error = soxr_process(self->resampler, is_at_end ? NULL : from,
                                          self->staged_end - self->staged_first, &used, to,
                                          self->plan.chunk_frames - made, &added);
        self->staged_first += used;
        made += added;
        if (error || (is_at_end && added == 0))
            break;
    }

    pad_with_silence(self, rows, made);
    return made;
}

size_t scene_reader_read(scene_reader *self, float *rows) {
    if (atomic_load(&self->lacks_resampler))
        return 0;

    if (self->resampler)
        return read_resampled(self, rows);
    return read_at_scene_rate(self, rows);
}

static void replace_resampler(scene_reader *self, int rate_hz) {
    const scene *model = &self->plan.input->model;
    scene_reader_close(self);
    self->rate_hz = rate_hz;
    if (rate_hz == model->rate_hz)
        return;

    /* This quality is flat to 20 kHz when the lower rate is 44.1 kHz. */
    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    soxr_io_spec_t planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
    self->resampler = soxr_create(model->rate_hz, rate_hz, (unsigned)self->plan.rows, NULL, &planar,
                                  &quality, NULL);
    if (!self->resampler)
        atomic_store(&self->lacks_resampler, true);
}

int64_t scene_reader_seek(scene_reader *self, int64_t frame, int rate_hz) {
    bool is_on_pipe = scene_reader_is_on_pipe(self);
    int64_t earliest = is_on_pipe ? self->history.first : self->plan.start;
    int64_t latest = is_on_pipe ? self->history.end : self->plan.end;
    self->next_frame = MAX(MIN(frame, latest), earliest);

    self->staged_first = 0;
    self->staged_end = 0;
    if (rate_hz != self->rate_hz)
        replace_resampler(self, rate_hz);
    else if (self->resampler)
        soxr_clear(self->resampler);

    return retime_frame(self->next_frame, self->plan.input->model.rate_hz, rate_hz);
}

bool scene_reader_check(scene_reader *self, diag *log) {
    if (atomic_load(&self->lacks_resampler))
        return FAIL_MEMORY(log);

    const audio_input *audio = &self->plan.input->audio;
    const char *outer_file = log->file;
    log->file = self->plan.input->name;
    audio_input_warn_of_faults(audio, &self->told_faults, log);
    if (self->has_told_trouble || !atomic_load(&self->is_troubled)) {
        log->file = outer_file;
        return true;
    }

    self->has_told_trouble = true;
    if (self->trouble_result < 0)
        return audio_input_explain(audio, self->trouble_result, self->trouble_frame, log);
    return tracks_judge_early_end(audio, self->trouble_frame, log);
}
