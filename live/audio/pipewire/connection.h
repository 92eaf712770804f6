/* A connection to PipeWire, which keeps the lists of outputs and players. It has no thread: its
 * events, and those of the streams on it, happen within connection_dispatch(). */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_CONNECTION_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_CONNECTION_H

#include "live/audio/pipewire/library.h"
#include "live/audio/pipewire/outputs.h"
#include "live/audio/pipewire/players.h"

typedef struct connection {
    pipewire_library pw;
    bool has_library;
    struct pw_loop *loop;
    struct spa_source *bell;
    struct pw_context *context;

    /* These are NULL while it is not joined to a server. */
    struct pw_core *core;
    struct pw_registry *registry;
    struct pw_metadata *defaults; /* also while there is no session manager */
    struct spa_hook core_hook;
    struct spa_hook registry_hook;
    struct spa_hook defaults_hook;
    uint32_t defaults_id;

    int question;          /* the number of the latest round trip */
    bool is_answered;      /* it is complete */
    bool is_broken;        /* the server has gone */
    bool has_lost_manager; /* the session manager has */
    bool has_pinna;        /* a device of that name has been seen since joining */
    int usual_rate_hz;     /* the server's; 0 if it does not say */
    uint32_t pinna_id;     /* its node's */
    bool owns_pinna;       /* the caller sets it as it makes that device */
    output_list outputs;
    player_list players;
} connection;

/* On a zeroed one. connection_close() must follow, even if it fails. */
bool connection_open(connection *self, diag *log);
void connection_close(connection *self);

/* Returns once the outputs and the default are known. After a failure it is not joined. */
bool connection_join(connection *self, diag *log);

/* The streams on it must have been destroyed. */
void connection_leave(connection *self);

/* It can be read when there are events. */
int connection_fd(const connection *self);

/* Makes that descriptor readable. Real-time safe, as PipeWire's own waking of a node is. */
void connection_wake(connection *self);

/* Takes the events that come within `wait_ms`. */
void connection_dispatch(connection *self, int wait_ms);

/* Returns once the server has dealt with all that it has been sent. */
bool connection_round_trip(connection *self, diag *log);

#endif
