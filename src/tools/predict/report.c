#include "tools/predict/report.h"

#define CONFIDENCE 0.95
#define SOURCE "Baumgartner, Majdak and Laback (2014)"

enum { KEY_BYTES = 64, WORDS_BYTES = 256 };

static const char *const KEY_PREFIXES[HEARINGS] = {
    [HEARING_TESTED] = "", [HEARING_OWN_EARS] = "own_", [HEARING_NOTHING] = "chance_"};

static estimate without_interval(double value) {
    return (estimate){.value = value, .low = NAN, .high = NAN};
}

prediction_summary prediction_summary_of(const prediction *one) {
    prediction_summary summary = {.outcome = one->outcome,
                                  .listeners = one->outcome == PREDICTION_MADE ? 1 : 0,
                                  .top_hz = one->top_hz};
    for (size_t through = 0; through < HEARINGS; through++) {
        summary.quadrant_percent[through] = without_interval(one->quadrant_percent[through]);
        summary.polar_error_deg[through] = without_interval(one->polar_error_deg[through]);
    }
    return summary;
}

static void append(prediction_list *self, double **values, double value) {
    double *grown = arena_grow(&self->pool, *values, self->count, sizeof value);
    if (!grown)
        return;
    grown[self->count] = value;
    *values = grown;
}

void prediction_list_add(prediction_list *self, const prediction *one) {
    if (one->outcome != PREDICTION_MADE) {
        self->failure = one->outcome;
        return;
    }

    for (size_t through = 0; through < HEARINGS; through++) {
        append(self, &self->quadrant_percent[through], one->quadrant_percent[through]);
        append(self, &self->polar_error_deg[through], one->polar_error_deg[through]);
    }
    if (self->pool.failed)
        return;

    self->top_hz = self->count == 0 ? one->top_hz : fmin(self->top_hz, one->top_hz);
    self->count++;
}

prediction_summary prediction_list_summarise(prediction_list *self, pinna_report *draft) {
    prediction_summary summary = {.outcome = self->count > 0 ? PREDICTION_MADE : self->failure,
                                  .listeners = self->count,
                                  .top_hz = self->top_hz};
    for (size_t through = 0; through < HEARINGS; through++) {
        summary.quadrant_percent[through] =
            sample_mean_interval(self->quadrant_percent[through], self->count, CONFIDENCE);
        summary.polar_error_deg[through] =
            sample_mean_interval(self->polar_error_deg[through], self->count, CONFIDENCE);
    }

    if (self->pool.failed)
        draft->failed = true;
    arena_free(&self->pool);
    return summary;
}

static const char *reason_for_none(prediction_outcome outcome) {
    if (outcome == PREDICTION_LACKS_TEMPLATES)
        return "the listener's own ears must be measured every 30 degrees or closer, from the "
               "front "
               "over the head to the back, and a horizontal ring is not enough";
    return "the directions that are heard must go some 120 degrees round the ears' axis, and the "
           "horizon is not enough";
}

static void set_figure(pinna_report *draft, json_t *object, hearing through, const char *name,
                       double value) {
    char key[KEY_BYTES];
    text_format(key, sizeof key, "%s%s", KEY_PREFIXES[through], name);
    report_set(draft, object, key, report_real(value, 1));
}

void prediction_set_figures(const prediction_summary *self, pinna_report *draft, json_t *object) {
    char label[WORDS_BYTES] = "a model's, after " SOURCE "; not a listening test";
    if (self->outcome != PREDICTION_MADE)
        text_format(label, sizeof label, "none: %s", reason_for_none(self->outcome));
    report_set(draft, object, "prediction", report_string(label));

    for (size_t i = 0; i < HEARINGS; i++) {
        hearing through = (hearing)i;
        set_figure(draft, object, through, "quadrant_percent", self->quadrant_percent[i].value);
        set_figure(draft, object, through, "polar_error_deg", self->polar_error_deg[i].value);
    }
}

void prediction_set_intervals(const prediction_summary *self, pinna_report *draft, json_t *object) {
    const estimate *quadrant = &self->quadrant_percent[HEARING_TESTED];
    const estimate *polar = &self->polar_error_deg[HEARING_TESTED];
    set_figure(draft, object, HEARING_TESTED, "quadrant_low_percent", quadrant->low);
    set_figure(draft, object, HEARING_TESTED, "quadrant_high_percent", quadrant->high);
    set_figure(draft, object, HEARING_TESTED, "polar_error_low_deg", polar->low);
    set_figure(draft, object, HEARING_TESTED, "polar_error_high_deg", polar->high);
}

void prediction_clause(const prediction_summary *self, const char *ears, char *out, size_t size) {
    if (self->outcome != PREDICTION_MADE) {
        text_format(out, size, "; these directions allow no prediction of localisation");
        return;
    }
    text_format(out, size,
                "; for someone with %s, a model predicts %.0f%% of quadrant errors, against "
                "%.0f%% with their own",
                ears, self->quadrant_percent[HEARING_TESTED].value,
                self->quadrant_percent[HEARING_OWN_EARS].value);
}

static void show_headline(const char *label, const estimate figures[HEARINGS], const char *unit,
                          pinna_report *draft) {
    char note[WORDS_BYTES];
    text_format(note, sizeof note, "Own ears %.0f%s, guessing %.0f%s",
                figures[HEARING_OWN_EARS].value, unit, figures[HEARING_NOTHING].value, unit);
    headline item = {
        .label = label, .value = figures[HEARING_TESTED].value, .unit = unit, .note = note};
    page_headline(draft, item);
}

void prediction_show_headlines(const prediction_summary *self, pinna_report *draft) {
    if (self->outcome != PREDICTION_MADE)
        return;
    show_headline("Quadrant errors, by a model", self->quadrant_percent, "%", draft);
    show_headline("Polar error, by a model", self->polar_error_deg, "\xC2\xB0", draft);
}

static void add_estimate(table *cells, estimate figure, bool has_interval) {
    table_number(cells, figure.value, 1);
    if (has_interval)
        table_number(cells, figure.high - figure.value, 1);
}

void prediction_explain(const prediction_summary *self, pinna_report *draft, page_forms forms) {
    if (self->outcome != PREDICTION_MADE) {
        page_paragraph(draft, forms, "The model of a listener can predict nothing here: %s.",
                       reason_for_none(self->outcome));
        return;
    }
    page_paragraph(draft, forms,
                   "No person was tested. The model, after " SOURCE
                   ", keeps its head still and hears 0.7 to %.2g kHz from within 30 degrees of the "
                   "median plane. A quadrant error is an answer over 90 degrees round the ears' "
                   "axis from the source, and the polar error is the RMS of the others.",
                   self->top_hz / 1000);
}

static void show_table(const prediction_summary *self, const char *tested, pinna_report *draft,
                       page_forms forms) {
    const char *const names[HEARINGS] = {[HEARING_TESTED] = tested,
                                         [HEARING_OWN_EARS] = "Their own ears",
                                         [HEARING_NOTHING] = "Guessing"};
    bool has_intervals = self->listeners > 1;
    table cells = table_begin(
        has_intervals
            ? "A model's prediction|Quadrant errors (%)|\xC2\xB1|Polar error (deg)|\xC2\xB1"
            : "A model's prediction|Quadrant errors (%)|Polar error (deg)");
    for (size_t through = 0; through < HEARINGS; through++) {
        table_word(&cells, names[through]);
        add_estimate(&cells, self->quadrant_percent[through], has_intervals);
        add_estimate(&cells, self->polar_error_deg[through], has_intervals);
    }
    page_table(draft, forms, &cells);

    if (has_intervals)
        page_paragraph(draft, forms,
                       "These are means of %zu predictions, with their 95%% intervals.",
                       self->listeners);
}

void prediction_show(const prediction_summary *self, const char *tested, pinna_report *draft,
                     page_forms forms) {
    if (self->outcome == PREDICTION_MADE)
        show_table(self, tested, draft, forms);
    prediction_explain(self, draft, forms);
}
