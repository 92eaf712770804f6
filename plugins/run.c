/* The audio thread's side of an instance. Nothing here allocates, locks or does I/O. */
#include "base/numeric.h"
#include "dsp/signal.h"
#include "engine/engine.h"
#include "plugins/instance.h"

/* Longer than any switch takes. */
#define FREEING_DELAY_S 2.0

/* Long enough for the last sound to have left the HRTF. */
#define SHORTEST_SILENCE_S 0.01

/* Hosts need not keep to a port's range, nor connect it. */
static float value_of(const control_port *row, const float *port_value) {
    if (!port_value || !isfinite(*port_value))
        return row->usual;

    float value = *port_value;
    if (row->flags & IS_TOGGLE)
        return value > 0 ? 1 : 0;
    if (row->flags & IS_PERIODIC)
        return wrap_deg(value);
    if ((row->flags & IS_INTEGER) || row->choices[0])
        value = roundf(value);
    return clampf(value, row->lowest, row->highest);
}

static void read_controls(const instance *self, float values[CONTROL_COUNT]) {
    for (control_id id = 0; id < CONTROL_COUNT; id++) {
        const control_port *row = &CONTROL_PORTS[id];
        bool is_input = !(row->flags & IS_OUTPUT);
        values[id] = value_of(row, is_input ? self->ports.controls[id] : NULL);
    }
}

static void take_wishes(instance *self, const float values[CONTROL_COUNT], double span_s) {
    if (self->has_words && messenger_read(&self->messages, self->ports.requests, &self->files))
        self->needs_worker = true;

    bool uses_settings_file = values[CONTROL_SETTINGS] != 0;
    if (uses_settings_file != self->uses_settings_file) {
        self->uses_settings_file = uses_settings_file;
        loader_ask_for_settings_file(&self->files, uses_settings_file);
        self->needs_worker = true;
    }

    if (tracking_update(&self->tracker, values, span_s, !self->has_played))
        self->needs_worker = true;
}

static void await_freeing(instance *self, double span_s) {
    if (self->freeing_s == 0 || !self->worker)
        return;

    self->freeing_s = fmax(self->freeing_s - span_s, 0);
    if (self->freeing_s == 0)
        self->needs_worker = true;
}

/* The message says nothing: the worker finds what is wanted in the mailboxes. So no wish can be
 * lost to a full queue, and many become one load. */
static void call_worker(instance *self) {
    if (!self->needs_worker || !self->worker)
        return;

    const uint64_t nothing = 0;
    const LV2_Worker_Schedule *worker = self->worker;
    if (worker->schedule_work(worker->handle, sizeof nothing, &nothing) == LV2_WORKER_SUCCESS)
        self->needs_worker = false;
}

static void take_outcome(instance *self) {
    const load_outcome *outcome = mailbox_take(&self->files.outcomes);
    if (outcome) {
        self->outcome = *outcome;
        self->freeing_s = FREEING_DELAY_S;
    }

    /* Before the first frame there is nothing to fade from. */
    if (!self->has_played && engine_is_switching(self->files.engine))
        pinna_engine_reset(self->files.engine);
}

static int heard_order(const instance *self, const float values[CONTROL_COUNT]) {
    int chosen = (int)values[CONTROL_ORDER];
    return chosen == ORDER_AUTO ? self->detected.order : chosen;
}

static void follow_silence(instance *self, size_t frames) {
    self->silent_s += (double)frames / self->rate_hz;
    for (size_t i = 0; i < self->model->input_count; i++)
        if (signal_exceeds(self->ports.inputs[i], frames, QUIETEST_SIGNAL))
            self->silent_s = 0;
}

static void steer(instance *self, const float values[CONTROL_COUNT], size_t frames) {
    if (self->model->kind == INPUT_FIELD)
        field_order_follow(&self->detected, self->ports.inputs, frames, self->rate_hz);

    /* An export does not run in time with the head, and is for other heads too. */
    bool is_exporting = values[CONTROL_FREEWHEEL] != 0;
    const tracked_pose *pose = &self->tracker.pose;
    steering_wishes wishes = {.values = values,
                              .base = self->outcome.base,
                              .tracked_head = is_exporting ? ROTATION_NONE : pose->head,
                              .is_tracked = pose->is_live,
                              .field_order = heard_order(self, values),
                              .follows_silence = self->silent_s >= SHORTEST_SILENCE_S};
    steering_update(&self->controls, &wishes, (double)frames / self->rate_hz);
    follow_silence(self, frames);
}

/* The engine's outputs may not overlap its inputs, and a host's may. */
static void render_slice(instance *self, size_t first, size_t frames) {
    const float *inputs[MOST_INPUTS] = {NULL};
    for (size_t i = 0; i < self->model->input_count; i++)
        if (self->ports.inputs[i])
            inputs[i] = self->ports.inputs[i] + first;
    pinna_engine_process(self->files.engine, inputs, self->slice[0], self->slice[1], frames);

    for (size_t ear = 0; ear < EAR_COUNT; ear++)
        if (self->ports.ears[ear])
            memcpy(self->ports.ears[ear] + first, self->slice[ear], frames * sizeof(float));
}

static sound_status status_of(const instance *self) {
    if (!self->worker && self->needs_worker)
        return STATUS_NO_WORKER;
    if (self->outcome.wish_count != atomic_load(&self->files.wish_count))
        return STATUS_LOADING;
    return self->outcome.status;
}

static void write_control(const instance *self, control_id id, size_t value) {
    if (self->ports.controls[id])
        *self->ports.controls[id] = (float)value;
}

static void write_outputs(instance *self, const float values[CONTROL_COUNT]) {
    write_control(self, CONTROL_LATENCY, pinna_engine_latency_frames(self->files.engine));
    write_control(self, CONTROL_STATUS, status_of(self));
    write_control(self, CONTROL_ORDER_HEARD, (size_t)heard_order(self, values));
    write_control(self, CONTROL_TRACKING,
                  self->worker ? tracking_status_of(&self->tracker) : TRACKING_OFF);

    if (self->has_words)
        messenger_write(&self->messages, self->ports.notices, self->model);
    else if (self->ports.notices)
        self->ports.notices->atom.size = 0;
}

void instance_run(LV2_Handle handle, uint32_t frames) {
    instance *self = handle;
    double span_s = (double)frames / self->rate_hz;
    float values[CONTROL_COUNT];
    read_controls(self, values);

    /* In an export the worker runs inside the call, so its outcome is taken after it. */
    take_wishes(self, values, span_s);
    await_freeing(self, span_s);
    call_worker(self);
    take_outcome(self);

    if (frames > 0) {
        steer(self, values, frames);
        self->has_played = true;
    }
    for (size_t first = 0; first < frames; first += SLICE_FRAMES)
        render_slice(self, first, MIN(frames - first, SLICE_FRAMES));

    write_outputs(self, values);
}
