/* libpipewire, loaded when a sink is opened. No other command then pays for it as it starts, and
 * Pinna runs where it is not installed. The rest of PipeWire's interface is inline in its headers.
 */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_LIBRARY_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_LIBRARY_H

#include <pipewire/pipewire.h>

#include "base/diag.h"

/* Each without its "pw_". */
#define PIPEWIRE_FUNCTIONS(EACH)                                                                   \
    EACH(context_connect)                                                                          \
    EACH(context_destroy)                                                                          \
    EACH(context_new)                                                                              \
    EACH(core_disconnect)                                                                          \
    EACH(deinit)                                                                                   \
    EACH(get_library_version)                                                                      \
    EACH(init)                                                                                     \
    EACH(loop_destroy)                                                                             \
    EACH(loop_new)                                                                                 \
    EACH(properties_new_dict)                                                                      \
    EACH(proxy_destroy)                                                                            \
    EACH(stream_add_listener)                                                                      \
    EACH(stream_connect)                                                                           \
    EACH(stream_dequeue_buffer)                                                                    \
    EACH(stream_destroy)                                                                           \
    EACH(stream_new)                                                                               \
    EACH(stream_queue_buffer)                                                                      \
    EACH(stream_set_control)                                                                       \
    EACH(stream_trigger_process)                                                                   \
    EACH(stream_update_params)

#define PIPEWIRE_MEMBER(name) __typeof__(pw_##name) *name;

typedef struct pipewire_library {
    PIPEWIRE_FUNCTIONS(PIPEWIRE_MEMBER)
} pipewire_library;

bool pipewire_library_load(pipewire_library *self, diag *log);

bool pipewire_library_is_before(const pipewire_library *self, int major, int minor, int micro);

#endif
