/* A device can vanish or freeze at any moment, and the libraries cope badly: they may report
 * nothing and only stop asking for sound, and a call to open, start or close may then wait for
 * ever. So the callback is watched, and each of those calls is left to a thread that can be given
 * up. */
#include "live/audio/device.h"

#include <string.h>

#include "base/numeric.h"
#include "platform/clock.h"
#include "platform/files.h"
#include "platform/live/has_threads.h"
#include "platform/live/stoppable_thread.h"

#define LONGEST_LOOK_S 0.1 /* the most that one look can add to a stall */
#define NAP_S 0.0005
enum { OPENING_S = 15, CLOSING_S = 3 };

static void run_step(void *context) {
    device *self = context;

    self->step_succeeded = self->step(self, &self->step_log);
}

static bool take_step(device *self, device_step step, int limit_s, diag *log) {
    self->step = step;
    self->step_warnings.count = 0;
    self->step_log = (diag){
        .error = &self->step_error, .warnings = &self->step_warnings, .dialect = log->dialect};

    /* If the system has no thread to give, the step runs here, with no limit. */
    stoppable_thread *runner = NULL;
    if (!SYSTEM_HAS_THREADS || stoppable_thread_start(&runner, run_step, self) != 0)
        run_step(self);
    else
        self->step_is_stuck = !stoppable_thread_join_within(runner, limit_s);
    if (self->step_is_stuck)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the audio server or device has not answered for %d s",
                    limit_s);

    for (size_t i = 0; i < self->step_warnings.count; i++)
        diag_warn(log, "%s", self->step_warnings.lines[i]);
    if (self->step_log.status != PINNA_OK)
        diag_fail(log, self->step_log.status, "%s", self->step_error.message);
    return self->step_succeeded;
}

device *device_open(const device_kind *kind, const device_request *request, diag *log) {
    arena pool = {0};
    device *self = arena_alloc(&pool, 1, kind->bytes);
    if (!self) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    self->kind = kind;
    self->request = *request;
    self->pool = pool;
    self->fd = NO_FILE;
    atomic_init(&self->gain, 1);
    if (take_step(self, kind->open, OPENING_S, log))
        return self;

    device_close(self);
    return NULL;
}

bool device_render(device *self, const float *const *inputs, float *const ears[2], size_t frames) {
    atomic_fetch_add(&self->periods, 1);

    /* device_close() sets `is_closed` and then reads this flag, so either it waits for
     * this call or this call sees that it has begun. */
    atomic_store(&self->is_processing, true);
    if (atomic_load(&self->is_playing) && !atomic_load(&self->is_closed)) {
        device_period period = {.inputs = inputs,
                                .ears = {ears[0], ears[1]},
                                .loudspeakers = self->loudspeaker_buffers,
                                .frames = frames,
                                .rate_hz = atomic_load(&self->rate_hz),
                                .gain = atomic_load(&self->gain)};
        if (!self->process(self->context, &period))
            atomic_store(&self->has_completed, true);
    } else {
        memset(ears[0], 0, frames * sizeof(float));
        memset(ears[1], 0, frames * sizeof(float));
    }
    atomic_store(&self->is_processing, false);

    return !atomic_load(&self->has_completed);
}

bool device_start(device *self, device_process process, void *context, diag *log) {
    self->process = process;
    self->context = context;

    return take_step(self, self->kind->start, OPENING_S, log);
}

bool device_poll(device *self, diag *log) {
    unsigned long long periods = atomic_load(&self->periods);
    double now_s = clock_now_s();

    /* A long time between two looks means that this whole process was stopped or starved, which is
     * no fault of the device's. */
    if (periods == self->periods_seen && !atomic_load(&self->has_completed))
        self->stalled_s += fmin(now_s - self->watched_s, LONGEST_LOOK_S);
    else
        self->stalled_s = 0;
    self->periods_seen = periods;
    self->watched_s = now_s;

    return self->kind->poll(self, log);
}

void device_set_delay(device *self, size_t delay_frames) {
    bool has_changed = atomic_exchange(&self->delay_frames, delay_frames) != delay_frames;

    if (has_changed && self->kind->announce_delay && atomic_load(&self->is_playing))
        self->kind->announce_delay(self);
}

void device_close(device *self) {
    if (!self)
        return;

    atomic_store(&self->is_closed, true);
    while (atomic_load(&self->is_processing))
        clock_sleep_s(NAP_S);

    /* A device that its library still holds is not freed, since the callback may yet be called. */
    if (self->step_is_stuck)
        return;

    diag unheard = {0};
    if (take_step(self, self->kind->close, CLOSING_S, &unheard))
        arena_free(&self->pool);
}

void device_list_end(pinna_report *draft, table *cells, json_t *devices) {
    /* A table that goes to no part of the page is only freed. */
    bool has_devices = json_array_size(devices) > 0;
    page_table(draft, has_devices ? PAGE_TERMINAL : 0, cells);
    if (!has_devices)
        page_paragraph(draft, PAGE_TERMINAL, "There is no audio device to play on.");
    report_set(draft, draft->figures, "devices", devices);
}
