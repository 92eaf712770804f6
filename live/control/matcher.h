/* Finds the gain that makes any sound as loud as the reference, which is the one that the session
 * began with. A thread renders a montage of the programme through both, one sound at a time, and
 * the results are kept. All calls are the control thread's. */
#ifndef PINNA_LIVE_CONTROL_MATCHER_H
#define PINNA_LIVE_CONTROL_MATCHER_H

#include "live/analysis/blend_curve.h"
#include "live/control/choices.h"

/* A greater difference is more likely a faulty file than a sound to be compared. */
#define MATCHER_LARGEST_TRIM_DB 20.0

/* What is known of a sound. */
typedef enum match_state {
    MATCH_UNKNOWN,
    MATCH_STALE, /* it was measured on an earlier plan */
    MATCH_FRESH
} match_state;

/* Both measures are of one montage, so a result stays true to itself when the plan changes. */
typedef struct match_result {
    sound_key key;
    unsigned plan_number; /* 0 if the entry is empty */
    unsigned long long age_stamp;
    bool is_measured;
    blend_curve curve;
    double reference_energy;
} match_result;

/* One measurement, to be copied to another instance of the program and back. */
typedef struct match_errand {
    pinna_settings reference;
    pinna_settings sound;
    montage_plan plan;
    match_result outcome;
    match_result of_reference;
} match_errand;

typedef struct matcher matcher;

/* The choices must last. NULL if memory runs out. */
matcher *matcher_create(const montage_origin *origin, const pinna_settings *reference,
                        const choice_list choices[CHOICE_KINDS]);

/* NULL is allowed. */
void matcher_destroy(matcher *self);

const montage_origin *matcher_origin(const matcher *self);
const pinna_settings *matcher_reference(const matcher *self);

/* The caller changes the draft, which keeps its values, and then has it adopted. If it differs from
 * the last plan, all results become stale. */
montage_plan *matcher_draft(matcher *self);
void matcher_adopt_draft(matcher *self);

match_state matcher_state(const matcher *self, const pinna_settings *sound);
void matcher_forget(matcher *self, const pinna_settings *sound);

/* False, with a trim of 0, if the sound is unknown, could not be measured or is silent. */
bool matcher_trim(const matcher *self, const pinna_settings *sound, double blend, double *trim_db);

/* Takes up a result if there is one. Returns whether there was. */
bool matcher_poll(matcher *self);

/* Does nothing while another sound is being measured. */
void matcher_measure(matcher *self, const pinna_settings *sound);

/* Where the system has no threads, the host takes each measurement to a twin: a matcher of the same
 * origin in another instance, which is always the same one. The first is false if none is due. */
bool matcher_write_errand(const matcher *self, match_errand *out);
void matcher_run_errand(matcher *twin, match_errand *errand);
void matcher_end_errand(matcher *self, const match_errand *errand);

#endif
