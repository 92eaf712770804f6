/* Crosses a test's groups into panels. */
#include "live/listen/groups.h"

#define LARGEST_TRIM_DB 40.0

static layer_list with_layer(layer_list layers, const test_section *section) {
    if (section) {
        layers.sections[layers.count] = section;
        layers.count++;
    }
    return layers;
}

static stimulus_plan *add_stimulus(test_panel *panel, const char *name, layer_list layers) {
    stimulus_plan *added = &panel->stimuli[panel->stimulus_count];
    *added = (stimulus_plan){.name = name, .layers = layers};
    panel->stimulus_count++;
    return added;
}

static void add_mushra_stimuli(const test_groups *self, test_panel *panel, layer_list shared) {
    layer_list reference = with_layer(shared, self->reference);
    add_stimulus(panel, "reference", reference);

    for (size_t i = 0; i < self->conditions.count; i++) {
        const test_section *condition = self->conditions.members[i];
        add_stimulus(panel, condition->name, with_layer(shared, condition));
    }

    for (size_t i = 0; i < self->anchor_count; i++) {
        stimulus_plan *anchor = add_stimulus(panel, self->anchors[i].name, reference);
        anchor->low_pass_hz = self->anchors[i].low_pass_hz;
    }
}

/* A real loudspeaker plays the item as it is. What its section says is for the simulation. */
static bool add_real_stimulus(const test_groups *self, test_panel *panel, diag *log) {
    const test_section *loudspeaker = layers_find(&panel->layers, "loudspeaker");
    layer_list dry = {.sections = {&self->plan->file.sections[0], panel->layers.sections[0]},
                      .count = 2};
    stimulus_plan *real = add_stimulus(panel, "real", dry);

    for (size_t i = 0; i < self->plan->loudspeaker_count; i++)
        if (self->plan->loudspeakers[i] == loudspeaker)
            real->loudspeaker = i + 1;
    return test_entry_number(test_section_find(loudspeaker, "trim"), -LARGEST_TRIM_DB,
                             LARGEST_TRIM_DB, &real->trim_db, log);
}

static bool add_combinations(const test_groups *self, layer_list *shared, diag *log) {
    const layer_list levels = *shared;

    for (size_t i = 0; i < self->combinations.count; i++) {
        const test_section *combination = self->combinations.members[i];
        if (!combination_applies(combination, &levels))
            continue;
        if (shared->count - levels.count == TEST_MOST_COMBINATIONS)
            return FAIL_AT(log, combination->line, "%d combinations can apply to one sound",
                           TEST_MOST_COMBINATIONS);
        *shared = with_layer(*shared, combination);
    }
    return true;
}

static bool add_stimuli(const test_groups *self, test_panel *panel, diag *log) {
    const test_plan *plan = self->plan;
    const test_section *condition = layers_find(&panel->layers, "condition");
    layer_list shared = {.sections = {&plan->file.sections[0]}, .count = 1};
    for (size_t i = 0; i < panel->layers.count; i++)
        if (panel->layers.sections[i] != condition)
            shared = with_layer(shared, panel->layers.sections[i]);
    if (!add_combinations(self, &shared, log))
        return false;

    if (plan->design == TEST_MUSHRA) {
        add_mushra_stimuli(self, panel, shared);
        return true;
    }

    if (self->reference)
        add_stimulus(panel, "reference", with_layer(shared, self->reference));
    else if (plan->design == TEST_PLAUSIBILITY && !add_real_stimulus(self, panel, log))
        return false;

    const char *unnamed = plan->design == TEST_PLAUSIBILITY ? "simulated" : "rated";
    add_stimulus(panel, condition ? condition->name : unnamed, with_layer(shared, condition));
    return true;
}

/* The panel's number is read as digits, one for each group, and the last changes fastest. */
static bool make_panel(const test_groups *self, size_t number, test_panel *out, diag *log) {
    size_t most_stimuli = self->plan->design == TEST_MUSHRA ? PANEL_MOST_STIMULI : 2;
    out->stimuli = ARENA_NEW(self->pool, stimulus_plan, most_stimuli);
    if (!out->stimuli)
        return FAIL_MEMORY(log);

    out->layers.count = self->group_count;
    for (size_t i = self->group_count; i > 0; i--) {
        const section_group *group = &self->groups[i - 1];
        const test_section *member = group->members[number % group->count];
        number /= group->count;

        out->layers.sections[i - 1] = member;
        if (member->kind == SECTION_TRAINING)
            out->is_for_training = true;
    }
    return add_stimuli(self, out, log);
}

bool test_plan_make_panels(test_plan *self, arena *pool, diag *log) {
    test_groups maker = {.plan = self, .pool = pool};
    if (!test_groups_find(&maker, log))
        return false;

    double panel_count = 1;
    for (size_t i = 0; i < maker.group_count; i++)
        panel_count *= (double)maker.groups[i].count;
    double trial_count = panel_count * (double)test_plan_trials_per_panel(self);
    if (trial_count > TEST_MOST_TRIALS)
        return FAIL_INPUT(log, "it comes to %.0f trials, and the limit is %d", trial_count,
                          TEST_MOST_TRIALS);

    self->panel_count = (size_t)panel_count;
    self->panels = ARENA_NEW(pool, test_panel, self->panel_count);
    if (!self->panels)
        return FAIL_MEMORY(log);

    for (size_t i = 0; i < self->panel_count; i++)
        if (!make_panel(&maker, i, &self->panels[i], log))
            return false;
    return true;
}
