/* A plausibility test's verdict and tables. */
#include "tools/listen/plausibility.h"

#include "base/numeric.h"
#include "tools/listen/plausibility_figures.h"
#include "tools/listen/plausibility_plots.h"
#include "tools/listen/summary.h"

static bool has_enough_trials(const plausibility_result *result, const plausibility_group *group) {
    return group->trials >= result->trials_needed;
}

static bool is_tested(const plausibility_group *group) {
    return !isnan(group->minimum_effect.p_below);
}

static const char *outcome_of(const plausibility_result *result, const plausibility_group *group) {
    if (!is_tested(group))
        return "no test";
    if (group->is_plausible)
        return "yes";
    return has_enough_trials(result, group) ? "no" : "not shown";
}

static void add_single_verdict(const plausibility_result *result, pinna_report *draft) {
    const plausibility_group *group = &result->everyone;
    double d_prime = group->means[DETECTION_D_PRIME].value;
    char figures[96];
    text_format(figures, sizeof figures, "d' is %.2f, or %.0f%% correct in a forced choice",
                round_to(d_prime, 2), 100 * plausibility_share_correct(d_prime));

    bool has_enough = has_enough_trials(result, group);
    const char *few = has_enough ? "" : ", from too few trials";
    if (!is_tested(group))
        page_verdict(draft, PAGE_BOTH, TONE_CAUTION, "Plausibility cannot be tested %s: %s.",
                     group->listeners == 1 ? "on one listener" : "when all listeners are alike",
                     figures);
    else if (group->is_plausible)
        page_verdict(draft, PAGE_BOTH, has_enough ? TONE_GOOD : TONE_CAUTION,
                     "The simulation is plausible: %s%s.", figures, few);
    else
        page_verdict(draft, PAGE_BOTH, has_enough ? TONE_BAD : TONE_CAUTION,
                     "The simulation is not shown to be plausible: %s%s.", figures, few);
}

static void add_group_verdict(const plausibility_result *result, pinna_report *draft) {
    size_t plausible = 0;
    bool has_few_trials = false;
    for (size_t i = 0; i < result->group_count; i++) {
        plausible += result->groups[i].is_plausible;
        if (!has_enough_trials(result, &result->groups[i]))
            has_few_trials = true;
    }

    char comparison[96] = "";
    double p = result->pairs[0].holm_p;
    if (result->pair_count == 1 && !isnan(p))
        text_format(comparison, sizeof comparison, "; the groups' difference %s (%s)",
                    p < SIGNIFICANCE_LEVEL ? "is significant" : "may be chance",
                    summary_p_words(p).text);

    char finding[64] = "not shown to be plausible in any group";
    if (plausible > 0)
        text_format(finding, sizeof finding, "plausible in %zu of the %zu groups", plausible,
                    result->group_count);

    report_tone tone = TONE_CAUTION;
    if (!has_few_trials && plausible == result->group_count)
        tone = TONE_GOOD;
    if (!has_few_trials && plausible == 0)
        tone = TONE_BAD;
    page_verdict(draft, PAGE_BOTH, tone, "The simulation is %s%s%s.", finding,
                 has_few_trials ? ", from too few trials" : "", comparison);
}

static void add_verdict(const answer_set *answers, const plausibility_result *result,
                        pinna_report *draft) {
    if (result->everyone.listeners == 0)
        summary_add_empty_verdict(answers, draft);
    else if (answers->noted.has_stand_ins)
        page_verdict(draft, PAGE_BOTH, TONE_CAUTION,
                     "The test had no real loudspeakers, so this says nothing about plausibility.");
    else if (result->group_count == 1)
        add_single_verdict(result, draft);
    else
        add_group_verdict(result, draft);
}

static void add_headlines(const plausibility_result *result, pinna_report *draft) {
    enum { MOST_GROUP_HEADLINES = 4 };
    for (size_t i = 0; i < MIN(result->group_count, MOST_GROUP_HEADLINES); i++) {
        const plausibility_group *group = &result->groups[i];
        double d_prime = group->means[DETECTION_D_PRIME].value;
        if (isnan(d_prime))
            continue;

        char title[CSV_CELL_BYTES + 16] = "Sensitivity d'";
        char correct[32];
        if (result->group_count > 1)
            text_format(title, sizeof title, "d', %s", group->name);
        text_format(correct, sizeof correct, "%.0f%% correct",
                    100 * plausibility_share_correct(d_prime));
        page_headline(draft,
                      (headline){.label = title, .value = d_prime, .decimals = 2, .note = correct});
    }

    char needed[48];
    text_format(needed, sizeof needed, "%zu needed%s", result->trials_needed,
                result->group_count > 1 ? " in each group" : "");
    const plausibility_group *everyone = &result->everyone;
    page_headline(draft, (headline){.label = "Listeners", .value = (double)everyone->listeners});
    page_headline(draft,
                  (headline){.label = "Trials", .value = (double)everyone->trials, .note = needed});
}

static void show_groups(const plausibility_result *result, pinna_report *draft) {
    table means = table_begin("Group|d'|90% low|90% high|Correct (%)|Beta|90% low|90% high");
    table tests = table_begin("Group|Listeners|Trials|t|df|p|Plausible");
    for (size_t i = 0; i < result->group_count; i++) {
        const plausibility_group *group = &result->groups[i];
        estimate d_prime = group->means[DETECTION_D_PRIME];
        estimate beta_db = group->means[DETECTION_BETA_DB];
        table_word(&means, group->name);
        summary_add_estimate(&means, d_prime, 2);
        table_number(&means, 100 * plausibility_share_correct(d_prime.value), 1);
        table_number(&means, plausibility_beta(beta_db.value), 2);
        table_number(&means, plausibility_beta(beta_db.low), 2);
        table_number(&means, plausibility_beta(beta_db.high), 2);

        table_word(&tests, group->name);
        table_number(&tests, (double)group->listeners, 0);
        table_number(&tests, (double)group->trials, 0);
        table_number(&tests, group->minimum_effect.t, 2);
        table_number(&tests, group->minimum_effect.freedom, 0);
        summary_add_p(&tests, group->minimum_effect.p_below);
        table_word(&tests, outcome_of(result, group));
    }
    page_table(draft, PAGE_BOTH, &means);

    page_heading(draft, "Is it plausible?");
    page_paragraph(draft, PAGE_BOTH,
                   "It is plausible if a one-sided t test finds d' under %.4f (55%% correct), with "
                   "p under %.2f. To miss a perfect simulation in no more than %.0f%% of tests "
                   "takes %zu trials.",
                   PLAUSIBLE_D_PRIME, PLAUSIBILITY_TYPE_1_ERROR, 100 * PLAUSIBILITY_TYPE_2_ERROR,
                   result->trials_needed);
    page_table(draft, PAGE_BOTH, &tests);
}

static void show_pairs(const plausibility_result *result, pinna_report *draft) {
    page_heading(draft, "Do the groups differ?");
    page_paragraph(draft, PAGE_BOTH, "Two-sided t tests of the listeners' d'.");

    table rows = table_begin("A|B|A less B|" SUMMARY_TEST_HEADINGS);
    for (size_t i = 0; i < result->pair_count; i++) {
        const plausibility_pair *pair = &result->pairs[i];
        table_word(&rows, pair->first->name);
        table_word(&rows, pair->second->name);
        table_number(&rows, pair->test.difference, 2);
        summary_add_test(&rows, pair->test, pair->holm_p);
    }
    page_table(draft, PAGE_BOTH, &rows);
}

static void show_listeners(const plausibility_result *result, pinna_report *draft) {
    page_heading(draft, "Listeners");
    table rows = table_begin("Listener|Group|Hits|of|False alarms|of|d'|Beta|c");
    for (size_t i = 0; i < result->everyone.listeners; i++) {
        const plausibility_listener *listener = &result->listeners[i];
        table_word(&rows, listener->name);
        table_word(&rows, result->groups[listener->group].name);
        table_number(&rows, (double)listener->hits, 0);
        table_number(&rows, (double)listener->real_trials, 0);
        table_number(&rows, (double)listener->false_alarms, 0);
        table_number(&rows, (double)listener->simulated_trials, 0);
        table_number(&rows, listener->figures[DETECTION_D_PRIME], 2);
        table_number(&rows, plausibility_beta(listener->figures[DETECTION_BETA_DB]), 2);
        table_number(&rows, listener->figures[DETECTION_CRITERION], 2);
    }
    page_table(draft, PAGE_BOTH, &rows);
}

void plausibility_report(const answer_set *answers, const plausibility_result *result,
                         pinna_report *draft) {
    size_t listeners = result->everyone.listeners;
    summary_begin(answers, "Plausibility test", listeners, draft);
    plausibility_set_figures(result, draft);
    plausibility_write_csv(result, draft);

    add_verdict(answers, result, draft);
    add_headlines(result, draft);
    summary_add_listeners(answers, listeners, draft);

    if (listeners > 0) {
        page_heading(draft, "Sensitivity and bias");
        plausibility_plot(result, answers->pool, draft);
        show_groups(result, draft);
        if (result->pair_count > 0)
            show_pairs(result, draft);
        show_listeners(result, draft);
    }
    summary_end(answers, draft);
}
