/* As in "pinna listen analyse", conditions are ranked by the mean angle between target and answer,
 * which counts every kind of error. The lead is clear if t tests find it over each of the others.
 */
#include "live/listen/ranking.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "formats/tables/csv.h"
#include "report/report.h"
#include "tools/statistics/localisation.h"
#include "tools/statistics/sample.h"
#include "tools/statistics/t_test.h"

#define CLEAR_P 0.05

typedef struct condition_result {
    const test_section *condition;
    double *errors_deg;
    size_t count;
    double mean_deg;
    localisation_tally tally;
} condition_result;

static void add_answer(condition_result *self, const test_panel *panel, const double heard_deg[2]) {
    double target_deg[2];
    test_panel_direction(panel, target_deg);
    vec3 target = direction_of((float)target_deg[0], (float)target_deg[1]);
    vec3 heard = direction_of((float)heard_deg[0], (float)heard_deg[1]);

    double sine = vec3_length(vec3_cross(target, heard));
    self->errors_deg[self->count] = atan2(sine, (double)vec3_dot(target, heard)) * 180 / PI;
    self->count++;
    localisation_add(&self->tally, interaural_angles_of(target), interaural_angles_of(heard), 1);
}

/* Someone may have emptied or spoilt a cell of the table. */
static bool has_direction(const trial_progress *progress) {
    const double *heard_deg = progress->heard_deg;
    return progress->is_answered && isfinite(heard_deg[0] + heard_deg[1]) &&
           csv_angles_are_direction(heard_deg[0], heard_deg[1]);
}

static void gather_answers(condition_result *self, const test_plan *plan,
                           const test_schedule *schedule, const trial_progress *progress) {
    for (size_t i = 0; i < schedule->trial_count; i++) {
        const test_panel *panel = &plan->panels[schedule->trials[i].panel];
        if (layers_find(&panel->layers, "condition") == self->condition &&
            has_direction(&progress[i]))
            add_answer(self, panel, progress[i].heard_deg);
    }
    self->mean_deg = sample_mean(self->errors_deg, self->count);
}

static int compare_results(const void *first, const void *second) {
    const condition_result *a = first;
    const condition_result *b = second;
    if (a->mean_deg != b->mean_deg)
        return a->mean_deg < b->mean_deg ? -1 : 1;
    return a->condition->line < b->condition->line ? -1 : 1;
}

static bool is_lead_clear(const condition_result *results, size_t count) {
    for (size_t i = 1; i < count; i++) {
        t_test lead = t_test_of_groups(results[0].errors_deg, results[0].count,
                                       results[i].errors_deg, results[i].count);
        if (isnan(lead.p) || lead.p >= CLEAR_P)
            return false;
    }
    return count > 1;
}

static json_t *describe_results(const condition_result *results, size_t count) {
    json_t *conditions = json_array();
    for (size_t i = 0; i < count; i++) {
        const condition_result *next = &results[i];
        double reversed_percent = localisation_errors_of(&next->tally).front_back_percent;
        json_t *entry = json_pack("{s:o, s:o, s:o}", "name", report_string(next->condition->name),
                                  "error_deg", report_real(next->mean_deg, 1), "front_back_percent",
                                  report_real(reversed_percent, 1));
        json_array_append_new(conditions, entry);
    }
    return json_pack("{s:o, s:b}", "conditions", conditions, "is_clear",
                     is_lead_clear(results, count));
}

json_t *ranking_make(const test_plan *plan, const test_schedule *schedule,
                     const trial_progress *progress) {
    arena pool = {0};
    condition_result *results = ARENA_NEW(&pool, condition_result, plan->file.section_count);
    double *unused_errors = ARENA_NEW(&pool, double, schedule->trial_count);
    size_t count = 0;

    for (size_t i = 0; !pool.failed && i < plan->file.section_count; i++) {
        condition_result next = {.condition = &plan->file.sections[i], .errors_deg = unused_errors};
        if (next.condition->kind == SECTION_CONDITION)
            gather_answers(&next, plan, schedule, progress);
        if (next.count == 0)
            continue;

        results[count] = next;
        count++;
        unused_errors += next.count;
    }

    json_t *ranking = NULL;
    if (!pool.failed) {
        qsort(results, count, sizeof *results, compare_results);
        ranking = describe_results(results, count);
    }
    arena_free(&pool);
    return ranking;
}
