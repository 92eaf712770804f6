/* A montage's samples. */
#include "live/analysis/montage.h"

#include "base/numeric.h"
#include "formats/scene/tracks.h"
#include "live/analysis/second_input.h"
#include "live/audio/scene_reader.h"

#define NOISE_GAIN 0.1

/* An odd number of vectors keeps the rows from falling into the same sets of the cache. */
enum { STRIDE = MONTAGE_BLOCK_FRAMES + KERNEL_WIDEST };

size_t montage_blocks(const montage *self) {
    return self->plan->passage_count * self->plan->passage_blocks;
}

static float *row_at(const montage *self, size_t block, size_t row) {
    return self->samples + (block * self->row_count + row) * STRIDE;
}

/* White noise through low-passes whose corners are two octaves apart, and whose gains halve from
 * each to the next, falls by 3 dB an octave. Every row has noise of its own. */
static void fill_with_noise(const montage *self, size_t row) {
    static const double corners_hz[] = {40, 160, 640, 2560, 10240};
    double steps[COUNT_OF(corners_hz)];
    double states[COUNT_OF(corners_hz)] = {0};
    for (size_t k = 0; k < COUNT_OF(corners_hz); k++)
        steps[k] = -expm1(-2 * PI * corners_hz[k] / self->origin.rate_hz);

    size_t frames = montage_blocks(self) * MONTAGE_BLOCK_FRAMES;
    for (size_t frame = 0; frame < frames; frame++) {
        double white = 2 * random_at(row * frames + frame) - 1;
        double pink = 0;
        for (size_t k = 0; k < COUNT_OF(corners_hz); k++) {
            states[k] += steps[k] * (white - states[k]);
            pink += states[k] / (double)(1U << k);
        }

        float *samples = row_at(self, frame / MONTAGE_BLOCK_FRAMES, row);
        samples[frame % MONTAGE_BLOCK_FRAMES] = (float)(NOISE_GAIN * pink);
    }
}

/* What cannot be read stays silent. False if memory runs out, or if it is cancelled. */
static bool read_passages(montage *self, pinna_scene *input, const atomic_bool *is_cancelled) {
    const montage_plan *plan = self->plan;
    scene_reader_plan reading = {.input = input,
                                 .end = plan->end,
                                 .rows = self->row_count,
                                 .chunk_frames = MONTAGE_BLOCK_FRAMES,
                                 .stride = STRIDE};
    diag unheard = {0};
    if (!shifter_create(&reading.shifts, &self->pool, input, kernels_find("auto"), &unheard))
        return false;
    scene_reader *reader = scene_reader_create(&self->pool, &reading);
    if (!reader)
        return false;

    for (size_t i = 0; i < plan->passage_count && !atomic_load(is_cancelled); i++) {
        scene_reader_seek(reader, plan->passages[i].start, self->origin.rate_hz);
        for (size_t block = 0; block < plan->passage_blocks; block++)
            scene_reader_read(reader, row_at(self, i * plan->passage_blocks + block, 0));
    }

    scene_reader_close(reader);
    return !atomic_load(is_cancelled);
}

/* False if memory runs out. */
static bool make_rows(montage *self) {
    size_t source_count = self->origin.source_count;
    self->rows_of_sources = ARENA_NEW(&self->pool, size_t, source_count);
    self->inputs = ARENA_NEW(&self->pool, const float *, source_count);
    if (self->pool.failed)
        return false;

    if (self->origin.input) {
        self->row_count = tracks_assign_rows(self->origin.model, self->rows_of_sources);
    } else {
        self->row_count = source_count;
        for (size_t i = 0; i < source_count; i++)
            self->rows_of_sources[i] = i;
    }

    size_t sample_count = montage_blocks(self) * self->row_count * STRIDE;
    self->samples = ARENA_NEW(&self->pool, float, sample_count);
    return self->samples != NULL;
}

bool montage_load(montage *self, const montage_origin *origin, const montage_plan *plan,
                  const atomic_bool *is_cancelled) {
    montage_free(self);
    self->origin = *origin;
    self->plan = plan;
    if (!make_rows(self))
        return false;

    second_input input = {0};
    if (origin->input && second_input_open(&input, origin->input)) {
        bool is_read = read_passages(self, input.scene, is_cancelled);
        second_input_close(&input);
        return is_read;
    }

    for (size_t row = 0; row < self->row_count; row++)
        fill_with_noise(self, row);
    return true;
}

void montage_free(montage *self) {
    arena_free(&self->pool);
    *self = (montage){0};
}

void montage_supply(const montage *self, size_t index, engine_block *block) {
    const montage_plan *plan = self->plan;
    size_t number = MIN(index / plan->passage_blocks, plan->passage_count - 1);
    size_t offset = index - number * plan->passage_blocks;
    const montage_passage *passage = &plan->passages[number];

    bool has_ended = index >= montage_blocks(self);
    for (size_t i = 0; i < self->origin.source_count; i++) {
        bool is_silent = has_ended || !plan->sources[i].is_heard;
        self->inputs[i] = is_silent ? NULL : row_at(self, index, self->rows_of_sources[i]);
    }

    block->inputs = self->inputs;
    block->scene_frame = passage->start + (int64_t)(offset * MONTAGE_BLOCK_FRAMES);
    block->input_gains[0] = passage->gain;
    block->input_gains[1] = passage->gain;

    /* A cut between two passages would be a click, which has a spectrum of its own. */
    if (plan->passage_count > 1 && offset == 0)
        block->input_gains[0] = 0;
    if (plan->passage_count > 1 && offset + 1 == plan->passage_blocks)
        block->input_gains[1] = 0;
}
