/* A localisation test's figures, tables and plots. */
#include "tools/listen/pointing.h"

#include "base/numeric.h"
#include "tools/listen/summary.h"

enum { DECIMALS = 2, MOST_PLOTTED_CONDITIONS = 16 };

#define ERROR_HEADINGS "Trials|Angle|Lateral|Polar|Front-back (%)|Quadrant (%)"

static void set_errors(const pointing_errors *sums, pinna_report *draft, json_t *object) {
    localisation_errors errors = localisation_errors_of(&sums->tally);
    report_set(draft, object, "front_back_percent",
               report_real(errors.front_back_percent, DECIMALS));
    report_set(draft, object, "lateral_error_deg", report_real(errors.lateral_error_deg, DECIMALS));
    report_set(draft, object, "quadrant_percent", report_real(errors.quadrant_percent, DECIMALS));
    report_set(draft, object, "polar_error_deg", report_real(errors.polar_error_deg, DECIMALS));
    report_set(draft, object, "angle_error_deg",
               report_real(pointing_mean_angle_deg(sums), DECIMALS));

    summary_set_count(draft, object, "trials", sums->trials);
    summary_set_count(draft, object, "front_back_trials", (size_t)sums->tally.sided_weight);
    summary_set_count(draft, object, "quadrant_trials", (size_t)sums->tally.central_weight);
}

static void set_figures(const answer_set *answers, const pointing_result *result,
                        pinna_report *draft) {
    report_set(draft, draft->figures, "best", report_string(result->best->name));
    summary_set_p(draft, draft->figures, "best_p", result->best_p);

    json_t *conditions = json_array();
    for (size_t i = 0; i < result->condition_count; i++) {
        const pointing_condition *condition = &result->conditions[i];
        json_t *object = json_object();
        report_set(draft, object, "name", report_string(condition->name));
        set_errors(&condition->errors, draft, object);
        summary_set_count(draft, object, "listeners", condition->listeners);
        report_append(draft, conditions, object);
    }
    report_set(draft, draft->figures, "conditions", conditions);

    json_t *sessions = json_array();
    for (size_t i = 0; i < result->sessions.count; i++) {
        const session *sitting = &result->sessions.rows[i];
        const char *listener = answers_name(answers, LABEL_LISTENER, sitting->listener);
        json_t *object = json_object();
        report_set(draft, object, "listener", report_string(listener));
        report_set(draft, object, "condition",
                   report_string(result->conditions[sitting->condition].name));
        set_errors(&result->session_errors[i], draft, object);
        report_append(draft, sessions, object);
    }
    report_set(draft, draft->figures, "by_listener", sessions);
}

static void add_errors(table *rows, const char *condition, const pointing_errors *sums,
                       int decimals) {
    localisation_errors errors = localisation_errors_of(&sums->tally);
    table_word(rows, condition);
    table_number(rows, (double)sums->trials, 0);
    table_number(rows, pointing_mean_angle_deg(sums), decimals);
    table_number(rows, errors.lateral_error_deg, decimals);
    table_number(rows, errors.polar_error_deg, decimals);
    table_number(rows, errors.front_back_percent, decimals);
    table_number(rows, errors.quadrant_percent, decimals);
}

static void add_session_rows(const answer_set *answers, const pointing_result *result, int decimals,
                             table *rows) {
    for (size_t i = 0; i < result->sessions.count; i++) {
        const session *sitting = &result->sessions.rows[i];
        table_word(rows, answers_name(answers, LABEL_LISTENER, sitting->listener));
        add_errors(rows, result->conditions[sitting->condition].name, &result->session_errors[i],
                   decimals);
    }
}

/* The rows over all listeners come first, and name no listener. */
static void write_csv(const answer_set *answers, const pointing_result *result,
                      pinna_report *draft) {
    table rows = table_begin("listener|condition|trials|angle_error_deg|lateral_error_deg|"
                             "polar_error_deg|front_back_percent|quadrant_percent");
    for (size_t i = 0; i < result->condition_count; i++) {
        table_word(&rows, "");
        add_errors(&rows, result->conditions[i].name, &result->conditions[i].errors, DECIMALS);
    }
    add_session_rows(answers, result, DECIMALS, &rows);
    page_csv(draft, &rows);
}

static void add_verdict(const pointing_result *result, pinna_report *draft) {
    const pointing_condition *best = result->best;
    double angle_deg = pointing_mean_angle_deg(&best->errors);
    if (result->condition_count == 1) {
        page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL,
                     "With \"%s\" the answers are %.0f degrees off on average.", best->name,
                     angle_deg);
        return;
    }

    bool is_clear = result->best_p < SIGNIFICANCE_LEVEL;
    char judgement[64] = "its lead cannot be tested";
    if (!isnan(result->best_p))
        text_format(judgement, sizeof judgement, "its lead %s (%s)",
                    is_clear ? "is significant" : "may be chance",
                    summary_p_words(result->best_p).text);
    page_verdict(draft, PAGE_BOTH, is_clear ? TONE_GOOD : TONE_NEUTRAL,
                 "\"%s\" works best, with answers %.0f degrees off on average; %s.", best->name,
                 angle_deg, judgement);
}

static void add_headlines(const pointing_result *result, pinna_report *draft) {
    const char *best = result->best->name;
    localisation_errors errors = localisation_errors_of(&result->best->errors.tally);
    const headline figures[] = {
        {.label = "Front-back errors",
         .value = errors.front_back_percent,
         .unit = "%",
         .note = best},
        {.label = "Quadrant errors", .value = errors.quadrant_percent, .unit = "%", .note = best},
        {.label = "Lateral error", .value = errors.lateral_error_deg, .unit = "deg", .note = best},
        {.label = "Polar error", .value = errors.polar_error_deg, .unit = "deg", .note = best},
        {.label = "Listeners", .value = (double)result->listeners},
    };
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        page_headline(draft, figures[i]);
}

static void show_conditions(const pointing_result *result, pinna_report *draft) {
    page_heading(draft, "Conditions");
    table rows = table_begin("Condition|" ERROR_HEADINGS);
    for (size_t i = 0; i < result->condition_count; i++)
        add_errors(&rows, result->conditions[i].name, &result->conditions[i].errors, 1);
    page_table(draft, PAGE_BOTH, &rows);

    page_paragraph(draft, PAGE_BOTH,
                   "Angle is the mean error in degrees; the lateral and polar errors are RMS. "
                   "Polar and quadrant errors count targets within 30 degrees of the median plane. "
                   "With a stranger's ears, 10 to 30%% of front-back errors are usual.");
}

/* Targets across, and answers up. */
typedef struct scatter {
    size_t count;
    double *target_deg;
    double *heard_deg;
} scatter;

static scatter new_scatter(size_t room, arena *pool) {
    return (scatter){.target_deg = ARENA_NEW(pool, double, room),
                     .heard_deg = ARENA_NEW(pool, double, room)};
}

static void add_dot(scatter *self, double target_deg, double heard_deg) {
    self->target_deg[self->count] = target_deg;
    self->heard_deg[self->count] = heard_deg;
    self->count++;
}

/* `picture` has its note and its range. */
static void plot_scatter(const scatter *dots, const char *condition, const char *angle,
                         plot picture, pinna_report *draft) {
    if (dots->count == 0)
        return;

    char title[CSV_CELL_BYTES + 32];
    text_format(title, sizeof title, "%s: %s", condition, angle);
    picture.title = title;
    picture.shape = PLOT_SQUARE;
    picture.has_diagonal = true;
    picture.x_kind = AXIS_ELEVATION; /* for ticks that suit angles */
    picture.y_kind = AXIS_ELEVATION;
    picture.x_label = "Target";
    picture.y_label = "Heard";
    picture.y_low = picture.x_low;
    picture.y_high = picture.x_high;
    picture.y_is_fixed = true;

    plot_add_line(&picture, NULL, dots->target_deg, dots->heard_deg, dots->count)->is_scattered =
        true;
    page_plot(draft, PAGE_HTML, &picture);
}

static void plot_condition(const pointing_result *result, const pointing_condition *condition,
                           arena *pool, pinna_report *draft) {
    scatter lateral = new_scatter(condition->errors.trials, pool);
    scatter polar = new_scatter(condition->errors.trials, pool);
    if (pool->failed)
        return;

    for (size_t i = 0; i < result->sessions.count; i++) {
        const session *sitting = &result->sessions.rows[i];
        if (sitting->condition != condition->index)
            continue;

        for (size_t trial = 0; trial < sitting->count; trial++) {
            interaural_angles target = pointing_target(&sitting->trials[trial]);
            interaural_angles heard = pointing_heard(&sitting->trials[trial]);
            add_dot(&lateral, target.lateral_deg, heard.lateral_deg);
            if (localisation_is_central(target))
                add_dot(&polar, target.polar_deg, heard.polar_deg);
        }
    }

    plot_scatter(&lateral, condition->name, "lateral angle",
                 (plot){.note = "-90 is right, and 90 left.", .x_low = -90, .x_high = 90}, draft);
    plot_scatter(
        &polar, condition->name, "polar angle",
        (plot){.note = "0 is in front, 90 above, and 180 behind.", .x_low = -90, .x_high = 270},
        draft);
}

void pointing_report(const answer_set *answers, const pointing_result *result,
                     pinna_report *draft) {
    summary_begin(answers, "Localisation test", result->listeners, draft);
    set_figures(answers, result, draft);
    write_csv(answers, result, draft);

    add_verdict(result, draft);
    add_headlines(result, draft);
    summary_add_listeners(answers, result->listeners, draft);
    show_conditions(result, draft);

    if (result->condition_count <= MOST_PLOTTED_CONDITIONS) {
        page_heading(draft, "Answers against targets");
        for (size_t i = 0; i < result->condition_count; i++)
            plot_condition(result, &result->conditions[i], answers->pool, draft);
    }

    if (result->listeners > 1) {
        page_heading(draft, "Listeners");
        table rows = table_begin("Listener|Condition|" ERROR_HEADINGS);
        add_session_rows(answers, result, 1, &rows);
        page_table(draft, PAGE_BOTH, &rows);
    }
    summary_end(answers, draft);
}
