/* What the files of the host share. */
#ifndef PINNA_TESTS_PLUGINS_HOST_INSIDE_H
#define PINNA_TESTS_PLUGINS_HOST_INSIDE_H

#include <lv2/atom/forge.h>
#include <lv2/log/log.h>
#include <lv2/worker/worker.h>
#include <stdatomic.h>

#include "platform/threads.h"
#include "plugins/host.h"

enum { MOST_URIS = 256, MOST_PORTS = 64, MOST_HOSTS = 64, MESSAGE_BYTES = 16384 };

struct host {
    host_options options;
    const LilvPlugin *plugin;
    LilvInstance *instance;
    LilvInstance linked;
    size_t input_count; /* the audio ports come first, and then the two for messages */
    float controls[MOST_PORTS];

    LV2_Atom_Forge forge;
    LV2_Atom_Forge_Frame sequence;
    _Alignas(8) uint8_t requests[MESSAGE_BYTES];
    _Alignas(8) uint8_t notices[MESSAGE_BYTES];
    LV2_URID property_key;
    LV2_URID value_key;
    char *told[MOST_URIS];

    LV2_Worker_Schedule schedule;
    semaphore *jobs;
    thread *worker;
    atomic_bool is_closing;

    LV2_Log_Log log;
    text logged;
};

/* Any thread may use these. */
extern LV2_URID_Map host_map;
extern LV2_URID_Unmap host_unmap;
LV2_URID host_urid(const char *uri);

void host_free_world(void);

void host_open_messages(host *self);
void host_clear_requests(host *self);
void host_read_notices(host *self);

#endif
