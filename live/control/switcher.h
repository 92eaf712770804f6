/* Changes the method, HRTF or room while the sound goes on. Making an engine may take seconds, in
 * which the control thread must still serve the tracker. So a builder thread makes one for the new
 * settings, and the mixer's engine then cross-fades to its sound. One change is made at a time, and
 * of those that are asked for meanwhile only the last counts. */
#ifndef PINNA_LIVE_CONTROL_SWITCHER_H
#define PINNA_LIVE_CONTROL_SWITCHER_H

#include "live/audio/mixer.h"
#include "platform/threads.h"

/* A gain that is built into a sound, so that the two cross-fade as one. */
typedef struct sound_trim {
    bool is_matched; /* in loudness; otherwise the gain is 0 dB */
    double gain_db;
} sound_trim;

typedef struct switcher {
    mixer *mixer;
    engine_request request;
    pinna_settings wanted;  /* the caller changes it, and calls switcher_ask() */
    pinna_settings playing; /* of the latest engine that was made */
    sound_trim wanted_trim;
    sound_trim playing_trim;
    bool is_asked;       /* `wanted` waits for a builder */
    bool is_held;        /* the caller sets it while the trim for that is not known */
    unsigned changes;    /* how many have ended, well or badly */
    pinna_error refusal; /* of the latest change; empty if it worked */
    thread *builder;     /* NULL unless a change is under way */

    /* These belong to the builder until it sets `is_built`. */
    pinna_settings building;
    sound_trim building_trim;
    pinna_engine *made; /* NULL on failure */
    pinna_error error;
    atomic_bool is_built;
} switcher;

void switcher_init(switcher *self, mixer *mix, const engine_request *request,
                   const pinna_settings *settings);
void switcher_ask(switcher *self);

/* Starts or ends a change. A failed change is a warning. */
void switcher_poll(switcher *self, diag *log);

/* Whether a change waits for nothing but a builder. */
bool switcher_is_due(const switcher *self);

/* Makes that change on the caller's thread, where the system has no other. */
void switcher_change_here(switcher *self, diag *log);

/* Waits for a change that is under way, which then counts as playing. */
void switcher_settle(switcher *self, diag *log);

/* Makes an engine for what is playing, at another rate, on the caller's thread. Later changes are
 * made at that rate too. A file that can no longer be read is left out, with a warning. The mixer
 * must be suspended, and the switcher settled. NULL on failure. */
pinna_engine *switcher_retune(switcher *self, int rate_hz, diag *log);

/* Whether an engine is wanted or being made; and whether that is so, or one has yet to start. */
bool switcher_is_preparing(const switcher *self);
bool switcher_is_busy(const switcher *self);

/* A zeroed one may be closed too. */
void switcher_close(switcher *self);

#endif
