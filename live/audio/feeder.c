#include "live/audio/feeder.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "live/audio/feeder_state.h"
#include "platform/clock.h"
#include "platform/live/has_threads.h"

/* The ring holds as much time as RING_BYTES allows, within these limits. */
#define SHORTEST_AHEAD_S 0.5
#define LONGEST_AHEAD_S 10.0

#define IN_FLIGHT_S 0.5     /* more than the resampler holds and a fade plays */
#define LATEST_TARGET_S 1e7 /* beyond any scene, and small enough to count in frames */

enum { RING_BYTES = 16 << 20, SLOT_FRAMES = 1024 };
enum { MOST_NAPS = 1000 }; /* in a wait for the ring to fill */

/* False if memory runs out. */
static bool make_ring(feeder *self, arena *pool, const feeder_plan *plan) {
    double affordable_s = (double)RING_BYTES / (double)(plan->rows * sizeof(float)) / plan->rate_hz;
    self->ahead_s = fmin(fmax(affordable_s, SHORTEST_AHEAD_S), LONGEST_AHEAD_S);
    self->slot_frames = round_up_to(SLOT_FRAMES, plan->block_frames);
    self->slot_count = feeder_slots_for(self, self->ahead_s, plan->rate_hz) + FEEDER_SPARE_SLOTS;

    /* An odd number of vectors keeps the rows from falling into the same sets of the cache. */
    self->stride = round_up_to(self->slot_frames, KERNEL_WIDEST) | KERNEL_WIDEST;

    size_t slot_samples = plan->rows * self->stride;
    float *samples = arena_alloc(pool, self->slot_count * slot_samples, sizeof(float));
    self->slots = ARENA_NEW(pool, feeder_slot, self->slot_count);
    if (!lap_opening_init(&self->opening, pool, plan->rows, plan->block_frames))
        return false;

    for (size_t i = 0; i < self->slot_count; i++)
        self->slots[i].rows = samples + i * slot_samples;
    return true;
}

static bool make_reader(feeder *self, arena *pool, const feeder_plan *plan, diag *log) {
    /* Beside the spare slots, a fade may have played into one more. */
    double longest_slot_s = (double)self->slot_frames / LIMIT_LOWEST_RATE_HZ;
    scene_reader_plan reading = {
        .input = plan->input,
        .start = plan->start,
        .end = plan->end,
        .rows = plan->rows,
        .chunk_frames = self->slot_frames,
        .stride = self->stride,
        .history_s = self->ahead_s + (FEEDER_SPARE_SLOTS + 1) * longest_slot_s + IN_FLIGHT_S,
    };

    if (!shifter_create(&reading.shifts, pool, plan->input, kernels_find("auto"), log))
        return false;

    self->reader = scene_reader_create(pool, &reading);
    if (!self->reader)
        return FAIL_MEMORY(log);
    return true;
}

static void await_slots(const feeder *self, size_t wanted) {
    for (int nap = 0; nap < MOST_NAPS; nap++) {
        if (feeder_waiting_slots(self) >= wanted || feeder_is_exhausted(self))
            return;
        clock_sleep_s(FEEDER_NAP_S);
    }
}

void feeder_await(const feeder *self) {
    int rate_hz = atomic_load(&self->rate_hz);

    await_slots(self, MIN(feeder_slots_for(self, SHORTEST_AHEAD_S, rate_hz), self->slot_count));
}

static bool start_thread(feeder *self, diag *log) {
    self->alarm = alarm_create();
    if (!self->alarm)
        return FAIL_MEMORY(log);

    int error = stoppable_thread_start(&self->thread, feeder_read_ahead, self);
    if (error) {
        alarm_destroy(self->alarm);
        return FAIL_SYSTEM(log, PINNA_ERROR_MEMORY, "start a thread", error);
    }
    return true;
}

feeder *feeder_start(arena *pool, const feeder_plan *plan, diag *log) {
    feeder *self = ARENA_NEW(pool, feeder, 1);
    if (!self || !make_ring(self, pool, plan)) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    if (!make_reader(self, pool, plan, log))
        return NULL;

    self->scene_rate_hz = plan->input->model.rate_hz;
    self->start = plan->start;
    self->block_frames = plan->block_frames;
    atomic_init(&self->target, plan->start);
    atomic_init(&self->rate_hz, plan->rate_hz);
    atomic_init(&self->exhausted_epoch, FEEDER_NO_EPOCH);
    if (!SYSTEM_HAS_THREADS)
        return self;
    if (!start_thread(self, log))
        return NULL;

    /* A pipe that is fed in real time would take as long to fill the ring as it does to play it. */
    if (feeder_can_seek(self))
        await_slots(self, self->slot_count);
    else
        feeder_await(self);
    return self;
}

static void stop_thread(feeder *self) {
    atomic_store(&self->is_stopping, true);
    alarm_ring(self->alarm);

    /* The thread may be waiting on a pipe that has nothing to give. It holds nothing there. */
    if (!feeder_can_seek(self))
        stoppable_thread_cancel(self->thread);
    stoppable_thread_join(self->thread);

    alarm_destroy(self->alarm);
}

void feeder_stop(feeder *self) {
    if (SYSTEM_HAS_THREADS)
        stop_thread(self);
    scene_reader_close(self->reader);
}

size_t feeder_stride(const feeder *self) {
    return self->stride;
}

bool feeder_can_seek(const feeder *self) {
    return !scene_reader_is_on_pipe(self->reader);
}

void feeder_seek(feeder *self, double time_s) {
    double target_s = fmin(fmax(time_s, 0), LATEST_TARGET_S);

    atomic_store(&self->target, llround(target_s * self->scene_rate_hz));
    atomic_fetch_add(&self->epoch, 1);
    if (SYSTEM_HAS_THREADS)
        alarm_ring(self->alarm);
}

void feeder_set_region(feeder *self, int64_t start, int64_t end) {
    atomic_store(&self->region_start, start);
    atomic_store(&self->region_end, end);
}

bool feeder_is_behind(const feeder *self) {
    size_t comfortable_slots = feeder_slots_for(self, self->ahead_s, atomic_load(&self->rate_hz));

    return feeder_waiting_slots(self) < MIN(comfortable_slots, self->slot_count) / 2;
}

double feeder_target_s(const feeder *self) {
    return (double)atomic_load(&self->target) / self->scene_rate_hz;
}

void feeder_retune(feeder *self, int rate_hz, double time_s) {
    atomic_store(&self->rate_hz, rate_hz);
    feeder_seek(self, time_s);
}

bool feeder_check(feeder *self, diag *log) {
    return scene_reader_check(self->reader, log);
}

unsigned feeder_epoch(const feeder *self) {
    return atomic_load(&self->epoch);
}

const feeder_slot *feeder_peek(const feeder *self) {
    return feeder_oldest_slot(self);
}

void feeder_pop(feeder *self) {
    atomic_fetch_add(&self->taken, 1);
}
