#include "tools/listen/plausibility_figures.h"

#include "tools/listen/summary.h"
#include "tools/statistics/bootstrap.h"

enum { DECIMALS = 4 };

static void set_bias(const plausibility_group *group, pinna_report *draft, json_t *object) {
    estimate beta_db = group->means[DETECTION_BETA_DB];
    report_set(draft, object, "beta", report_real(plausibility_beta(beta_db.value), DECIMALS));
    report_set(draft, object, "beta_low", report_real(plausibility_beta(beta_db.low), DECIMALS));
    report_set(draft, object, "beta_high", report_real(plausibility_beta(beta_db.high), DECIMALS));

    estimate criterion = group->means[DETECTION_CRITERION];
    report_set(draft, object, "criterion", report_real(criterion.value, DECIMALS));
    report_set(draft, object, "criterion_low", report_real(criterion.low, DECIMALS));
    report_set(draft, object, "criterion_high", report_real(criterion.high, DECIMALS));
}

static void set_group(const plausibility_result *result, const plausibility_group *group,
                      pinna_report *draft, json_t *object) {
    estimate d_prime = group->means[DETECTION_D_PRIME];
    summary_set_count(draft, object, "listeners", group->listeners);
    summary_set_estimate(draft, object, "d_prime", d_prime, DECIMALS);
    report_set(draft, object, "correct",
               report_real(plausibility_share_correct(d_prime.value), DECIMALS));
    set_bias(group, draft, object);

    report_set(draft, object, "plausible", json_boolean(group->is_plausible));
    report_set(draft, object, "t", report_real(group->minimum_effect.t, DECIMALS));
    summary_set_count(draft, object, "df", (size_t)group->minimum_effect.freedom);
    summary_set_p(draft, object, "p", group->minimum_effect.p_below);
    summary_set_count(draft, object, "trials", group->trials);
    report_set(draft, object, "enough_trials",
               json_boolean(group->trials >= result->trials_needed));
}

static void set_groups(const plausibility_result *result, pinna_report *draft) {
    json_t *groups = json_array();
    for (size_t i = 0; i < result->group_count; i++) {
        json_t *object = json_object();
        report_set(draft, object, "name", report_string(result->groups[i].name));
        set_group(result, &result->groups[i], draft, object);
        report_append(draft, groups, object);
    }
    report_set(draft, draft->figures, "groups", groups);

    json_t *comparisons = json_array();
    for (size_t i = 0; i < result->pair_count; i++) {
        const plausibility_pair *pair = &result->pairs[i];
        json_t *object = json_object();
        report_set(draft, object, "a", report_string(pair->first->name));
        report_set(draft, object, "b", report_string(pair->second->name));
        report_set(draft, object, "difference", report_real(pair->test.difference, DECIMALS));
        summary_set_test(draft, object, pair->test, pair->holm_p);
        report_append(draft, comparisons, object);
    }
    report_set(draft, draft->figures, "comparisons", comparisons);
}

static json_t *listener_to_json(const plausibility_result *result,
                                const plausibility_listener *listener, pinna_report *draft) {
    json_t *object = json_object();
    report_set(draft, object, "listener", report_string(listener->name));
    report_set(draft, object, "group", report_string(result->groups[listener->group].name));
    summary_set_count(draft, object, "real_trials", listener->real_trials);
    summary_set_count(draft, object, "hits", listener->hits);
    summary_set_count(draft, object, "simulated_trials", listener->simulated_trials);
    summary_set_count(draft, object, "false_alarms", listener->false_alarms);

    const double *figures = listener->figures;
    double correct = plausibility_share_correct(figures[DETECTION_D_PRIME]);
    double beta = plausibility_beta(figures[DETECTION_BETA_DB]);
    report_set(draft, object, "d_prime", report_real(figures[DETECTION_D_PRIME], DECIMALS));
    report_set(draft, object, "correct", report_real(correct, DECIMALS));
    report_set(draft, object, "beta", report_real(beta, DECIMALS));
    report_set(draft, object, "criterion", report_real(figures[DETECTION_CRITERION], DECIMALS));
    return object;
}

void plausibility_set_figures(const plausibility_result *result, pinna_report *draft) {
    set_group(result, &result->everyone, draft, draft->figures);
    summary_set_count(draft, draft->figures, "trials_needed", result->trials_needed);
    summary_set_count(draft, draft->figures, "resamples", BOOTSTRAP_RESAMPLES);
    summary_set_count(draft, draft->figures, "seed", ANALYSIS_SEED);
    set_groups(result, draft);

    json_t *list = json_array();
    for (size_t i = 0; i < result->everyone.listeners; i++)
        report_append(draft, list, listener_to_json(result, &result->listeners[i], draft));
    report_set(draft, draft->figures, "by_listener", list);
}

/* `listener` is "" for a group's means. */
static void add_csv_row(table *rows, const char *group, const char *listener, size_t trials,
                        const estimate figures[DETECTION_FIGURES]) {
    table_word(rows, group);
    table_word(rows, listener);
    table_number(rows, (double)trials, 0);

    summary_add_estimate(rows, figures[DETECTION_D_PRIME], DECIMALS);
    table_number(rows, plausibility_share_correct(figures[DETECTION_D_PRIME].value), DECIMALS);
    table_number(rows, plausibility_beta(figures[DETECTION_BETA_DB].value), DECIMALS);
    table_number(rows, plausibility_beta(figures[DETECTION_BETA_DB].low), DECIMALS);
    table_number(rows, plausibility_beta(figures[DETECTION_BETA_DB].high), DECIMALS);
    summary_add_estimate(rows, figures[DETECTION_CRITERION], DECIMALS);
}

void plausibility_write_csv(const plausibility_result *result, pinna_report *draft) {
    table rows = table_begin("group|listener|trials|d_prime|low|high|correct|beta|beta_low|"
                             "beta_high|criterion|criterion_low|criterion_high");
    for (size_t i = 0; i < result->group_count; i++) {
        const plausibility_group *group = &result->groups[i];
        add_csv_row(&rows, group->name, "", group->trials, group->means);
    }

    for (size_t i = 0; i < result->everyone.listeners; i++) {
        const plausibility_listener *listener = &result->listeners[i];
        estimate figures[DETECTION_FIGURES];
        for (size_t figure = 0; figure < DETECTION_FIGURES; figure++)
            figures[figure] =
                (estimate){.value = listener->figures[figure], .low = NAN, .high = NAN};

        add_csv_row(&rows, result->groups[listener->group].name, listener->name,
                    listener->real_trials + listener->simulated_trials, figures);
    }
    page_csv(draft, &rows);
}
