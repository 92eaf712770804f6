#include "live/audio/feeder.h"

#include <pthread.h>
#include <semaphore.h>
#include <soxr.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "base/denormals.h"
#include "base/limits.h"
#include "base/numeric.h"
#include "render/tracks.h"

#define SHORTEST_AHEAD_S 0.5
#define LONGEST_AHEAD_S 10.0
enum { RING_BYTES = 16 << 20, SLOT_FRAMES = 1024, NAP_US = 3000, FILL_NAPS = 1000 };
enum { SECOND_NS = 1000000000, REST_NS = SECOND_NS / 25 };

struct feeder {
    feeder_plan plan;
    const kernels *cpu;
    size_t slot_count, slot_frames, stride;
    feeder_slot *slots;
    atomic_size_t written, taken;
    atomic_uint epoch;
    _Atomic int64_t target;
    atomic_bool stopping, exhausted;
    /* What a read gave and where, when it failed or fell short; set before `troubled`. */
    int64_t trouble_result, trouble_frame;
    atomic_bool troubled;
    bool trouble_told;
    pthread_t thread;
    sem_t alarm; /* ends the reader's rest */
    /* The reader's own. */
    int64_t read_frame, next_first;
    void *scratch;
    soxr_t resampler; /* NULL if the rates agree */
    float *staged;
    size_t staged_first, staged_end;
};

static size_t read_rows(feeder *self, float *rows) {
    size_t wanted =
        (size_t)MIN(MAX(self->plan.end - self->read_frame, 0), (int64_t)self->slot_frames);
    int64_t got = tracks_read(self->plan.input, self->cpu, self->read_frame, wanted,
                              round_up_to(self->slot_frames, KERNEL_WIDEST), rows, self->stride,
                              NULL, self->scratch);
    self->read_frame += MAX(got, 0);
    if (got < (int64_t)wanted && !atomic_load(&self->troubled)) {
        self->trouble_result = got;
        self->trouble_frame = self->plan.end = self->read_frame;
        atomic_store(&self->troubled, true);
    }
    return (size_t)MAX(got, 0);
}

/* A damaged sample would spread through the filter to all its neighbours. */
static void silence_damage(const feeder *self, size_t frames) {
    for (float *row = self->staged; row < self->staged + self->plan.rows * self->stride;
         row += self->stride)
        if (!(self->cpu->peak(row, frames) <= LIMIT_SAMPLE))
            for (size_t i = 0; i < frames; i++)
                row[i] = fabsf(row[i]) <= LIMIT_SAMPLE ? row[i] : 0;
}

static size_t resample_rows(feeder *self, float *rows) {
    const float *from[LIMIT_TRACKS];
    float *to[LIMIT_TRACKS];
    const scene *model = &self->plan.input->model;
    size_t made = 0;
    for (bool drained = false; made < self->slot_frames && !drained;) {
        if (self->staged_first == self->staged_end) {
            self->staged_first = 0;
            self->staged_end = read_rows(self, self->staged);
            silence_damage(self, self->staged_end);
        }
        for (size_t track = 0; track < model->track_count; track++) {
            from[track] = self->staged + track * self->stride + self->staged_first;
            to[track] = rows + track * self->stride + made;
        }
        size_t used = 0, added = 0;
        drained = soxr_process(self->resampler, self->staged_end ? from : NULL,
                               self->staged_end - self->staged_first, &used, to,
                               self->slot_frames - made, &added) != NULL;
        drained |= !self->staged_end && !added;
        self->staged_first += used;
        made += added;
    }
    for (size_t track = 0; track < model->track_count; track++)
        memset(rows + track * self->stride + made, 0, (self->slot_frames - made) * sizeof(float));
    tracks_mix(model, self->cpu, rows, self->stride, round_up_to(self->slot_frames, KERNEL_WIDEST));
    return made;
}

static void rewind_to(feeder *self, int64_t frame) {
    self->read_frame = frame;
    self->next_first = frame * self->plan.rate_hz / self->plan.input->model.rate_hz;
    self->staged_first = self->staged_end = 0;
    if (self->resampler)
        soxr_clear(self->resampler);
}

/* While the ring is full. The callback may not wake us, since that is a system call. */
static void rest(feeder *self, const feeder_slot *oldest) {
    if (oldest->epoch != atomic_load(&self->epoch)) { /* it is about to drop them all */
        usleep(NAP_US);
        return;
    }
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += (until.tv_nsec + REST_NS) / SECOND_NS;
    until.tv_nsec = (until.tv_nsec + REST_NS) % SECOND_NS;
    sem_clockwait(&self->alarm, CLOCK_MONOTONIC, &until);
}

static void *run(void *context) {
    feeder *self = context;
    unsigned epoch = 0;
    denormals_flush();
    while (!atomic_load(&self->stopping) && !atomic_load(&self->exhausted)) {
        size_t written = atomic_load(&self->written);
        feeder_slot *slot = &self->slots[written % self->slot_count];
        if (written - atomic_load(&self->taken) == self->slot_count) {
            rest(self, slot);
            continue;
        }
        if (epoch != atomic_load(&self->epoch)) {
            epoch = atomic_load(&self->epoch);
            rewind_to(self, MAX(MIN(atomic_load(&self->target), self->plan.end), self->plan.start));
        }
        size_t frames =
            self->resampler ? resample_rows(self, slot->rows) : read_rows(self, slot->rows);
        *slot =
            (feeder_slot){epoch, self->next_first, frames, frames < self->slot_frames, slot->rows};
        self->next_first += (int64_t)frames;
        if (slot->is_last) {
            rewind_to(self, self->plan.start);
            atomic_store(&self->exhausted, !feeder_can_seek(self));
        }
        atomic_store(&self->written, written + 1);
    }
    return NULL;
}

static bool make_ring(feeder *self, arena *pool) {
    const feeder_plan *plan = &self->plan;
    self->slot_frames = round_up_to(SLOT_FRAMES, plan->block_frames);
    self->stride = round_up_to(self->slot_frames, KERNEL_WIDEST) | KERNEL_WIDEST;
    double frames = (double)RING_BYTES / (double)(plan->rows * sizeof(float));
    frames = fmin(fmax(frames, SHORTEST_AHEAD_S * plan->rate_hz), LONGEST_AHEAD_S * plan->rate_hz);
    self->slot_count = (size_t)frames / self->slot_frames + 2;
    self->slots = ARENA_NEW(pool, feeder_slot, self->slot_count);
    self->scratch = arena_alloc(pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    self->staged = ARENA_NEW(pool, float, (self->slot_count + 1) * plan->rows * self->stride);
    for (size_t i = 0; !pool->failed && i < self->slot_count; i++)
        self->slots[i].rows = self->staged + (i + 1) * plan->rows * self->stride;
    const scene *model = &plan->input->model;
    if (pool->failed || model->rate_hz == plan->rate_hz)
        return !pool->failed;
    soxr_io_spec_t planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
    self->resampler = soxr_create(model->rate_hz, plan->rate_hz, (unsigned)model->track_count, NULL,
                                  &planar, NULL, NULL);
    return self->resampler != NULL;
}

feeder *feeder_start(arena *pool, const feeder_plan *plan, diag *log) {
    feeder *self = ARENA_NEW(pool, feeder, 1);
    if (!self)
        return NULL;
    self->plan = *plan;
    self->cpu = kernels_find("auto");
    if (!make_ring(self, pool))
        return NULL;
    rewind_to(self, plan->start);
    sem_init(&self->alarm, 0, 0);
    int refusal = pthread_create(&self->thread, NULL, run, self);
    if (refusal) {
        diag_fail_system(log, PINNA_ERROR_MEMORY, "start a thread", refusal);
        soxr_delete(self->resampler);
        return NULL;
    }
    /* A pipe that is fed in real time would take as long to fill the ring as it does to play it. */
    size_t enough = feeder_can_seek(self)
                        ? self->slot_count
                        : (size_t)(SHORTEST_AHEAD_S * plan->rate_hz) / self->slot_frames;
    for (int nap = 0;
         nap < FILL_NAPS && atomic_load(&self->written) < enough && !atomic_load(&self->exhausted);
         nap++)
        usleep(NAP_US);
    return self;
}

void feeder_stop(feeder *self) {
    atomic_store(&self->stopping, true);
    sem_post(&self->alarm);
    if (!feeder_can_seek(self))
        pthread_cancel(self->thread); /* it may be waiting on the pipe, where it holds nothing */
    pthread_join(self->thread, NULL);
    sem_destroy(&self->alarm);
    if (self->resampler)
        soxr_delete(self->resampler);
}

size_t feeder_stride(const feeder *self) {
    return self->stride;
}

bool feeder_can_seek(const feeder *self) {
    return self->plan.input->file.size >= 0;
}

void feeder_seek(feeder *self, double time_s) {
    atomic_store(&self->target,
                 llround(fmin(fmax(time_s, 0), 1e7) * self->plan.input->model.rate_hz));
    atomic_fetch_add(&self->epoch, 1);
    sem_post(&self->alarm);
}

bool feeder_check(feeder *self, diag *log) {
    if (self->trouble_told || !atomic_load(&self->troubled))
        return true;
    const audio_input *audio = &self->plan.input->audio;
    self->trouble_told = true;
    log->file = self->plan.input->name;
    return self->trouble_result < 0
               ? audio_input_explain(audio, self->trouble_result, self->trouble_frame, log)
               : tracks_judge_early_end(audio, self->trouble_frame, log);
}

unsigned feeder_epoch(const feeder *self) {
    return atomic_load(&self->epoch);
}

const feeder_slot *feeder_peek(const feeder *self) {
    size_t taken = atomic_load(&self->taken);
    return taken != atomic_load(&self->written) ? &self->slots[taken % self->slot_count] : NULL;
}

void feeder_pop(feeder *self) {
    atomic_fetch_add(&self->taken, 1);
}
