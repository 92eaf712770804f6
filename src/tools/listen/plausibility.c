/* Signal detection theory, as Ackermann et al. (2020) apply it after Lindau and Weinzierl (2012).
 *
 * The real loudspeaker is the signal. A listener's sensitivity d' is z(hits) - z(false alarms),
 * whatever their leaning to one answer. No test can show that it is 0, so the test is of a minimum
 * effect: that the mean d' lies under the smallest that would matter. */
#include "tools/listen/plausibility.h"

#include "base/numeric.h"
#include "tools/listen/sessions.h"
#include "tools/statistics/bootstrap.h"
#include "tools/statistics/distributions.h"

#define CONFIDENCE 0.9

/* In place of a group's index. */
#define EVERYONE SIZE_MAX

double plausibility_share_correct(double d_prime) {
    return normal_cdf(d_prime / sqrt(2));
}

double plausibility_beta(double beta_db) {
    return pow(10, beta_db / 10);
}

/* Near d' = 0, and with half of N trials real, the variance of d' is 2 pi / N. */
static size_t trials_needed(void) {
    double errors_apart = normal_quantile(1 - PLAUSIBILITY_TYPE_1_ERROR) +
                          normal_quantile(1 - PLAUSIBILITY_TYPE_2_ERROR);
    return (size_t)ceil(2 * PI * pow(errors_apart / PLAUSIBLE_D_PRIME, 2));
}

/* A rate of 0 or 1 would have an infinite z, so it is moved in by half a trial. */
static double z_of_rate(size_t count, size_t trials) {
    double moved = fmin(fmax((double)count, 0.5), (double)trials - 0.5);
    return normal_quantile(moved / (double)trials);
}

static plausibility_listener count_answers(const answer_set *answers, const session *sitting) {
    plausibility_listener self = {.name = answers_name(answers, LABEL_LISTENER, sitting->listener),
                                  .group = sitting->condition};
    for (size_t i = 0; i < sitting->count; i++) {
        const double *values = sitting->trials[i].values;
        bool seems_real = values[VALUE_SEEMS_REAL] == 1;
        if (values[VALUE_IS_REAL] == 1) {
            self.real_trials++;
            self.hits += seems_real;
        } else {
            self.simulated_trials++;
            self.false_alarms += seems_real;
        }
    }
    return self;
}

static void work_out_figures(plausibility_listener *self) {
    double z_hits = z_of_rate(self->hits, self->real_trials);
    double z_false_alarms = z_of_rate(self->false_alarms, self->simulated_trials);
    double d_prime = z_hits - z_false_alarms;
    double criterion = -(z_hits + z_false_alarms) / 2;

    self->figures[DETECTION_D_PRIME] = d_prime;
    self->figures[DETECTION_CRITERION] = criterion;
    self->figures[DETECTION_BETA_DB] = 10 * criterion * d_prime / log(10);
}

/* Whether the listener is left out, which is then noted. */
static bool is_left_out(answer_set *answers, const session *sitting,
                        const plausibility_listener *counts) {
    if (answers_are_unfinished(sitting->count, sitting->usual_count)) {
        answers_exclude(answers, sitting->listener, "answered %zu trial%s, where %zu are usual",
                        sitting->count, plural(sitting->count), sitting->usual_count);
        return true;
    }
    if (counts->real_trials == 0 || counts->simulated_trials == 0) {
        const char *kind = counts->real_trials == 0 ? "real" : "simulated";
        problems_add(&answers->problems, PROBLEM_MISSING, sitting->end,
                     "listener %s ends here with no answer to a %s trial, and so has no d'",
                     counts->name, kind);
        answers_exclude(answers, sitting->listener, "answered no %s trial", kind);
        return true;
    }
    return false;
}

/* Returns the number of those who count. */
static size_t describe_listeners(answer_set *answers, const session_list *sessions,
                                 plausibility_listener *out) {
    size_t kept = 0;
    for (size_t i = 0; i < sessions->count; i++) {
        const session *sitting = &sessions->rows[i];
        if (i > 0 && sessions->rows[i - 1].listener == sitting->listener)
            problems_add(&answers->problems, PROBLEM_DOUBTFUL, sitting->end,
                         "listener %s is in two groups, and counts as two people",
                         answers_name(answers, LABEL_LISTENER, sitting->listener));

        out[kept] = count_answers(answers, sitting);
        if (is_left_out(answers, sitting, &out[kept]))
            continue;
        work_out_figures(&out[kept]);
        kept++;
    }
    return kept;
}

/* The listeners who count. */
typedef struct panel {
    const plausibility_listener *listeners;
    size_t count;
    bool has_loudspeakers;
    arena *pool;
} panel;

static bool is_in_group(const plausibility_listener *listener, size_t group) {
    return group == EVERYONE || listener->group == group;
}

static void gather_figure(const panel *all, size_t group, detection_figure figure, double *out) {
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        if (!is_in_group(&all->listeners[i], group))
            continue;
        out[count] = all->listeners[i].figures[figure];
        count++;
    }
}

/* False if memory runs out. */
static bool describe_group(const panel *all, size_t group, plausibility_group *out) {
    for (size_t i = 0; i < all->count; i++) {
        const plausibility_listener *listener = &all->listeners[i];
        if (!is_in_group(listener, group))
            continue;
        out->listeners++;
        out->trials += listener->real_trials + listener->simulated_trials;
    }

    bootstrap_plan plan = {
        .statistic = sample_mean, .confidence = CONFIDENCE, .seed = ANALYSIS_SEED};
    for (detection_figure figure = 0; figure < DETECTION_FIGURES; figure++) {
        double *sample = ARENA_NEW(all->pool, double, out->listeners);
        if (!sample)
            return false;

        gather_figure(all, group, figure, sample);
        if (!bootstrap_interval(sample, out->listeners, &plan, &out->means[figure]))
            return false;
        if (figure == DETECTION_D_PRIME)
            out->d_primes = sample;
    }

    out->minimum_effect = t_test_of_mean(out->d_primes, out->listeners, PLAUSIBLE_D_PRIME);

    /* Without loudspeakers a low d' shows only that two renders are alike. */
    if (!all->has_loudspeakers) {
        out->minimum_effect.t = NAN;
        out->minimum_effect.p = NAN;
        out->minimum_effect.p_below = NAN;
    }
    out->is_plausible = out->minimum_effect.p_below < PLAUSIBILITY_TYPE_1_ERROR;
    return true;
}

/* False if memory runs out. */
static bool test_pairs(plausibility_result *out, arena *pool) {
    size_t most_pairs = out->group_count * out->group_count / 2;
    out->pairs = ARENA_NEW(pool, plausibility_pair, most_pairs);
    double *p = ARENA_NEW(pool, double, most_pairs);
    double *holm_p = ARENA_NEW(pool, double, most_pairs);
    if (pool->failed)
        return false;

    const plausibility_group *end = out->groups + out->group_count;
    for (const plausibility_group *first = out->groups; first < end; first++) {
        for (const plausibility_group *second = first + 1; second < end; second++) {
            t_test test = t_test_of_groups(first->d_primes, first->listeners, second->d_primes,
                                           second->listeners);
            out->pairs[out->pair_count] =
                (plausibility_pair){.first = first, .second = second, .test = test};
            p[out->pair_count] = test.p;
            out->pair_count++;
        }
    }

    holm_correct(p, out->pair_count, holm_p);
    for (size_t i = 0; i < out->pair_count; i++)
        out->pairs[i].holm_p = holm_p[i];
    return true;
}

static void warn_of_few_trials(const plausibility_result *result, diag *log) {
    for (size_t i = 0; i < result->group_count; i++) {
        const plausibility_group *group = &result->groups[i];
        if (group->trials >= result->trials_needed)
            continue;

        char whose[CSV_CELL_BYTES + 16] = "";
        if (result->group_count > 1)
            text_format(whose, sizeof whose, " in group \"%s\"", group->name);
        diag_warn(log,
                  "there are too few trials%s: %zu of the %zu that the test needs, so it may miss "
                  "a simulation that is plausible",
                  whose, group->trials, result->trials_needed);
    }
}

bool plausibility_analyse(answer_set *answers, plausibility_result *out) {
    session_list sessions;
    if (!sessions_arrange(answers, &sessions))
        return false;

    *out = (plausibility_result){.trials_needed = trials_needed(),
                                 .everyone.name = "everyone",
                                 .group_count = answers_label_count(answers, LABEL_CONDITION)};
    out->listeners = ARENA_NEW(answers->pool, plausibility_listener, sessions.count);
    out->groups = ARENA_NEW(answers->pool, plausibility_group, out->group_count);
    if (answers->pool->failed)
        return FAIL_MEMORY(answers->log);

    panel all = {.listeners = out->listeners,
                 .has_loudspeakers = !answers->noted.has_stand_ins,
                 .pool = answers->pool};
    all.count = describe_listeners(answers, &sessions, out->listeners);
    if (!describe_group(&all, EVERYONE, &out->everyone))
        return FAIL_MEMORY(answers->log);

    for (size_t i = 0; i < out->group_count; i++) {
        const char *name = answers_name(answers, LABEL_CONDITION, i);
        const char *stand_in = out->group_count > 1 ? "no group" : out->everyone.name;
        out->groups[i].name = name[0] != '\0' ? name : stand_in;
        if (!describe_group(&all, i, &out->groups[i]))
            return FAIL_MEMORY(answers->log);
    }
    if (!test_pairs(out, answers->pool))
        return FAIL_MEMORY(answers->log);

    if (answers->noted.has_stand_ins)
        diag_warn(answers->log, "the test had no loudspeakers, and played its \"real\" trials on "
                                "the headphones; the figures say nothing about plausibility");
    warn_of_few_trials(out, answers->log);
    return true;
}
