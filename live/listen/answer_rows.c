#include "live/listen/answer_rows.h"

#include <assert.h>
#include <string.h>

#include "base/numeric.h"
#include "platform/clock.h"

enum { HIGHEST_SCORE = 100, LARGEST_SHIFT_DEG = 180, DECIMALS = 3 };

bool answer_column_is_reserved(const char *name) {
    static const char *const columns[] = {"listener",
                                          "item",
                                          "condition",
                                          "score",
                                          "button",
                                          "real",
                                          "answer",
                                          "group",
                                          "loudspeaker",
                                          "stand_in",
                                          "quality",
                                          "rating",
                                          "system",
                                          "azimuth",
                                          "elevation",
                                          "heard_azimuth",
                                          "direction",
                                          "trial",
                                          "heard_elevation",
                                          "sitting",
                                          "seed",
                                          "plays",
                                          "seconds",
                                          "loudness_lufs",
                                          "tracked",
                                          "drop_outs",
                                          "time",
                                          "options",
                                          "test",
                                          "version",
                                          "unit",
                                          "combination",
                                          "test_trials"};

    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (text_same(name, columns[i]))
            return true;
    return false;
}

size_t answer_row_count(const test_plan *plan, const test_trial *trial) {
    return plan->design == TEST_MUSHRA ? trial->button_count - 1 : 1;
}

size_t answer_value_count(const test_plan *plan, const test_trial *trial) {
    return plan->design == TEST_LOCALISATION ? 2 : answer_row_count(plan, trial);
}

bool answer_is_possible(const test_plan *plan, const test_trial *trial, const double *values) {
    if (plan->design == TEST_PLAUSIBILITY)
        return values[0] == 0 || values[0] == 1;
    if (plan->design == TEST_LOCALISATION)
        return fabs(values[0]) <= 180 && fabs(values[1]) <= 90;
    if (plan->design == TEST_SAQI)
        return fabs(values[0]) <=
               (plan->qualities[trial->quality].is_in_degrees ? LARGEST_SHIFT_DEG : 1);

    for (size_t i = 0; i < answer_value_count(plan, trial); i++)
        if (values[i] < 0 || values[i] > HIGHEST_SCORE || values[i] != floor(values[i]))
            return false;
    return true;
}

static answer_cell *add_cell(answer_row *row, const char *column) {
    assert(row->count < ANSWER_MOST_CELLS);
    answer_cell *cell = &row->cells[row->count];
    *cell = (answer_cell){.column = column};
    row->count++;
    return cell;
}

static void add_words(answer_row *row, const char *column, const char *words) {
    text_format(add_cell(row, column)->content, ANSWER_CELL_BYTES, "%s", words);
}

static void add_number(answer_row *row, const char *column, double number) {
    answer_cell *cell = add_cell(row, column);
    cell->is_number = true;
    text_format(cell->content, ANSWER_CELL_BYTES, "%.12g", round_to(number, DECIMALS));
}

/* The name of the panel's layer of that group, if it has one. */
static void add_layer(answer_row *row, const char *column, const test_panel *panel,
                      const char *group) {
    const test_section *layer = layers_find(&panel->layers, group);
    if (layer)
        add_words(row, column, layer->name);
}

static void add_mushra(answer_row *row, const test_panel *panel, const trial_answer *given,
                       size_t index) {
    add_layer(row, "item", panel, "item");
    add_words(row, "condition", panel->stimuli[given->trial->buttons[1 + index]].name);
    add_number(row, "score", given->values[index]);
    add_number(row, "button", (double)index + 1);
}

static void add_plausibility(answer_row *row, const test_plan *plan, const test_panel *panel,
                             const trial_answer *given) {
    add_number(row, "real", given->trial->buttons[0] == PANEL_REAL ? 1 : 0);
    add_number(row, "answer", given->values[0]);
    add_layer(row, "item", panel, "item");
    add_layer(row, "loudspeaker", panel, "loudspeaker");
    add_layer(row, "group", panel, "condition");
    add_number(row, "stand_in", plan->loudspeaker_count == 0 ? 1 : 0);
}

/* What is rated is one level of each group. Each has a column, and together they name it. */
static void add_saqi(answer_row *row, const test_plan *plan, const test_panel *panel,
                     const trial_answer *given) {
    const layer_list *layers = &panel->layers;
    const test_quality *quality = &plan->qualities[given->trial->quality];
    add_words(row, "quality", quality->name);

    char *name = add_cell(row, "condition")->content;
    for (size_t i = 0; i < layers->count; i++) {
        size_t used = strlen(name);
        text_format(name + used, ANSWER_CELL_BYTES - used, "%s%s", i > 0 ? " / " : "",
                    layers->sections[i]->name);
    }
    add_number(row, "rating", given->values[0]);
    add_words(row, "unit", quality->is_in_degrees ? "degrees" : "none");

    for (size_t i = 0; layers->count > 1 && i < layers->count; i++) {
        const test_section *layer = layers->sections[i];
        add_words(row, layer->kind == SECTION_CONDITION ? "system" : layer->group, layer->name);
    }
}

static void add_localisation(answer_row *row, const test_panel *panel, const trial_answer *given) {
    double target_deg[2];
    test_panel_direction(panel, target_deg);

    add_layer(row, "condition", panel, "condition");
    add_number(row, "azimuth", target_deg[0]);
    add_number(row, "elevation", target_deg[1]);
    add_number(row, "heard_azimuth", given->values[0]);
    add_number(row, "heard_elevation", given->values[1]);
    add_layer(row, "item", panel, "item");
}

static void add_circumstances(answer_row *row, const test_plan *plan, const trial_answer *given) {
    char date[CLOCK_DATE_BYTES];
    clock_write_date(date);

    add_number(row, "trial", (double)given->number);
    add_number(row, "sitting", (double)given->sitting);
    add_number(row, "seed", (double)given->seed);
    add_number(row, "plays", (double)given->plays);
    add_number(row, "seconds", round_to(given->seconds, 1));
    add_number(row, "loudness_lufs", given->loudness_lufs);
    add_number(row, "tracked", given->was_tracked ? 1 : 0);
    add_number(row, "drop_outs", (double)given->drop_outs);
    add_words(row, "time", date);
    add_words(row, "options", given->options);
    add_number(row, "test_trials", (double)test_plan_trial_count(plan));
    add_words(row, "test", given->test_mark);
    add_number(row, "version", ANSWERS_VERSION);
}

void answer_row_make(answer_row *out, const test_plan *plan, const trial_answer *given,
                     size_t index) {
    const test_panel *panel = &plan->panels[given->trial->panel];
    out->count = 0;
    add_words(out, "listener", given->listener);

    switch (plan->design) {
    case TEST_MUSHRA: add_mushra(out, panel, given, index); break;
    case TEST_PLAUSIBILITY: add_plausibility(out, plan, panel, given); break;
    case TEST_SAQI: add_saqi(out, plan, panel, given); break;
    case TEST_LOCALISATION: add_localisation(out, panel, given); break;
    }
    add_circumstances(out, plan, given);
}
