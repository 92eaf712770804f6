/* A listening test, as its file describes it.
 *
 * A *stimulus* is one sound. It is described by layers of the file's sections, of which the later
 * win: the top, an item, a level of each factor, the combinations of those, a loudspeaker or a
 * direction, and a condition. A *panel* is the stimuli that one trial may play:
 *
 *     design         a panel for each                     its stimuli
 *     mushra         item                                 the reference, conditions, anchors
 *     plausibility   item and loudspeaker                 the real one, and its simulation
 *     saqi           item, factors' levels and condition  the reference, and the condition
 *     localisation   item, direction and condition        that one
 *
 * No audio is read here. */
#ifndef PINNA_LIVE_LISTEN_TEST_PLAN_H
#define PINNA_LIVE_LISTEN_TEST_PLAN_H

#include <stdint.h>

#include "live/listen/test_keys.h"

enum {
    TEST_MOST_FACTORS = 6,
    TEST_MOST_COMBINATIONS = 4, /* that apply to one stimulus */
    TEST_MOST_LAYERS = TEST_MOST_FACTORS + TEST_MOST_COMBINATIONS + 4,
    TEST_MOST_LOUDSPEAKERS = 64,
    TEST_MOST_TRIALS = 5000,
    PANEL_MOST_STIMULI = 12 /* as ITU-R BS.1534-3 advises */
};

enum { PANEL_REFERENCE = 0, PANEL_REAL = 0, PANEL_SIMULATED = 1 }; /* places in a panel */

typedef struct layer_list {
    const test_section *sections[TEST_MOST_LAYERS];
    size_t count;
} layer_list;

typedef struct stimulus_plan {
    const char *name;
    layer_list layers;
    double low_pass_hz; /* of an anchor; otherwise 0 */
    size_t loudspeaker; /* from 1; 0 is the headphones */
    double trim_db;     /* of that loudspeaker */

    /* survey.c finds these. */
    uint64_t files_mark;
    double offset_db; /* by which it is to be louder than the others */
    float gain;
} stimulus_plan;

typedef struct test_panel {
    layer_list layers; /* those that set it apart from the other panels, after the top */
    stimulus_plan *stimuli;
    size_t stimulus_count;
    bool is_for_training;
} test_panel;

typedef struct test_quality {
    const char *name;
    const char *low; /* the words at the scale's ends */
    const char *high;
    const char *meaning;
    bool is_in_degrees;
} test_quality;

typedef struct test_plan {
    test_file file;
    test_design design;
    const char *title;
    const char *instructions; /* empty if the page's own will do, as is the question */
    const char *question;
    const char *answers_path; /* NULL if the file names none */
    size_t seed;
    size_t training_trials;
    size_t repeats;
    double loudness_lufs; /* NaN if the listener chooses */
    bool allows_replay;
    bool shows_result;

    test_panel *panels;
    size_t panel_count;
    test_quality *qualities; /* SAQI's */
    size_t quality_count;

    /* Plausibility's. There are none if [reference] stands in for them. */
    const test_section *loudspeakers[TEST_MOST_LOUDSPEAKERS];
    size_t loudspeaker_count;
} test_plan;

bool test_plan_read(test_plan *out, const char *path, arena *pool, diag *log);

/* The layer of that group, such as "item". NULL if there is none. */
static inline const test_section *layers_find(const layer_list *self, const char *group) {
    for (size_t i = 0; i < self->count; i++)
        if (text_same(self->sections[i]->group, group))
            return self->sections[i];
    return NULL;
}

static inline size_t test_plan_trials_per_panel(const test_plan *self) {
    return self->design == TEST_SAQI ? self->quality_count : self->repeats;
}

/* Of one listener, without the training. */
size_t test_plan_trial_count(const test_plan *self);

/* In panels.c. Makes the panels of a plan that has all else. */
bool test_plan_make_panels(test_plan *self, arena *pool, diag *log);

/* In directions.c. The azimuth and the elevation of a localisation test's panel. */
void test_panel_direction(const test_panel *self, double angles_deg[2]);

#endif
