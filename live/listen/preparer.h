/* Makes the next trial's stimuli on a thread of its own, while the present trial plays.
 *
 * Some conditions take longer to make than others, and a page that had to wait could tell them
 * apart by that. So no set is handed over sooner than the slowest would have been. */
#ifndef PINNA_LIVE_LISTEN_PREPARER_H
#define PINNA_LIVE_LISTEN_PREPARER_H

#include <stdatomic.h>

#include "live/listen/workshop.h"
#include "platform/threads.h"

#define NO_PANEL SIZE_MAX

typedef struct preparer {
    workshop *maker;
    double hold_s; /* from the start of making a set until it is handed over */
    size_t wanted_panel;
    double due_s;    /* when the set may be handed over, or a failed one be tried again */
    bool has_failed; /* its latest try */
    thread *builder; /* NULL unless one is at work */

    /* These belong to the builder until it sets `is_built`. */
    size_t panel;
    stimulus_set *made;
    pinna_error error;
    atomic_bool is_built;
} preparer;

void preparer_init(preparer *self, workshop *maker, double longest_make_s);

/* To be called often. A failure is a warning, and it keeps trying. */
void preparer_poll(preparer *self, diag *log);

/* The wanted panel's set, which the caller then owns. NULL if it is not ready. */
stimulus_set *preparer_take(preparer *self);

/* A zeroed one may be closed too. */
void preparer_close(preparer *self);

#endif
