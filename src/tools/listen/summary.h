/* What the reports of all the designs share. */
#ifndef PINNA_TOOLS_LISTEN_SUMMARY_H
#define PINNA_TOOLS_LISTEN_SUMMARY_H

#include "report/page.h"
#include "tools/listen/answers.h"
#include "tools/statistics/sample.h"
#include "tools/statistics/t_test.h"

/* Begins the page, and sets the keys that every design has. `listeners` are those who count. */
void summary_begin(const answer_set *answers, const char *title, size_t listeners,
                   pinna_report *draft);

/* Follows the verdict and the headlines: who counts, who does not, and how much is amiss. */
void summary_add_listeners(const answer_set *answers, size_t listeners, pinna_report *draft);

/* Lists the problems, and ends the page. */
void summary_end(const answer_set *answers, pinna_report *draft);

/* The verdict of a test from which everyone is left out. */
void summary_add_empty_verdict(const answer_set *answers, pinna_report *draft);

void summary_set_count(pinna_report *draft, json_t *object, const char *key, size_t count);

/* Sets `key`, "low" and "high". */
void summary_set_estimate(pinna_report *draft, json_t *object, const char *key, estimate figure,
                          int decimals);

/* A p value keeps its digits, however small it is. */
void summary_set_p(pinna_report *draft, json_t *object, const char *key, double p);

/* Sets "t", "df", "p", "p_holm" and "differs". */
void summary_set_test(pinna_report *draft, json_t *object, t_test test, double holm_p);

/* Three cells: the value, and its interval's ends. */
void summary_add_estimate(table *rows, estimate figure, int decimals);

/* One cell, for people to read. */
void summary_add_p(table *rows, double p);

/* The cells under SUMMARY_TEST_HEADINGS. */
#define SUMMARY_TEST_HEADINGS "t|df|p|p (Holm)|Differs"
void summary_add_test(table *rows, t_test test, double holm_p);

enum { P_WORDS_BYTES = 16 };

/* As "p = 0.031" or "p < 0.001". */
typedef struct p_words {
    char text[P_WORDS_BYTES];
} p_words;

p_words summary_p_words(double p);

static inline interval summary_interval(estimate figure) {
    return (interval){.value = figure.value, .low = figure.low, .high = figure.high};
}

#endif
