/* One plug-in in a host. plugin.c makes it, run.c plays it, and state.c saves and restores it. */
#ifndef PINNA_PLUGINS_INSTANCE_H
#define PINNA_PLUGINS_INSTANCE_H

#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

#include "plugins/field_order.h"
#include "plugins/messages.h"
#include "plugins/steering.h"
#include "plugins/tracking.h"

/* The host's blocks are rendered in slices of at most this many frames. */
enum { SLICE_FRAMES = 256 };

/* The host's buffers. Any may be NULL. */
typedef struct connections {
    const float *inputs[MOST_INPUTS];
    float *ears[EAR_COUNT];
    const LV2_Atom_Sequence *requests;
    LV2_Atom_Sequence *notices;
    float *controls[CONTROL_COUNT];
} connections;

typedef struct instance {
    arena pool;
    const plugin_model *model;
    int rate_hz;

    /* What the host offers. */
    host_log log;
    const LV2_Worker_Schedule *worker; /* may be NULL */
    bool has_words;                    /* without them there are no messages, and no state */
    vocabulary words;

    semaphore *work_lock; /* held while the worker is in the instance */

    /* Each of these says which threads use it. */
    loader files;
    tracking tracker;

    /* The audio thread's own. */
    connections ports;
    messenger messages;
    steering controls;
    field_order detected;
    load_outcome outcome;
    bool uses_settings_file;
    bool needs_worker;
    bool has_played;  /* since it was activated */
    double silent_s;  /* for how long all the inputs have been */
    double freeing_s; /* until the last switch's old sound can be freed; 0 if there is none */
    float slice[EAR_COUNT][SLICE_FRAMES];
} instance;

/* Real-time safe. */
void instance_run(LV2_Handle handle, uint32_t frames);

extern const LV2_State_Interface STATE_INTERFACE;

#endif
