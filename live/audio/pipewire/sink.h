/* A device of Pinna's own in PipeWire. Like PipeWire's loopback and filter-chain modules, it is two
 * streams, which the session manager links:
 *
 *     players -> input ("pinna", an Audio/Sink) -> the mixer -> ears (a stream) -> an output
 *
 * Both run in one cycle of the graph: the input's callback renders, and then triggers the ears'.
 * The ears' stream is made anew whenever it is to go to another output, and is absent while there
 * is none. Players then play on, unheard.
 *
 * cycle.c runs on PipeWire's audio thread. All else is on the thread that polls the device. */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_SINK_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_SINK_H

#include <spa/node/io.h>
#include <spa/param/audio/raw.h>
#include <spa/param/latency-utils.h>

#include "live/audio/device.h"
#include "live/audio/pipewire/connection.h"
#include "live/audio/pipewire/mono.h"

/* PipeWire's own limit is 8,192 unless it is configured otherwise. */
enum { LONGEST_QUANTUM_FRAMES = 65536 };

/* As the desktop's mixer has set it. */
typedef struct sink_volume {
    float channels[SPA_AUDIO_MAX_CHANNELS]; /* factors */
    bool is_muted;
    bool is_answering; /* the change at hand is the sink's own */
} sink_volume;

/* What the audio thread keeps from one callback to the next. */
typedef struct sink_cycle {
    float *ears[2];
    size_t ready_frames; /* that wait there for the ears' stream */
    bool is_in_run;      /* there has been a cycle since the input started */
    bool is_on_time;     /* the graph skipped nothing before this cycle */
    struct spa_io_clock last_clock;
    mono_fold mono;
} sink_cycle;

typedef struct sink {
    device base;
    connection server;
    struct spa_audio_info_raw format; /* the input's */
    sink_volume volume;
    double lost_s;  /* when the server went away */
    double tried_s; /* when it was last sought, or the ears' stream last failed */

    struct pw_stream *input; /* NULL while the server is away */
    struct spa_hook input_hook;
    struct pw_stream *ears;
    struct spa_hook ears_hook;
    bool has_input_failed;
    bool have_ears_failed;
    bool has_warned_of_mono;

    /* Where the ears were sent. If it is empty, the session manager chose. */
    char target[OUTPUT_NAME_BYTES];

    /* [spa_direction] That of the output, and that of the players. */
    struct spa_latency_info latencies[2];

    /* The audio thread reads these. After one is cleared, cycle_await() must be called before what
     * it stood for is touched. */
    _Atomic(struct spa_io_position *) position;
    _Atomic(struct pw_stream *) running_ears; /* NULL unless they are streaming */
    atomic_bool is_running;                   /* the input is streaming */

    atomic_bool has_mono_player;
    atomic_bool is_in_cycle;
    sink_cycle cycle;
} sink;

/* In cycle.c. The first two are the streams' callbacks, and are real-time safe. */
void cycle_render(void *context);
void cycle_deliver(void *context);

/* Returns once a callback that was running has ended. */
void cycle_await(const sink *self);

/* In streams.c. Closing one that is not open is allowed. */
bool streams_open_input(sink *self, diag *log);
void streams_close_input(sink *self);
void streams_open_ears(sink *self, const char *target);
void streams_close_ears(sink *self);

/* Tells each side the latency of the other, with the device's own delay. */
void streams_tell_latency(sink *self);

/* In volume.c. */
void volume_reset(sink *self);
void volume_take(sink *self, const struct spa_pod *properties);

/* To be called before events are dispatched. */
void volume_await_gap(const sink *self);

#endif
