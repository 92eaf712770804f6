#include "live/listen/schedule.h"

#include "base/numeric.h"
#include "live/listen/mark.h"

enum { SEED_LIMIT = 1000000000 };

typedef struct drawer {
    const test_plan *plan;
    arena *pool;
    uint64_t counter;
} drawer;

size_t schedule_seed_of(const test_plan *plan, const char *code) {
    uint64_t mark = mark_add_text(mark_add_number(MARK_EMPTY, plan->seed), code);
    return (size_t)(random_at(mark) * SEED_LIMIT);
}

static size_t draw_below(drawer *self, size_t limit) {
    double fraction = random_at(self->counter);
    self->counter++;
    return (size_t)(fraction * (double)limit);
}

/* The numbers below `count`, by the Fisher-Yates shuffle. */
static void draw_order(drawer *self, size_t *order, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t other = draw_below(self, i + 1);
        order[i] = i;
        order[i] = order[other];
        order[other] = i;
    }
}

static test_trial make_trial(drawer *self, size_t panel) {
    size_t count = self->plan->panels[panel].stimulus_count;
    test_trial trial = {.panel = panel, .buttons = {PANEL_REFERENCE}, .button_count = 1};

    if (self->plan->design == TEST_SAQI) {
        trial.buttons[1] = 1;
        trial.button_count = 2;
    }

    if (self->plan->design == TEST_MUSHRA) {
        size_t order[PANEL_MOST_STIMULI];
        draw_order(self, order, count);
        for (size_t i = 0; i < count; i++)
            trial.buttons[1 + i] = (uint8_t)order[i];
        trial.button_count = 1 + count;
    }
    return trial;
}

/* Half of each loudspeaker's trials are real. Where their number is odd, the loudspeakers take
 * turns to have the extra one. `order` is room for a number for each trial. */
static void choose_real_trials(drawer *self, test_trial *trials, size_t count, size_t *order) {
    const test_plan *plan = self->plan;
    size_t turn = draw_below(self, 2);
    draw_order(self, order, count);

    for (size_t i = 0; i < plan->file.section_count; i++) {
        for (size_t k = 0; k < count; k++) {
            test_trial *trial = &trials[order[k]];
            const layer_list *layers = &plan->panels[trial->panel].layers;
            if (layers_find(layers, "loudspeaker") != &plan->file.sections[i])
                continue;

            trial->buttons[0] = turn % 2 == 0 ? PANEL_REAL : PANEL_SIMULATED;
            turn++;
        }
    }
}

/* Every trial of the panels that are, or are not, for training. SAQI asks all its qualities of one
 * panel before the next. Localisation has each panel once before it repeats any. */
static test_trial *draw_trials(drawer *self, bool is_training, size_t *count) {
    const test_plan *plan = self->plan;
    size_t most = plan->panel_count * test_plan_trials_per_panel(plan);
    size_t quality_count = MAX(plan->quality_count, 1);
    test_trial *trials = ARENA_NEW(self->pool, test_trial, most);
    size_t *order = ARENA_NEW(self->pool, size_t, most);
    size_t *qualities = ARENA_NEW(self->pool, size_t, quality_count);
    *count = 0;
    if (self->pool->failed)
        return NULL;

    for (size_t repeat = 0; repeat < plan->repeats; repeat++) {
        draw_order(self, order, plan->panel_count);
        for (size_t i = 0; i < plan->panel_count; i++) {
            if (plan->panels[order[i]].is_for_training != is_training)
                continue;

            draw_order(self, qualities, quality_count);
            for (size_t k = 0; k < quality_count; k++) {
                trials[*count] = make_trial(self, order[i]);
                trials[*count].quality = qualities[k];
                (*count)++;
            }
        }
    }

    if (plan->design == TEST_PLAUSIBILITY)
        choose_real_trials(self, trials, *count, order);
    return trials;
}

bool schedule_draw(test_schedule *out, const test_plan *plan, size_t seed, arena *pool) {
    drawer self = {.plan = plan, .pool = pool, .counter = (uint64_t)seed << 32};
    *out = (test_schedule){.seed = seed};
    out->trials = draw_trials(&self, false, &out->trial_count);

    /* Without items of its own, the training is the start of another draw of the test. */
    size_t available = 0;
    out->training = draw_trials(&self, true, &available);
    if (available == 0)
        out->training = draw_trials(&self, false, &available);

    out->training_count = MIN(plan->training_trials, available);
    return !pool->failed;
}
