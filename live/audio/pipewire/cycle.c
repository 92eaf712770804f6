/* The sink's part in one cycle of PipeWire's graph. */
#include "live/audio/pipewire/sink.h"

#include <string.h>

#include "base/numeric.h"
#include "platform/clock.h"

#define NAP_S 0.0002

/* Buffers pile up only if this thread has missed cycles, and an old one would add latency. */
static struct pw_buffer *take_newest_input(const sink *self) {
    const pipewire_library *pw = &self->server.pw;
    struct pw_buffer *newest = NULL;

    for (;;) {
        struct pw_buffer *next = pw->stream_dequeue_buffer(self->input);
        if (!next)
            return newest;
        if (newest)
            pw->stream_queue_buffer(self->input, newest);
        newest = next;
    }
}

/* Returns the frames that every channel has. */
static size_t find_samples(const sink *self, const struct spa_buffer *buffer,
                           const float **inputs) {
    if (buffer->n_datas < self->format.channels)
        return 0;

    size_t frames = LONGEST_QUANTUM_FRAMES;
    for (size_t i = 0; i < self->format.channels; i++) {
        const struct spa_data *plane = &buffer->datas[i];
        if (!plane->data)
            return 0;

        size_t offset_bytes = MIN(plane->chunk->offset, plane->maxsize);
        size_t bytes = MIN(plane->chunk->size, plane->maxsize - offset_bytes);
        inputs[i] = (const float *)plane->data + offset_bytes / sizeof(float);
        frames = MIN(frames, bytes / sizeof(float));
    }
    return frames;
}

/* A gap in the driver's count of frames is a drop-out, whoever caused it. Counts cannot be compared
 * across a change of driver, rate or quantum, for which it returns false. */
static bool follow_clock(sink *self, const struct spa_io_clock *now) {
    sink_cycle *cycle = &self->cycle;
    const struct spa_io_clock *last = &cycle->last_clock;

    bool is_same_clock = cycle->is_in_run && now->id == last->id &&
                         now->rate.denom == last->rate.denom && now->duration == last->duration;
    cycle->is_on_time = is_same_clock && now->position == last->position + last->duration;
    if (is_same_clock && now->position > last->position + last->duration)
        atomic_fetch_add(&self->base.drop_outs, 1);

    cycle->last_clock = *now;
    cycle->is_in_run = true;
    atomic_store(&self->base.rate_hz, (int)now->rate.denom);
    return is_same_clock;
}

/* The thread's processor time leaves out all the time for which the system kept it waiting.
 * Reading it is a system call, so it is read again only if the period was late. */
static void render(sink *self, const float *const *inputs, size_t frames) {
    double began_s = clock_now_s();
    double used_s = clock_thread_s();
    device_render(&self->base, inputs, self->cycle.ears, frames);
    self->cycle.ready_frames = frames;

    double period_s = (double)frames / atomic_load(&self->base.rate_hz);
    if (clock_now_s() - began_s > period_s && clock_thread_s() - used_s > period_s)
        atomic_fetch_add(&self->base.own_drop_outs, 1);
}

static void render_input(sink *self, const struct spa_io_position *position) {
    struct pw_buffer *buffer = take_newest_input(self);
    if (!buffer)
        return;

    const float *inputs[SPA_AUDIO_MAX_CHANNELS];
    size_t frames = find_samples(self, buffer->buffer, inputs);
    bool is_same_clock = follow_clock(self, &position->clock);
    if (frames > 0) {
        mono_fold_apply(&self->cycle.mono, &self->format, atomic_load(&self->has_mono_player),
                        inputs, frames);
        render(self, inputs, frames);
    }
    self->server.pw.stream_queue_buffer(self->input, buffer);

    /* The control thread may have to make a new engine, or to announce a new delay. */
    if (!is_same_clock)
        connection_wake(&self->server);
}

void cycle_render(void *context) {
    sink *self = context;
    atomic_store(&self->is_in_cycle, true);

    self->cycle.ready_frames = 0;
    const struct spa_io_position *position = atomic_load(&self->position);
    if (atomic_load(&self->is_running) && position)
        render_input(self, position);

    /* The output waits for the ears, whether or not they have anything. */
    struct pw_stream *ears = atomic_load(&self->running_ears);
    if (ears)
        self->server.pw.stream_trigger_process(ears);

    atomic_store(&self->is_in_cycle, false);
}

/* False if the buffer has no room for all that is ready. */
static bool fill_buffer(const sink_cycle *cycle, struct spa_buffer *buffer) {
    size_t ready_bytes = cycle->ready_frames * sizeof(float);
    bool is_whole = buffer->n_datas == 2;

    for (size_t ear = 0; ear < MIN(buffer->n_datas, 2); ear++) {
        struct spa_data *plane = &buffer->datas[ear];
        size_t bytes = 0;
        if (plane->data) {
            bytes = MIN(ready_bytes, plane->maxsize);
            memcpy(plane->data, cycle->ears[ear], bytes);
        }

        *plane->chunk = (struct spa_chunk){.size = (uint32_t)bytes, .stride = sizeof(float)};
        if (bytes < ready_bytes)
            is_whole = false;
    }
    return is_whole;
}

static void deliver(sink *self, struct pw_stream *ears) {
    const pipewire_library *pw = &self->server.pw;
    bool is_delivered = false;

    struct pw_buffer *buffer = pw->stream_dequeue_buffer(ears);
    if (buffer) {
        is_delivered = fill_buffer(&self->cycle, buffer->buffer);
        pw->stream_queue_buffer(ears, buffer);
    }

    /* After a gap, the buffers may still be with a reader that was late. */
    if (!is_delivered && self->cycle.is_on_time)
        atomic_fetch_add(&self->base.own_drop_outs, 1);
    self->cycle.ready_frames = 0;
}

void cycle_deliver(void *context) {
    sink *self = context;
    atomic_store(&self->is_in_cycle, true);

    struct pw_stream *ears = atomic_load(&self->running_ears);
    if (ears && self->cycle.ready_frames > 0)
        deliver(self, ears);

    atomic_store(&self->is_in_cycle, false);
}

void cycle_await(const sink *self) {
    while (atomic_load(&self->is_in_cycle))
        clock_sleep_s(NAP_S);
}
