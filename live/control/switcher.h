/* Changes the method, HRTF or room while the sound goes on. Making an engine may take seconds, in
 * which the control thread must still serve the tracker. So a builder thread makes one for the new
 * settings, and the mixer's engine then cross-fades to its sound. One change is made at a time, and
 * of those that are asked for meanwhile only the last counts. */
#ifndef PINNA_LIVE_CONTROL_SWITCHER_H
#define PINNA_LIVE_CONTROL_SWITCHER_H

#include "live/audio/mixer.h"
#include "platform/threads.h"

typedef struct switcher {
    mixer *mixer;
    engine_request request;
    pinna_settings wanted;  /* the caller changes it, and calls switcher_ask() */
    pinna_settings playing; /* of the latest engine that was made */
    bool is_asked;          /* `wanted` waits for a builder */
    pinna_error refusal;    /* of the latest change; empty if it worked */
    thread *builder;        /* NULL unless a change is under way */

    /* These belong to the builder until it sets `is_built`. */
    pinna_settings building;
    pinna_engine *made; /* NULL on failure */
    pinna_error error;
    atomic_bool is_built;
} switcher;

void switcher_init(switcher *self, mixer *mix, const engine_request *request,
                   const pinna_settings *settings);
void switcher_ask(switcher *self);

/* Starts or ends a change. A failed change is a warning. */
void switcher_poll(switcher *self, diag *log);

/* Waits for a change that is under way, which then counts as playing. */
void switcher_settle(switcher *self, diag *log);

/* Makes an engine for what is playing, at another rate, on the caller's thread. Later changes are
 * made at that rate too. A file that can no longer be read is left out, with a warning. The mixer
 * must be suspended, and the switcher settled. NULL on failure. */
pinna_engine *switcher_retune(switcher *self, int rate_hz, diag *log);

bool switcher_is_busy(const switcher *self);

/* A zeroed one may be closed too. */
void switcher_close(switcher *self);

#endif
