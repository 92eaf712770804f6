/* A prediction as every report shows it: always labelled as a model's. */
#ifndef PINNA_TOOLS_PREDICT_REPORT_H
#define PINNA_TOOLS_PREDICT_REPORT_H

#include "report/page.h"
#include "tools/predict/prediction.h"
#include "tools/statistics/sample.h"

/* The mean of the predictions that were made, among any number. Each is taken for one listener's,
 * so the 95% intervals need two. */
typedef struct prediction_summary {
    prediction_outcome outcome; /* PREDICTION_MADE if any was */
    size_t listeners;
    double top_hz; /* the lowest of theirs */
    estimate quadrant_percent[HEARINGS];
    estimate polar_error_deg[HEARINGS];
} prediction_summary;

prediction_summary prediction_summary_of(const prediction *one);

/* A zeroed one is empty and ready. */
typedef struct prediction_list {
    arena pool;
    size_t count; /* of those that were made */
    double *quadrant_percent[HEARINGS];
    double *polar_error_deg[HEARINGS];
    double top_hz;
    prediction_outcome failure; /* of the last that was not */
} prediction_list;

void prediction_list_add(prediction_list *self, const prediction *one);

/* Frees the list. If memory has run out, the draft fails. */
prediction_summary prediction_list_summarise(prediction_list *self, pinna_report *draft);

void prediction_set_figures(const prediction_summary *self, pinna_report *draft, json_t *object);

/* The intervals of what is tested. They are null with one listener. */
void prediction_set_intervals(const prediction_summary *self, pinna_report *draft, json_t *object);

/* For a verdict. It starts with a semicolon, so as to follow a clause on what was measured. `ears`
 * is such as "A's ears". */
void prediction_clause(const prediction_summary *self, const char *ears, char *out, size_t size);

void prediction_show_headlines(const prediction_summary *self, pinna_report *draft);

/* The table and what it means, or why there is none. `tested` names what is heard. */
void prediction_show(const prediction_summary *self, const char *tested, pinna_report *draft,
                     page_forms forms);

/* What the figures mean, for a report that has a table of its own. */
void prediction_explain(const prediction_summary *self, pinna_report *draft, page_forms forms);

/* Maps of the answers on the median plane, if a prediction was made. */
void prediction_plot(const prediction *self, const char *tested, pinna_report *draft);

#endif
