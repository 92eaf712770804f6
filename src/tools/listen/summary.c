#include "tools/listen/summary.h"

#include "base/numeric.h"

enum { FILES_NAMED = 3, TEST_DECIMALS = 4 };

/* People read no p value more finely than this. */
#define LEAST_SHOWN_P 0.001

static void set_exclusions(const answer_set *answers, pinna_report *draft) {
    json_t *names = json_array();
    json_t *details = json_array();
    for (size_t i = 0; i < answers->exclusion_count; i++) {
        const exclusion *left_out = &answers->exclusions[i];
        const char *name = answers_name(answers, LABEL_LISTENER, left_out->listener);
        report_append(draft, names, report_string(name));

        json_t *object = json_object();
        report_set(draft, object, "listener", report_string(name));
        report_set(draft, object, "reason", report_string(left_out->reason));
        report_append(draft, details, object);
    }
    report_set(draft, draft->figures, "excluded", names);
    report_set(draft, draft->figures, "exclusions", details);
}

static void set_problems(const problem_list *problems, pinna_report *draft) {
    json_t *list = json_array();
    for (size_t i = 0; i < problems->kept; i++) {
        const problem *found = &problems->rows[i];
        json_t *object = json_object();
        report_set(draft, object, "kind", json_string(problem_kind_name(found->kind)));
        report_set(draft, object, "file", report_string(found->at.file));
        summary_set_count(draft, object, "line", found->at.line);
        report_set(draft, object, "message", report_string(found->message));
        report_append(draft, list, object);
    }
    summary_set_count(draft, draft->figures, "problem_count", problems->count);
    report_set(draft, draft->figures, "problems", list);
}

static void add_subject(const answer_set *answers, pinna_report *draft) {
    text files = {0};
    for (size_t i = 0; i < MIN(answers->path_count, FILES_NAMED); i++)
        text_add(&files, "%s%s", i > 0 ? ", " : "", answers->paths[i]);
    if (answers->path_count > FILES_NAMED)
        text_add(&files, " and %zu more", answers->path_count - FILES_NAMED);

    if (files.failed)
        draft->failed = true;
    else
        page_subject(draft, files.data);
    text_free(&files);
}

void summary_begin(const answer_set *answers, const char *title, size_t listeners,
                   pinna_report *draft) {
    page_begin(draft, title);
    add_subject(answers, draft);

    report_set(draft, draft->figures, "design", json_string(answers->design->name));
    summary_set_count(draft, draft->figures, "listeners", listeners);
    set_exclusions(answers, draft);
}

void summary_add_listeners(const answer_set *answers, size_t listeners, pinna_report *draft) {
    for (size_t i = 0; i < answers->exclusion_count; i++) {
        const exclusion *left_out = &answers->exclusions[i];
        const label *listener = &answers->labels[LABEL_LISTENER].rows[left_out->listener];
        char where[PAGE_SENTENCE_BYTES];
        text_format(where, sizeof where, "%s, from line %zu", listener->first.file,
                    listener->first.line);
        page_finding(draft, PAGE_BOTH, TONE_NEUTRAL, where, "Listener %s %s, and is left out.",
                     listener->name, left_out->reason);
    }

    if (listeners == 1)
        page_finding(draft, PAGE_BOTH, TONE_NEUTRAL, NULL,
                     "One listener counts, so the figures hold for that person alone.");

    size_t problems = answers->problems.count;
    if (problems > 0)
        page_finding(draft, PAGE_BOTH, TONE_CAUTION, NULL,
                     "The answers have %zu problem%s, which the warnings name.", problems,
                     plural(problems));
}

/* The first ones are among the warnings. */
static void list_further_problems(const problem_list *problems, pinna_report *draft) {
    page_heading(draft, "Further problems");
    for (size_t i = PROBLEMS_WARNED; i < problems->kept; i++) {
        const problem *found = &problems->rows[i];
        char where[PAGE_SENTENCE_BYTES];
        text_format(where, sizeof where, "%s, line %zu", found->at.file, found->at.line);
        page_finding(draft, PAGE_HTML, TONE_CAUTION, where, "%s", found->message);
    }
}

void summary_end(const answer_set *answers, pinna_report *draft) {
    const problem_list *problems = &answers->problems;
    set_problems(problems, draft);

    if (problems->count > PROBLEMS_WARNED) {
        list_further_problems(problems, draft);
        size_t further = problems->count - PROBLEMS_WARNED;
        diag_warn(answers->log,
                  "the answers have %zu more problem%s; the JSON and the report list up to %d",
                  further, plural(further), PROBLEMS_KEPT);
    }
    page_end(draft, answers->log->warnings);
}

void summary_add_empty_verdict(const answer_set *answers, pinna_report *draft) {
    diag_warn(answers->log, "every listener is left out, so there is no result");
    page_verdict(draft, PAGE_BOTH, TONE_BAD, "Every listener is left out, so there is no result.");
}

void summary_set_count(pinna_report *draft, json_t *object, const char *key, size_t count) {
    report_set(draft, object, key, json_integer((json_int_t)count));
}

void summary_set_estimate(pinna_report *draft, json_t *object, const char *key, estimate figure,
                          int decimals) {
    report_set(draft, object, key, report_real(figure.value, decimals));
    report_set(draft, object, "low", report_real(figure.low, decimals));
    report_set(draft, object, "high", report_real(figure.high, decimals));
}

void summary_set_p(pinna_report *draft, json_t *object, const char *key, double p) {
    report_set(draft, object, key, isfinite(p) ? json_real(p) : json_null());
}

void summary_set_test(pinna_report *draft, json_t *object, t_test test, double holm_p) {
    report_set(draft, object, "t", report_real(test.t, TEST_DECIMALS));
    summary_set_count(draft, object, "df", (size_t)test.freedom);
    summary_set_p(draft, object, "p", test.p);
    summary_set_p(draft, object, "p_holm", holm_p);
    report_set(draft, object, "differs", json_boolean(holm_p < SIGNIFICANCE_LEVEL));
}

void summary_add_estimate(table *rows, estimate figure, int decimals) {
    table_number(rows, figure.value, decimals);
    table_number(rows, figure.low, decimals);
    table_number(rows, figure.high, decimals);
}

void summary_add_p(table *rows, double p) {
    if (p < LEAST_SHOWN_P)
        table_word(rows, "<0.001");
    else
        table_number(rows, p, 3);
}

void summary_add_test(table *rows, t_test test, double holm_p) {
    table_number(rows, test.t, 2);
    table_number(rows, test.freedom, 0);
    summary_add_p(rows, test.p);
    summary_add_p(rows, holm_p);

    if (isnan(holm_p))
        table_word(rows, "no test");
    else
        table_word(rows, holm_p < SIGNIFICANCE_LEVEL ? "yes" : "no");
}

p_words summary_p_words(double p) {
    p_words words;
    if (p < LEAST_SHOWN_P)
        text_format(words.text, sizeof words.text, "p < 0.001");
    else
        text_format(words.text, sizeof words.text, "p = %.3f", p);
    return words;
}
