/* A SAQI test's figures and tables. */
#include "tools/listen/saqi.h"

#include "tools/listen/saqi_plots.h"
#include "tools/listen/summary.h"
#include "tools/statistics/bootstrap.h"

enum { DECIMALS = 4 };

static const label *condition_label(const answer_set *answers, size_t condition) {
    return &answers->labels[LABEL_CONDITION].rows[condition];
}

static void set_ratings(const answer_set *answers, const saqi_result *result, pinna_report *draft) {
    json_t *list = json_array();
    for (size_t i = 0; i < result->quality_count; i++) {
        const saqi_quality *quality = &result->qualities[i];
        for (size_t condition = 0; condition < result->condition_count; condition++) {
            const saqi_rating *rating = &quality->ratings[condition];
            if (rating->listeners == 0)
                continue;

            json_t *object = json_object();
            const char *name = answers_name(answers, LABEL_CONDITION, condition);
            report_set(draft, object, "quality", report_string(quality->name));
            report_set(draft, object, "condition", report_string(name));
            summary_set_estimate(draft, object, "median", rating->median, DECIMALS);
            report_set(draft, object, "differs", json_boolean(rating->differs));
            summary_set_count(draft, object, "listeners", rating->listeners);
            report_append(draft, list, object);
        }
    }
    report_set(draft, draft->figures, "ratings", list);
}

static json_t *factors_to_json(const saqi_result *result, const label *condition,
                               pinna_report *draft) {
    json_t *list = json_array();
    for (size_t i = 0; i < result->factor_count; i++) {
        json_t *object = json_object();
        const char *level = factor_level(result->factors[i], condition);
        report_set(draft, object, "name", report_string(result->factors[i]->name));
        report_set(draft, object, "level", report_string_or_null(level));
        report_append(draft, list, object);
    }
    return list;
}

static void set_sums(const answer_set *answers, const saqi_result *result, pinna_report *draft) {
    summary_set_count(draft, draft->figures, "differing", result->differing);

    json_t *qualities = json_array();
    for (size_t i = 0; i < result->quality_count; i++) {
        const saqi_quality *quality = &result->qualities[i];
        json_t *object = json_object();
        report_set(draft, object, "name", report_string(quality->name));
        report_set(draft, object, "in_degrees", json_boolean(quality->is_in_degrees));
        summary_set_count(draft, object, "differing", quality->differing);
        report_append(draft, qualities, object);
    }
    report_set(draft, draft->figures, "qualities", qualities);

    json_t *conditions = json_array();
    for (size_t i = 0; i < result->condition_count; i++) {
        const label *condition = condition_label(answers, i);
        json_t *object = json_object();
        report_set(draft, object, "name", report_string(condition->name));
        summary_set_count(draft, object, "differing", result->differing_by_condition[i]);
        report_set(draft, object, "factors", factors_to_json(result, condition, draft));
        report_append(draft, conditions, object);
    }
    report_set(draft, draft->figures, "conditions", conditions);
}

/* Each pair of qualities once, in the JSON and for the terminal's table. */
static void list_correlations(const saqi_result *result, pinna_report *draft, table *rows) {
    json_t *list = json_array();
    size_t count = result->quality_count;
    for (size_t first = 0; first < count; first++) {
        for (size_t second = first + 1; second < count; second++) {
            saqi_correlation found = result->correlations[first * count + second];
            json_t *object = json_object();
            report_set(draft, object, "a", report_string(result->qualities[first].name));
            report_set(draft, object, "b", report_string(result->qualities[second].name));
            report_set(draft, object, "r", report_real(found.r, DECIMALS));
            summary_set_count(draft, object, "pairs", found.pairs);
            report_append(draft, list, object);

            table_word(rows, result->qualities[first].name);
            table_word(rows, result->qualities[second].name);
            table_number(rows, found.r, 2);
        }
    }
    report_set(draft, draft->figures, "correlations", list);
}

/* A heading is written bare, so a factor's name keeps only what is safe there. */
static void add_factor_heading(text *headings, const char *name) {
    text_add(headings, "|");
    size_t start = headings->length;
    text_add_printable(headings, name, 0);
    for (size_t at = start; at < headings->length; at++)
        if (strchr("|,;\"=+-@ ", headings->data[at]))
            headings->data[at] = '_';
}

static table begin_csv(const saqi_result *result, pinna_report *draft) {
    text headings = {0};
    text_add(&headings, "quality|condition|median|low|high|differs|listeners");
    for (size_t i = 0; i < result->factor_count; i++)
        add_factor_heading(&headings, result->factors[i]->name);

    if (headings.failed)
        draft->failed = true;
    table rows = table_begin(headings.failed ? "" : headings.data);
    text_free(&headings);
    return rows;
}

static void write_csv(const answer_set *answers, const saqi_result *result, pinna_report *draft) {
    table rows = begin_csv(result, draft);
    for (size_t i = 0; i < result->quality_count; i++) {
        for (size_t index = 0; index < result->condition_count; index++) {
            const saqi_rating *rating = &result->qualities[i].ratings[index];
            const label *condition = condition_label(answers, index);
            if (rating->listeners == 0)
                continue;

            table_word(&rows, result->qualities[i].name);
            table_word(&rows, condition->name);
            summary_add_estimate(&rows, rating->median, DECIMALS);
            table_number(&rows, rating->differs, 0);
            table_number(&rows, (double)rating->listeners, 0);
            for (size_t column = 0; column < result->factor_count; column++)
                table_word(&rows, factor_level(result->factors[column], condition));
        }
    }
    page_csv(draft, &rows);
}

static void add_verdict(const saqi_result *result, pinna_report *draft) {
    const saqi_quality *most = &result->qualities[0];
    for (size_t i = 1; i < result->quality_count; i++)
        if (result->qualities[i].differing > most->differing)
            most = &result->qualities[i];

    char where[CSV_CELL_BYTES + 48] = "";
    if (result->quality_count > 1)
        text_format(where, sizeof where, ", %zu of them in %s", most->differing, most->name);

    if (result->listeners == 1)
        page_verdict(draft, PAGE_BOTH, TONE_CAUTION,
                     "One listener's ratings have no intervals, so none is shown to differ.");
    else if (result->differing == 0)
        page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL,
                     "No rating is shown to differ from the reference.");
    else
        page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL,
                     "%zu of %zu rating%s differ%s from the reference%s.", result->differing,
                     result->rated, plural(result->rated), result->differing == 1 ? "s" : "",
                     where);
}

static void add_headlines(const saqi_result *result, pinna_report *draft) {
    char rated[32];
    text_format(rated, sizeof rated, "of %zu", result->rated);
    page_headline(draft, (headline){.label = "Ratings that differ",
                                    .value = (double)result->differing,
                                    .note = rated});
    page_headline(draft, (headline){.label = "Listeners", .value = (double)result->listeners});
    page_headline(draft, (headline){.label = "Qualities", .value = (double)result->quality_count});
    page_headline(draft,
                  (headline){.label = "Conditions", .value = (double)result->condition_count});
}

/* The page has these in its grid. */
static void print_sums(const answer_set *answers, const saqi_result *result, pinna_report *draft) {
    table qualities = table_begin("Quality|Conditions that differ");
    for (size_t i = 0; i < result->quality_count; i++) {
        table_word(&qualities, result->qualities[i].name);
        table_number(&qualities, (double)result->qualities[i].differing, 0);
    }
    page_table(draft, PAGE_TERMINAL, &qualities);

    table conditions = table_begin("Condition|Qualities that differ");
    for (size_t i = 0; i < result->condition_count; i++) {
        table_word(&conditions, answers_name(answers, LABEL_CONDITION, i));
        table_number(&conditions, (double)result->differing_by_condition[i], 0);
    }
    page_table(draft, PAGE_TERMINAL, &conditions);
}

/* Such as "darker", or "yes" for a quality whose ends have no names. */
static const char *difference_word(const saqi_quality *quality, const saqi_rating *rating) {
    if (!rating->differs)
        return "";
    if (!quality->lower_end)
        return "yes";
    return rating->median.high < 0 ? quality->lower_end : quality->upper_end;
}

static void show_ratings(const answer_set *answers, const saqi_result *result,
                         pinna_report *draft) {
    page_heading(draft, "Ratings");
    page_paragraph(draft, PAGE_BOTH,
                   "Medians, with 95%% BCa intervals from %d resamples. A rating differs if its "
                   "interval leaves out 0, as about 1 in 20 may by chance.",
                   BOOTSTRAP_RESAMPLES);

    table rows = table_begin("Quality|Condition|Median|95% low|95% high|Differs");
    for (size_t i = 0; i < result->quality_count; i++) {
        const saqi_quality *quality = &result->qualities[i];
        saqi_plot_quality(answers, result, quality, draft);

        for (size_t condition = 0; condition < result->condition_count; condition++) {
            const saqi_rating *rating = &quality->ratings[condition];
            if (rating->listeners == 0)
                continue;
            table_word(&rows, quality->name);
            table_word(&rows, answers_name(answers, LABEL_CONDITION, condition));
            summary_add_estimate(&rows, rating->median, quality->is_in_degrees ? 1 : 2);
            table_word(&rows, difference_word(quality, rating));
        }
    }
    page_table(draft, PAGE_TERMINAL, &rows);
}

static void show_correlations(const answer_set *answers, const saqi_result *result,
                              pinna_report *draft) {
    table rows = table_begin("Quality|With|Pearson's r");
    list_correlations(result, draft, &rows);
    if (result->quality_count < 2) {
        table_free(&rows);
        return;
    }

    page_heading(draft, "Correlations");
    page_table(draft, PAGE_TERMINAL, &rows);
    saqi_plot_correlations(answers, result, draft);
}

void saqi_report(const answer_set *answers, const saqi_result *result, pinna_report *draft) {
    summary_begin(answers, "SAQI test", result->listeners, draft);
    summary_set_count(draft, draft->figures, "resamples", BOOTSTRAP_RESAMPLES);
    summary_set_count(draft, draft->figures, "seed", ANALYSIS_SEED);
    set_ratings(answers, result, draft);
    set_sums(answers, result, draft);
    write_csv(answers, result, draft);

    add_verdict(result, draft);
    add_headlines(result, draft);
    summary_add_listeners(answers, result->listeners, draft);

    saqi_plot_grid(answers, result, draft);
    print_sums(answers, result, draft);
    show_ratings(answers, result, draft);
    show_correlations(answers, result, draft);
    summary_end(answers, draft);
}
