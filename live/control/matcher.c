#include "live/control/matcher.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "platform/live/has_threads.h"
#include "platform/processor.h"
#include "platform/threads.h"

/* 0.4 s at -120 LUFS. Less than this is rounding, of which no ratio should be taken. */
#define SILENT_ENERGY 1e-12

enum { KEPT_RESULTS = 32, NO_PLAN = 0 };

struct matcher {
    montage_origin origin;
    const choice_list *choices;
    pinna_settings reference;
    montage_plan draft;
    montage_plan plan;
    unsigned plan_number;

    match_result results[KEPT_RESULTS];
    unsigned long long stamp_count;

    thread *worker; /* NULL while it is free, or if a twin does the work */
    bool is_measuring;
    atomic_bool is_done;
    atomic_bool is_cancelled;

    /* These belong to the worker until it is done. */
    pinna_settings sound;
    match_result outcome;
    montage_plan worker_plan;
    montage material;
    match_result of_reference; /* on that material */
};

matcher *matcher_create(const montage_origin *origin, const pinna_settings *reference,
                        const choice_list choices[CHOICE_KINDS]) {
    matcher *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;

    self->origin = *origin;
    self->choices = choices;
    self->reference = *reference;
    self->of_reference.key = choices_key(choices, reference);
    return self;
}

void matcher_destroy(matcher *self) {
    if (!self)
        return;

    atomic_store(&self->is_cancelled, true);
    thread_join(self->worker);
    montage_free(&self->material);
    free(self);
}

const montage_origin *matcher_origin(const matcher *self) {
    return &self->origin;
}

const pinna_settings *matcher_reference(const matcher *self) {
    return &self->reference;
}

montage_plan *matcher_draft(matcher *self) {
    return &self->draft;
}

void matcher_adopt_draft(matcher *self) {
    if (montage_plans_agree(&self->draft, &self->plan, self->origin.source_count))
        return;

    self->plan = self->draft;
    self->plan_number++;
}

/* KEPT_RESULTS if there is none. */
static size_t index_of_key(const matcher *self, const sound_key *key) {
    for (size_t i = 0; i < KEPT_RESULTS; i++)
        if (self->results[i].plan_number != NO_PLAN && sound_keys_agree(&self->results[i].key, key))
            return i;
    return KEPT_RESULTS;
}

static size_t index_of_sound(const matcher *self, const pinna_settings *sound) {
    sound_key key = choices_key(self->choices, sound);
    return index_of_key(self, &key);
}

match_state matcher_state(const matcher *self, const pinna_settings *sound) {
    size_t index = index_of_sound(self, sound);
    if (index == KEPT_RESULTS)
        return MATCH_UNKNOWN;
    return self->results[index].plan_number == self->plan_number ? MATCH_FRESH : MATCH_STALE;
}

void matcher_forget(matcher *self, const pinna_settings *sound) {
    size_t index = index_of_sound(self, sound);
    if (index < KEPT_RESULTS)
        self->results[index] = (match_result){.plan_number = NO_PLAN};
}

bool matcher_trim(const matcher *self, const pinna_settings *sound, double blend, double *trim_db) {
    *trim_db = 0;
    size_t index = index_of_sound(self, sound);
    if (index == KEPT_RESULTS || !self->results[index].is_measured)
        return false;

    const match_result *result = &self->results[index];
    double energy = blend_curve_energy(&result->curve, blend);
    double exact_db = db_of_power(result->reference_energy) - db_of_power(fmax(energy, 0));
    *trim_db = fmin(fmax(exact_db, -MATCHER_LARGEST_TRIM_DB), MATCHER_LARGEST_TRIM_DB);
    return true;
}

static void measure_reference(matcher *self) {
    match_result *result = &self->of_reference;
    result->plan_number = self->outcome.plan_number;
    result->is_measured = false;
    if (!montage_load(&self->material, &self->origin, &self->worker_plan, &self->is_cancelled))
        return;
    if (!blend_curve_measure(&result->curve, &self->material, &self->reference,
                             &self->is_cancelled))
        return;

    result->reference_energy = blend_curve_energy(&result->curve, self->reference.blend);
    result->is_measured =
        isfinite(result->reference_energy) && result->reference_energy > SILENT_ENERGY;
}

static void measure(void *context) {
    matcher *self = context;
    match_result *outcome = &self->outcome;
    denormals_flush();
    if (self->of_reference.plan_number != outcome->plan_number)
        measure_reference(self);

    if (sound_keys_agree(&outcome->key, &self->of_reference.key)) {
        *outcome = self->of_reference;
    } else if (self->of_reference.is_measured) {
        outcome->reference_energy = self->of_reference.reference_energy;
        outcome->is_measured = blend_curve_measure(&outcome->curve, &self->material, &self->sound,
                                                   &self->is_cancelled);
    }
    atomic_store(&self->is_done, true);
}

void matcher_measure(matcher *self, const pinna_settings *sound) {
    if (self->is_measuring)
        return;

    self->sound = *sound;
    self->worker_plan = self->plan;
    self->outcome =
        (match_result){.key = choices_key(self->choices, sound), .plan_number = self->plan_number};
    atomic_store(&self->is_done, false);

    /* If the system has no thread to give, the sound stays unknown and is asked for again. */
    self->worker = thread_start(measure, self, 0);
    self->is_measuring = self->worker != NULL || !SYSTEM_HAS_THREADS;
}

bool matcher_write_errand(const matcher *self, match_errand *out) {
    if (!self->is_measuring || atomic_load(&self->is_done))
        return false;

    out->reference = self->reference;
    out->sound = self->sound;
    out->plan = self->worker_plan;
    out->outcome = self->outcome;
    out->of_reference = self->of_reference;
    return true;
}

void matcher_run_errand(matcher *twin, match_errand *errand) {
    twin->reference = errand->reference;
    twin->sound = errand->sound;
    twin->worker_plan = errand->plan;
    twin->outcome = errand->outcome;
    twin->of_reference = errand->of_reference;

    measure(twin);
    errand->outcome = twin->outcome;
    errand->of_reference = twin->of_reference;
}

void matcher_end_errand(matcher *self, const match_errand *errand) {
    self->outcome = errand->outcome;
    self->of_reference = errand->of_reference;
    atomic_store(&self->is_done, true);
}

static size_t index_of_oldest(const matcher *self) {
    size_t oldest = 0;
    for (size_t i = 1; i < KEPT_RESULTS; i++)
        if (self->results[i].age_stamp < self->results[oldest].age_stamp)
            oldest = i;
    return oldest;
}

static void keep(matcher *self, const match_result *result) {
    size_t index = index_of_key(self, &result->key);

    /* With every track muted there is nothing to measure, and the last trim is the best guess. */
    if (index < KEPT_RESULTS && !result->is_measured) {
        self->results[index].plan_number = result->plan_number;
        return;
    }

    if (index == KEPT_RESULTS)
        index = index_of_oldest(self);
    self->stamp_count++;
    self->results[index] = *result;
    self->results[index].age_stamp = self->stamp_count;
}

bool matcher_poll(matcher *self) {
    if (!self->is_measuring || !atomic_load(&self->is_done))
        return false;

    thread_join(self->worker);
    self->worker = NULL;
    self->is_measuring = false;
    keep(self, &self->of_reference);
    keep(self, &self->outcome);
    return true;
}
