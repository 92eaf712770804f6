#include "live/analysis/survey.h"

#include <stdatomic.h>
#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "live/analysis/second_input.h"
#include "platform/clock.h"
#include "platform/live/has_threads.h"
#include "platform/processor.h"
#include "platform/threads.h"

#define SPELL_S 0.01 /* of work, before a rest */
#define NAP_S 0.01

enum { CHUNK_FRAMES = 2048, STRIDE = CHUNK_FRAMES + KERNEL_WIDEST };
enum { SKETCH_STEP = 8, SKETCH_POINTS = SURVEY_COLUMNS / SKETCH_STEP };

/* The sketch, the powers and the peaks lie in one block, in that order. */
enum { FIGURES_OF_TRACK = SKETCH_POINTS + SURVEY_COLUMNS + 1 };

/* Anything shorter is read in not much more time than its sketch would take. */
enum { SHORTEST_SKETCHED_FRAMES = 4 * SKETCH_POINTS * CHUNK_FRAMES };

struct survey {
    arena pool;
    survey_plan plan;
    size_t track_count;
    thread *thread;
    atomic_bool is_stopping;

    /* The thread writes a result, and then the count or the stage that lets others read it. */
    float *sketch; /* [point][track]: mean squares, as are the powers */
    float *powers; /* [column][track] */
    float *peaks;  /* [track] */
    atomic_size_t sketched_points;
    atomic_size_t exact_columns;
    atomic_int stage;

    /* The thread's own. */
    const kernels *cpu;
    second_input input;
    float *rows;
    bool *blanks;
    double *energies;
    void *scratch;
    void (*on_progress)(survey *self); /* NULL on a thread, which rests instead */
    double rested_s;                   /* when the latest rest ended */
};

int64_t survey_column_start(const survey *self, size_t column) {
    int64_t frames = self->plan.likely_end - self->plan.start;

    return self->plan.start + frames * (int64_t)column / SURVEY_COLUMNS;
}

/* Returns false if the survey is to stop. */
static bool give_way(survey *self) {
    if (self->on_progress) {
        self->on_progress(self);
        return true;
    }

    if (clock_now_s() - self->rested_s >= SPELL_S) {
        do
            clock_sleep_s(NAP_S);
        while (feeder_is_behind(self->plan.player) && !atomic_load(&self->is_stopping));
        self->rested_s = clock_now_s();
    }
    return !atomic_load(&self->is_stopping);
}

/* Several sums at once let the compiler use vectors. */
static double energy_of(const float *samples, size_t frames) {
    enum { LANES = 8 };
    float sums[LANES] = {0};
    size_t whole_frames = frames / LANES * LANES;
    for (size_t i = 0; i < whole_frames; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += samples[i + lane] * samples[i + lane];

    double energy = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        energy += sums[lane];
    for (size_t i = whole_frames; i < frames; i++)
        energy += samples[i] * samples[i];
    return energy;
}

/* A damaged sample is no silence, but its chunk is left out of the picture. */
static void add_chunk(survey *self, size_t frames) {
    for (size_t track = 0; track < self->track_count; track++) {
        if (self->blanks[track])
            continue;

        const float *row = self->rows + track * STRIDE;
        float peak = self->cpu->peak(row, frames);
        bool is_damaged = !(peak <= LIMIT_SAMPLE);
        self->peaks[track] = fmaxf(self->peaks[track], is_damaged ? 1 : peak);
        if (!is_damaged)
            self->energies[track] += energy_of(row, frames);
    }
}

/* Gives each track's mean square over these frames. False if it failed, or is to stop. */
static bool measure(survey *self, int64_t first, int64_t end, float *powers) {
    for (size_t track = 0; track < self->track_count; track++)
        self->energies[track] = 0;

    int64_t frame = first;
    while (frame < end) {
        size_t wanted = (size_t)MIN(end - frame, CHUNK_FRAMES);
        int64_t got = audio_input_read(&self->input.scene->audio, self->cpu, frame, wanted,
                                       self->rows, STRIDE, self->blanks, self->scratch);
        if (got < 0 || !give_way(self))
            return false;

        add_chunk(self, (size_t)got);
        frame += got;

        /* A flag speaks for a whole row, and a short read has left the rest of that as it was. */
        if (got < CHUNK_FRAMES)
            memset(self->blanks, 0, self->track_count * sizeof *self->blanks);
        if ((size_t)got < wanted)
            break;
    }

    for (size_t track = 0; track < self->track_count; track++)
        powers[track] = (float)(self->energies[track] / (double)MAX(frame - first, 1));
    return true;
}

static bool sketch(survey *self) {
    bool is_long = self->plan.likely_end - self->plan.start >= SHORTEST_SKETCHED_FRAMES;
    if (!is_long || !audio_input_is_random_access(&self->input.scene->audio))
        return true;

    for (size_t point = 0; point < SKETCH_POINTS; point++) {
        int64_t first = survey_column_start(self, point * SKETCH_STEP + SKETCH_STEP / 2);
        if (!measure(self, first, first + CHUNK_FRAMES, self->sketch + point * self->track_count))
            return false;
        atomic_store(&self->sketched_points, point + 1);
    }
    return true;
}

static bool read_columns(survey *self) {
    for (size_t column = 0; column < SURVEY_COLUMNS; column++) {
        bool is_last = column + 1 == SURVEY_COLUMNS;
        int64_t first = survey_column_start(self, column);
        int64_t end = is_last ? self->plan.end : survey_column_start(self, column + 1);
        if (!measure(self, first, end, self->powers + column * self->track_count))
            return false;
        atomic_store(&self->exact_columns, column + 1);
    }
    return true;
}

/* The feeder tells of a fault in the file when it comes to it, so a failure needs no message. */
static void run(void *context) {
    survey *self = context;
    denormals_flush();
    self->rested_s = clock_now_s();

    bool is_open = second_input_open(&self->input, self->plan.input);
    bool is_read = is_open && sketch(self) && read_columns(self);
    second_input_close(&self->input);
    atomic_store(&self->stage, is_read ? SURVEY_FINISHED : SURVEY_FAILED);
}

survey *survey_start(const survey_plan *plan) {
    arena pool = {0};
    survey *self = ARENA_NEW(&pool, survey, 1);
    if (!self)
        return NULL;

    size_t tracks = plan->input->model.track_count;
    self->plan = *plan;
    self->track_count = tracks;
    self->cpu = kernels_find("auto");
    self->sketch = arena_alloc(&pool, FIGURES_OF_TRACK * tracks, sizeof(float));
    self->rows = arena_alloc(&pool, STRIDE * tracks, sizeof(float));
    self->blanks = ARENA_NEW(&pool, bool, tracks);
    self->energies = ARENA_NEW(&pool, double, tracks);
    self->scratch = arena_alloc(&pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    self->pool = pool;

    if (!pool.failed) {
        self->powers = self->sketch + SKETCH_POINTS * tracks;
        self->peaks = self->powers + SURVEY_COLUMNS * tracks;
        self->thread = thread_start(run, self, 0);
        if (self->thread || !SYSTEM_HAS_THREADS)
            return self;
    }

    arena_free(&self->pool);
    return NULL;
}

void survey_read_here(survey *self, void (*on_progress)(survey *self)) {
    self->on_progress = on_progress;
    run(self);
}

float *survey_figures(survey *self, size_t *count) {
    *count = FIGURES_OF_TRACK * self->track_count;
    return self->sketch;
}

void survey_set_progress(survey *self, survey_progress progress) {
    atomic_store(&self->sketched_points, progress.sketched / SKETCH_STEP);
    atomic_store(&self->exact_columns, progress.exact);
    atomic_store(&self->stage, (int)progress.stage);
}

void survey_stop(survey *self) {
    if (!self)
        return;

    atomic_store(&self->is_stopping, true);
    thread_join(self->thread);
    arena_free(&self->pool);
}

survey_progress survey_progress_of(const survey *self) {
    /* The stage comes first, so that a finished survey is seen with all its columns. */
    survey_progress progress = {.stage = (survey_stage)atomic_load(&self->stage)};

    progress.sketched = SKETCH_STEP * atomic_load(&self->sketched_points);
    progress.exact = atomic_load(&self->exact_columns);
    return progress;
}

void survey_powers(const survey *self, const bool *counted, double powers[SURVEY_COLUMNS]) {
    survey_progress progress = survey_progress_of(self);

    for (size_t column = 0; column < SURVEY_COLUMNS; column++) {
        const float *tracks = NULL;
        if (column < progress.exact)
            tracks = self->powers + column * self->track_count;
        else if (column < progress.sketched)
            tracks = self->sketch + column / SKETCH_STEP * self->track_count;

        powers[column] = 0;
        for (size_t track = 0; tracks && track < self->track_count; track++)
            if (!counted || counted[track])
                powers[column] += tracks[track];
    }
}

bool survey_is_silent(const survey *self, size_t track) {
    if (atomic_load(&self->stage) != SURVEY_FINISHED)
        return false;
    return self->peaks[track] < SURVEY_SILENT_PEAK;
}
