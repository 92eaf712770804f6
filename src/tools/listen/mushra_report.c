/* A MUSHRA test's figures and tables. */
#include "tools/listen/mushra.h"

#include "base/numeric.h"
#include "tools/listen/mushra_plots.h"
#include "tools/listen/summary.h"

enum { SCORE_DECIMALS = 3, MOST_HEADLINES = 6 };

/* The scale's five bands, each of 20 points. */
static const char *const BANDS[] = {"bad", "poor", "fair", "good", "excellent"};
#define BAND_POINTS 20.0

static const char *band_of(double score) {
    size_t band = (size_t)fmax(score / BAND_POINTS, 0);
    return BANDS[MIN(band, COUNT_OF(BANDS) - 1)];
}

static json_t *mean_to_json(const char *name, mushra_mean mean, pinna_report *draft) {
    json_t *object = json_object();
    report_set(draft, object, "name", report_string(name));
    summary_set_estimate(draft, object, "mean", mean.score, SCORE_DECIMALS);
    summary_set_count(draft, object, "listeners", mean.listeners);
    return object;
}

static void set_conditions(const answer_set *answers, const mushra_result *result,
                           pinna_report *draft) {
    json_t *list = json_array();
    for (size_t i = 0; i < result->condition_count; i++) {
        const mushra_condition *condition = &result->conditions[i];
        json_t *items = json_array();
        for (size_t item = 0; item < result->items; item++) {
            const char *name = answers_name(answers, LABEL_ITEM, item);
            report_append(draft, items, mean_to_json(name, condition->by_item[item], draft));
        }

        json_t *object = mean_to_json(condition->name, condition->overall, draft);
        report_set(draft, object, "items", items);
        report_append(draft, list, object);
    }
    report_set(draft, draft->figures, "conditions", list);
}

static void set_comparisons(const mushra_result *result, pinna_report *draft) {
    json_t *list = json_array();
    for (size_t i = 0; i < result->pair_count; i++) {
        const mushra_pair *pair = &result->pairs[i];
        json_t *object = json_object();
        report_set(draft, object, "a", report_string(pair->first->name));
        report_set(draft, object, "b", report_string(pair->second->name));
        summary_set_estimate(draft, object, "difference", pair->difference.score, SCORE_DECIMALS);
        summary_set_test(draft, object, pair->test, pair->holm_p);
        report_append(draft, list, object);
    }
    report_set(draft, draft->figures, "comparisons", list);
}

static bool is_under_test(const mushra_result *result, const mushra_condition *condition) {
    bool is_control =
        condition->index == result->reference || text_contains(condition->name, "anchor");
    return !is_control && condition->overall.listeners > 0;
}

/* The pairs are in the order of the means, so the first without the reference or an anchor is that
 * of the best and the next. NULL if there is none. */
static const mushra_pair *leading_pair(const mushra_result *result) {
    for (size_t i = 0; i < result->pair_count; i++) {
        const mushra_pair *pair = &result->pairs[i];
        if (is_under_test(result, pair->first) && is_under_test(result, pair->second))
            return pair;
    }
    return NULL;
}

static void add_verdict(const answer_set *answers, const mushra_result *result,
                        pinna_report *draft) {
    if (result->listeners == 0) {
        summary_add_empty_verdict(answers, draft);
        return;
    }

    /* With one condition under test, its distance from the reference is the result. */
    const mushra_pair *pair = leading_pair(result);
    if (!pair && result->pair_count > 0 && result->pairs[0].second->overall.listeners > 0)
        pair = &result->pairs[0];
    if (!pair) {
        page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL, "\"%s\" scores %.1f.",
                     result->conditions[0].name, result->conditions[0].overall.score.value);
        return;
    }

    char judgement[64] = "the difference cannot be tested";
    if (!isnan(pair->holm_p))
        text_format(judgement, sizeof judgement, "the difference %s (%s)",
                    pair->holm_p < SIGNIFICANCE_LEVEL ? "is significant" : "may be chance",
                    summary_p_words(pair->holm_p).text);
    page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL, "\"%s\" leads with %.1f, and \"%s\" has %.1f; %s.",
                 pair->first->name, pair->first->overall.score.value, pair->second->name,
                 pair->second->overall.score.value, judgement);
}

static void add_headlines(const mushra_result *result, pinna_report *draft) {
    char items[32];
    text_format(items, sizeof items, "%zu item%s", result->items, plural(result->items));
    page_headline(
        draft, (headline){.label = "Listeners", .value = (double)result->listeners, .note = items});

    for (size_t i = 0; i < MIN(result->condition_count, MOST_HEADLINES - 1); i++) {
        const mushra_condition *condition = &result->conditions[i];
        double score = condition->overall.score.value;
        if (!isnan(score))
            page_headline(draft, (headline){.label = condition->name,
                                            .value = score,
                                            .decimals = 1,
                                            .note = band_of(score)});
    }
}

static void add_mean(table *rows, const char *condition, mushra_mean mean, int decimals) {
    table_word(rows, condition);
    summary_add_estimate(rows, mean.score, decimals);
    table_number(rows, (double)mean.listeners, 0);
}

static void add_item_rows(const answer_set *answers, const mushra_result *result, int decimals,
                          table *rows) {
    for (size_t item = 0; item < result->items; item++) {
        for (size_t i = 0; i < result->condition_count; i++) {
            const mushra_condition *condition = &result->conditions[i];
            if (condition->by_item[item].listeners == 0)
                continue;
            table_word(rows, answers_name(answers, LABEL_ITEM, item));
            add_mean(rows, condition->name, condition->by_item[item], decimals);
        }
    }
}

static void show_conditions(const mushra_result *result, pinna_report *draft) {
    page_heading(draft, "Conditions");
    mushra_plot_overall(result, draft);

    table rows = table_begin("Condition|Mean|95% low|95% high|Listeners");
    for (size_t i = 0; i < result->condition_count; i++)
        add_mean(&rows, result->conditions[i].name, result->conditions[i].overall, 1);
    page_table(draft, PAGE_BOTH, &rows);
}

static void show_pairs(const mushra_result *result, pinna_report *draft) {
    page_heading(draft, "Differences");
    page_paragraph(draft, PAGE_BOTH,
                   "Paired t tests of the listeners' means. A pair differs if its p is under 0.05 "
                   "after Holm's correction.");

    table rows = table_begin("A|B|A less B|" SUMMARY_TEST_HEADINGS);
    for (size_t i = 0; i < result->pair_count; i++) {
        const mushra_pair *pair = &result->pairs[i];
        table_word(&rows, pair->first->name);
        table_word(&rows, pair->second->name);
        table_number(&rows, pair->difference.score.value, 1);
        summary_add_test(&rows, pair->test, pair->holm_p);
    }
    page_table(draft, PAGE_BOTH, &rows);
}

static void show_items(const answer_set *answers, const mushra_result *result,
                       pinna_report *draft) {
    page_heading(draft, "Items");
    mushra_plot_items(answers, result, draft);

    table rows = table_begin("Item|Condition|Mean|95% low|95% high|Listeners");
    add_item_rows(answers, result, 1, &rows);
    page_table(draft, PAGE_BOTH, &rows);
}

/* The rows over all items come first, and name no item. */
static void write_csv(const answer_set *answers, const mushra_result *result, pinna_report *draft) {
    table rows = table_begin("item|condition|mean|low|high|listeners");
    for (size_t i = 0; i < result->condition_count; i++) {
        table_word(&rows, "");
        add_mean(&rows, result->conditions[i].name, result->conditions[i].overall, SCORE_DECIMALS);
    }
    add_item_rows(answers, result, SCORE_DECIMALS, &rows);
    page_csv(draft, &rows);
}

void mushra_report(const answer_set *answers, const mushra_result *result, pinna_report *draft) {
    summary_begin(answers, "MUSHRA test", result->listeners, draft);
    set_conditions(answers, result, draft);
    set_comparisons(result, draft);
    write_csv(answers, result, draft);

    add_verdict(answers, result, draft);
    add_headlines(result, draft);
    summary_add_listeners(answers, result->listeners, draft);

    if (result->listeners > 0)
        show_conditions(result, draft);
    if (result->listeners > 1 && result->pair_count > 0)
        show_pairs(result, draft);
    if (result->listeners > 0 && result->items > 1)
        show_items(answers, result, draft);
    summary_end(answers, draft);
}
