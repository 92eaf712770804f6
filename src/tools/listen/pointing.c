/* The four usual errors each see one kind of fault, and can disagree about which condition is best.
 * So that is decided by the mean angle between target and answer, which grows with all of them. */
#include "tools/listen/pointing.h"

#include "base/numeric.h"
#include "tools/statistics/sample.h"
#include "tools/statistics/t_test.h"

/* Left and right look swapped if this many lateral angles, or more, correlate so badly. */
enum { LEAST_TRIALS_FOR_SWAP = 10 };
#define SWAPPED_CORRELATION (-0.7)

/* A difference between two mean angles that is under this is the arithmetic's. */
#define ROUNDING_DEG 1e-4

static vec3 target_direction(const answer *trial) {
    return direction_of((float)trial->values[VALUE_AZIMUTH], (float)trial->values[VALUE_ELEVATION]);
}

static vec3 heard_direction(const answer *trial) {
    return direction_of((float)trial->values[VALUE_HEARD_AZIMUTH],
                        (float)trial->values[VALUE_HEARD_ELEVATION]);
}

interaural_angles pointing_target(const answer *trial) {
    return interaural_angles_of(target_direction(trial));
}

interaural_angles pointing_heard(const answer *trial) {
    return interaural_angles_of(heard_direction(trial));
}

static double angle_error_deg(const answer *trial) {
    vec3 target = target_direction(trial);
    vec3 heard = heard_direction(trial);
    double sine = vec3_length(vec3_cross(target, heard));
    double cosine = vec3_dot(target, heard);
    return atan2(sine, cosine) * 180 / PI;
}

double pointing_mean_angle_deg(const pointing_errors *self) {
    return self->trials > 0 ? self->angle_sum_deg / (double)self->trials : NAN;
}

static void add_session(pointing_errors *self, const session *sitting) {
    for (size_t i = 0; i < sitting->count; i++) {
        const answer *trial = &sitting->trials[i];
        localisation_add(&self->tally, pointing_target(trial), pointing_heard(trial), 1);
        self->angle_sum_deg += angle_error_deg(trial);
    }
    self->trials += sitting->count;
}

typedef struct analyser {
    answer_set *answers;
    pointing_result *result;
    double *samples[2]; /* each has room for all the answers */
} analyser;

static void check_sides(analyser *self, const session *sitting) {
    if (sitting->count < LEAST_TRIALS_FOR_SWAP)
        return;

    /* Rounded, so that the arithmetic's noise in the median plane correlates with nothing. */
    for (size_t i = 0; i < sitting->count; i++) {
        self->samples[0][i] = round(pointing_target(&sitting->trials[i]).lateral_deg);
        self->samples[1][i] = round(pointing_heard(&sitting->trials[i]).lateral_deg);
    }

    double r = sample_correlation(self->samples[0], self->samples[1], sitting->count);
    if (r < SWAPPED_CORRELATION)
        problems_add(&self->answers->problems, PROBLEM_DOUBTFUL, sitting->end,
                     "listener %s has left and right swapped in \"%s\": the headphones were the "
                     "wrong way round, or one azimuth is not positive to the left",
                     answers_name(self->answers, LABEL_LISTENER, sitting->listener),
                     answers_name(self->answers, LABEL_CONDITION, sitting->condition));
}

static void sum_errors(analyser *self) {
    pointing_result *result = self->result;
    size_t last_listener = NO_LABEL;
    for (size_t i = 0; i < result->sessions.count; i++) {
        const session *sitting = &result->sessions.rows[i];
        if (sitting->count == 0)
            continue;

        pointing_condition *condition = &result->conditions[sitting->condition];
        add_session(&result->session_errors[i], sitting);
        add_session(&condition->errors, sitting);
        condition->listeners++;
        check_sides(self, sitting);

        result->listeners += sitting->listener != last_listener;
        last_listener = sitting->listener;
    }
}

/* The mean angles of those who heard both conditions, as the first's less the second's. Returns
 * their number. */
static size_t gather_differences(const pointing_result *result, size_t first, size_t second,
                                 double *out) {
    size_t count = 0;
    for (size_t i = 0; i < result->sessions.count; i++) {
        const session *sitting = &result->sessions.rows[i];
        if (sitting->condition != MIN(first, second) || sitting->count == 0)
            continue;

        /* The listener's session of the later condition follows that of the earlier. */
        for (size_t later = i + 1; later < result->sessions.count; later++) {
            const session *other = &result->sessions.rows[later];
            if (other->listener != sitting->listener)
                break;
            if (other->condition != MAX(first, second) || other->count == 0)
                continue;

            double difference_deg = pointing_mean_angle_deg(&result->session_errors[i]) -
                                    pointing_mean_angle_deg(&result->session_errors[later]);
            out[count] = first < second ? difference_deg : -difference_deg;
            count++;
        }
    }
    return count;
}

/* A condition's mean angle for each listener, or with a single listener each trial's angle. Returns
 * their number. */
static size_t gather_angles(const pointing_result *result, size_t condition, double *out) {
    size_t count = 0;
    for (size_t i = 0; i < result->sessions.count; i++) {
        const session *sitting = &result->sessions.rows[i];
        if (sitting->condition != condition || sitting->count == 0)
            continue;

        if (result->listeners == 1) {
            for (size_t trial = 0; trial < sitting->count; trial++)
                out[trial] = angle_error_deg(&sitting->trials[trial]);
            return sitting->count;
        }
        out[count] = pointing_mean_angle_deg(&result->session_errors[i]);
        count++;
    }
    return count;
}

/* The test is paired if several listeners heard both conditions. */
static t_test test_difference(analyser *self, size_t first, size_t second) {
    size_t pairs = gather_differences(self->result, first, second, self->samples[0]);
    if (pairs > 1)
        return t_test_of_mean(self->samples[0], pairs, 0);

    size_t first_count = gather_angles(self->result, first, self->samples[0]);
    size_t second_count = gather_angles(self->result, second, self->samples[1]);
    return t_test_of_groups(self->samples[0], first_count, self->samples[1], second_count);
}

static double trials_per_listener(const pointing_condition *self) {
    return (double)self->errors.trials / (double)MAX(self->listeners, 1);
}

/* A condition with few trials is often a slip of the keys, and could be the best by luck. */
static void choose_ranked(answer_set *answers, pointing_result *result) {
    double most_trials = 0;
    for (size_t i = 0; i < result->condition_count; i++)
        most_trials = fmax(most_trials, trials_per_listener(&result->conditions[i]));

    for (size_t i = 0; i < result->condition_count; i++) {
        pointing_condition *condition = &result->conditions[i];
        double trials = trials_per_listener(condition);
        condition->is_ranked = 2 * trials >= most_trials;
        if (!condition->is_ranked)
            problems_add(&answers->problems, PROBLEM_DOUBTFUL,
                         answers->labels[LABEL_CONDITION].rows[i].first,
                         "condition \"%s\" has too few trials to be ranked: %.3g for each "
                         "listener, where another has %.3g",
                         condition->name, trials, most_trials);
    }
}

static void pick_least_error(pointing_result *result) {
    double least_deg = INFINITY;
    for (size_t i = 0; i < result->condition_count; i++) {
        double angle_deg = pointing_mean_angle_deg(&result->conditions[i].errors);
        if (result->conditions[i].is_ranked && angle_deg < least_deg) {
            least_deg = angle_deg;
            result->best = &result->conditions[i];
        }
    }
}

/* Listeners differ more than conditions do. So a poor one who has not finished drags down the
 * conditions that they happened to hear, and the comparison of listeners with themselves decides.
 */
static void correct_for_listeners(analyser *self) {
    pointing_result *result = self->result;
    const pointing_condition *least = result->best;
    for (size_t i = 0; i < result->condition_count; i++) {
        if (i == result->best->index || !result->conditions[i].is_ranked)
            continue;
        if (test_difference(self, result->best->index, i).difference > ROUNDING_DEG)
            result->best = &result->conditions[i];
    }

    if (result->best != least)
        problems_add(&self->answers->problems, PROBLEM_DOUBTFUL,
                     self->answers->labels[LABEL_CONDITION].rows[least->index].first,
                     "\"%s\" has the least error over all trials, but the listeners did not have "
                     "the same trials; listener by listener, \"%s\" is better",
                     least->name, result->best->name);
}

/* The lead must hold against every other condition. Testing each is then a further hurdle and not a
 * further chance, so the largest p stands with no correction. */
static double test_best(analyser *self) {
    const pointing_result *result = self->result;
    double largest_p = NAN;
    for (size_t i = 0; i < result->condition_count; i++) {
        if (i == result->best->index || !result->conditions[i].is_ranked)
            continue;

        /* If each pair had other listeners, no condition need lead all the rest. */
        t_test lead = test_difference(self, result->best->index, i);
        if (isnan(lead.p) || lead.difference > ROUNDING_DEG)
            return NAN;
        largest_p = fmax(largest_p, lead.p);
    }
    return largest_p;
}

static void tell_absent_listeners(answer_set *answers, const pointing_result *result) {
    for (size_t i = 0; i < result->condition_count; i++) {
        const pointing_condition *condition = &result->conditions[i];
        if (condition->listeners < result->listeners)
            problems_add(&answers->problems, PROBLEM_MISSING,
                         answers->labels[LABEL_CONDITION].rows[i].first,
                         "condition \"%s\" has answers from only %zu of the %zu listeners",
                         condition->name, condition->listeners, result->listeners);
    }
}

bool pointing_analyse(answer_set *answers, pointing_result *out) {
    *out = (pointing_result){.condition_count = answers_label_count(answers, LABEL_CONDITION)};
    if (!sessions_arrange(answers, &out->sessions))
        return false;

    analyser self = {.answers = answers, .result = out};
    for (size_t i = 0; i < COUNT_OF(self.samples); i++)
        self.samples[i] = ARENA_NEW(answers->pool, double, answers->count);
    out->session_errors = ARENA_NEW(answers->pool, pointing_errors, out->sessions.count);
    out->conditions = ARENA_NEW(answers->pool, pointing_condition, out->condition_count);
    if (answers->pool->failed)
        return FAIL_MEMORY(answers->log);

    for (size_t i = 0; i < out->condition_count; i++) {
        out->conditions[i].name = answers_name(answers, LABEL_CONDITION, i);
        out->conditions[i].index = i;
    }
    sum_errors(&self);
    tell_absent_listeners(answers, out);
    choose_ranked(answers, out);

    /* The set has a valid answer, so some condition is the best. */
    pick_least_error(out);
    if (!out->best)
        return FAIL_UNEXPLAINED(answers->log);
    correct_for_listeners(&self);
    out->best_p = test_best(&self);
    return true;
}
