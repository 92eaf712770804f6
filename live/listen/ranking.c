/* Conditions are ranked by the mean angle between target and answer, which counts every kind of
 * error. The lead is clear if it is more than twice the standard error of the difference. */
#include "live/listen/ranking.h"

#include <stdlib.h>

#include "base/geometry.h"
#include "base/numeric.h"
#include "report/report.h"

/* A target that is nearer to the plane between front and back is in neither half. */
#define LEAST_FRONT_BACK_DEG 10.0

typedef struct condition_tally {
    const test_section *condition;
    double count;
    double sum_deg;
    double squares;
    double sided_count; /* of targets in front or behind */
    double reversed_count;
} condition_tally;

static double mean_deg(const condition_tally *self) {
    return self->sum_deg / self->count;
}

static double variance_of_mean(const condition_tally *self) {
    double squared_deviations = self->squares - self->sum_deg * mean_deg(self);
    return squared_deviations / (self->count - 1) / self->count;
}

static void add_answer(condition_tally *self, const double target_deg[2],
                       const double heard_deg[2]) {
    vec3 target = direction_of((float)target_deg[0], (float)target_deg[1]);
    vec3 heard = direction_of((float)heard_deg[0], (float)heard_deg[1]);
    double error_deg = acos((double)clampf(vec3_dot(target, heard), -1, 1)) * 180 / PI;
    self->count++;
    self->sum_deg += error_deg;
    self->squares += error_deg * error_deg;

    /* The margins are for rounding, at targets on the limit and answers on the plane. */
    if (fabsf(target.y) <= sin(LEAST_FRONT_BACK_DEG * PI / 180) + 1e-6)
        return;
    self->sided_count++;
    if (target.y * heard.y < -1e-6F)
        self->reversed_count++;
}

/* Returns how many conditions there are. */
static size_t count_answers(condition_tally *tallies, const test_plan *plan,
                            const test_schedule *schedule, const trial_progress *progress) {
    size_t count = 0;

    for (size_t i = 0; i < schedule->trial_count; i++) {
        const double *heard_deg = progress[i].heard_deg;
        if (!progress[i].is_answered || !(fabs(heard_deg[0]) + fabs(heard_deg[1]) <= 450))
            continue;

        const test_panel *panel = &plan->panels[schedule->trials[i].panel];
        const test_section *condition = layers_find(&panel->layers, "condition");
        size_t index = 0;
        while (index < count && tallies[index].condition != condition)
            index++;
        tallies[index].condition = condition;
        count = MAX(count, index + 1);

        double target_deg[2];
        test_panel_direction(panel, target_deg);
        add_answer(&tallies[index], target_deg, heard_deg);
    }
    return count;
}

static int compare_tallies(const void *first, const void *second) {
    const condition_tally *a = first;
    const condition_tally *b = second;
    if (mean_deg(a) != mean_deg(b))
        return mean_deg(a) < mean_deg(b) ? -1 : 1;
    return a->condition->line < b->condition->line ? -1 : 1;
}

static bool is_lead_clear(const condition_tally *tallies, size_t count) {
    if (count < 2 || tallies[0].count < 2 || tallies[1].count < 2)
        return false;

    double variance = variance_of_mean(&tallies[0]) + variance_of_mean(&tallies[1]);
    return mean_deg(&tallies[1]) - mean_deg(&tallies[0]) > 2 * sqrt(fmax(variance, 0));
}

json_t *ranking_make(const test_plan *plan, const test_schedule *schedule,
                     const trial_progress *progress) {
    condition_tally *tallies = calloc(plan->file.section_count, sizeof *tallies);
    if (!tallies)
        return NULL;
    size_t count = count_answers(tallies, plan, schedule, progress);
    qsort(tallies, count, sizeof *tallies, compare_tallies);

    json_t *conditions = json_array();
    for (size_t i = 0; i < count; i++) {
        const condition_tally *next = &tallies[i];
        double reversed_percent = NAN;
        if (next->sided_count > 0)
            reversed_percent = 100 * next->reversed_count / next->sided_count;

        json_array_append_new(
            conditions, json_pack("{s:o, s:o, s:o}", "name", report_string(next->condition->name),
                                  "error_deg", report_real(mean_deg(next), 1), "front_back_percent",
                                  report_real(reversed_percent, 1)));
    }

    bool is_clear = is_lead_clear(tallies, count);
    free(tallies);
    return json_pack("{s:o, s:b}", "conditions", conditions, "is_clear", is_clear);
}
