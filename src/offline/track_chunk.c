#include "offline/track_chunk.h"

#include "base/numeric.h"
#include "formats/scene/tracks.h"

bool track_chunk_init(track_chunk *self, arena *pool, pinna_scene *input, const kernels *cpu,
                      size_t frames) {
    const scene *model = &input->model;
    size_t slices = audio_input_is_random_access(&input->audio) ? TRACK_CHUNK_MOST_SLICES : 1;
    size_t slice_frames = round_up_to((frames + slices - 1) / slices, KERNEL_WIDEST);
    *self = (track_chunk){
        .inputs = ARENA_NEW(pool, const float *, model->source_count),
        .slice_count = (frames + slice_frames - 1) / slice_frames,
        .scene = input,
        .cpu = cpu,
        .frames = frames,
        .slice_frames = slice_frames,
        /* An odd number of cache lines, so that the rows fall into different sets of the cache. */
        .stride = slices * slice_frames | KERNEL_WIDEST,
        .rows_of_sources = ARENA_NEW(pool, size_t, model->source_count),
        .blanks = ARENA_NEW(pool, bool, slices * model->track_count)};
    if (pool->failed)
        return false;

    self->row_count = tracks_assign_rows(model, self->rows_of_sources);
    self->rows = ARENA_NEW(pool, float, self->row_count * self->stride);
    return self->rows != NULL;
}

static size_t frames_wanted(const track_chunk *self, size_t slice) {
    int64_t left = MIN((int64_t)self->frames, self->input_end - self->first) -
                   (int64_t)(slice * self->slice_frames);
    return (size_t)MIN(MAX(left, 0), (int64_t)self->slice_frames);
}

void track_chunk_read_slice(track_chunk *self, size_t slice, void *scratch) {
    size_t offset = slice * self->slice_frames;
    self->results[slice] =
        tracks_read(self->scene, self->cpu, self->first + (int64_t)offset,
                    frames_wanted(self, slice), self->slice_frames, self->rows + offset,
                    self->stride, self->blanks + slice * self->scene->model.track_count, scratch);
}

static bool judge_slices(track_chunk *self, diag *log) {
    const audio_input *audio = &self->scene->audio;

    for (size_t slice = 0; slice < self->slice_count; slice++) {
        int64_t got = self->results[slice];
        int64_t first = self->first + (int64_t)(slice * self->slice_frames);
        if (got < 0)
            return audio_input_explain(audio, got, first, log);
        if ((size_t)got >= frames_wanted(self, slice))
            continue;

        self->input_end = first + got;
        if (!tracks_judge_early_end(audio, self->input_end, log))
            return false;
    }
    return true;
}

static bool add_shifted_feeds(track_chunk *self, shifter *shifts, diag *log) {
    int64_t frames = MIN((int64_t)self->frames, self->input_end - self->first);
    if (frames <= 0)
        return true;

    int64_t result = shifter_add(shifts, self->first, (size_t)frames, self->rows, self->stride);
    if (result < 0)
        return audio_input_explain(&self->scene->audio, result, self->first, log);
    return true;
}

/* A row that mixes several tracks is never known to be blank. */
static bool is_blank(const track_chunk *self, size_t row) {
    size_t track_count = self->scene->model.track_count;
    if (row >= track_count)
        return false;

    for (size_t slice = 0; slice < self->slice_count; slice++)
        if (!self->blanks[slice * track_count + row])
            return false;
    return true;
}

const float *track_chunk_row(const track_chunk *self, size_t row) {
    return is_blank(self, row) ? NULL : self->rows + row * self->stride;
}

bool track_chunk_conclude(track_chunk *self, shifter *shifts, diag *log) {
    if (!judge_slices(self, log))
        return false;
    audio_input_warn_of_faults(&self->scene->audio, &self->told_faults, log);
    if (shifts && !add_shifted_feeds(self, shifts, log))
        return false;

    for (size_t i = 0; i < self->scene->model.source_count; i++)
        self->inputs[i] = track_chunk_row(self, self->rows_of_sources[i]);
    return true;
}
