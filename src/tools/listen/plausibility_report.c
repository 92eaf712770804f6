/* A plausibility test's verdict, tables and plots. */
#include "tools/listen/plausibility.h"

#include "base/numeric.h"
#include "tools/listen/plausibility_figures.h"
#include "tools/listen/summary.h"

/* In a plot a group is 1 wide. Its listeners are spread to the left of its mean. */
#define SPREAD_START (-0.32)
#define SPREAD_WIDTH 0.36
#define MEAN_OFFSET 0.22
#define BOX_HALF_WIDTH 0.08

/* A box is drawn as its outline, a gap, the line of the mean, and a gap. */
enum { BOX_POINTS = 9 };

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

    const char *few = has_enough_trials(result, group) ? "" : ", from too few trials";
    if (!is_tested(group))
        page_verdict(draft, PAGE_BOTH, TONE_CAUTION,
                     "Plausibility cannot be tested without listeners who differ: %s.", figures);
    else if (group->is_plausible)
        page_verdict(draft, PAGE_BOTH, few[0] ? TONE_CAUTION : TONE_GOOD,
                     "The simulation is plausible: %s%s.", figures, few);
    else
        page_verdict(draft, PAGE_BOTH, few[0] ? TONE_CAUTION : TONE_BAD,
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
        text_format(comparison, sizeof comparison, "; their difference %s (%s)",
                    p < SIGNIFICANCE_LEVEL ? "is significant" : "may be chance",
                    summary_p_words(p).text);

    report_tone tone = TONE_CAUTION;
    if (!has_few_trials && plausible == result->group_count)
        tone = TONE_GOOD;
    if (!has_few_trials && plausible == 0)
        tone = TONE_BAD;
    page_verdict(draft, PAGE_BOTH, tone,
                 "The simulation is plausible in %zu of the %zu groups%s%s.", plausible,
                 result->group_count, has_few_trials ? ", from too few trials" : "", comparison);
}

static void add_verdict(const plausibility_result *result, pinna_report *draft) {
    if (result->everyone.listeners == 0)
        summary_add_empty_verdict(draft);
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

        char title[CSV_CELL_BYTES + 16];
        char correct[32];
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

/* The points of a plot. */
typedef struct point_list {
    size_t count;
    double *x;
    double *y;
} point_list;

static point_list new_points(size_t room, arena *pool) {
    return (point_list){.x = ARENA_NEW(pool, double, room), .y = ARENA_NEW(pool, double, room)};
}

static void add_point(point_list *self, double x, double y) {
    self->x[self->count] = x;
    self->y[self->count] = y;
    self->count++;
}

static void add_box(point_list *self, double centre, estimate mean) {
    double left = centre - BOX_HALF_WIDTH;
    double right = centre + BOX_HALF_WIDTH;
    add_point(self, left, mean.low);
    add_point(self, right, mean.low);
    add_point(self, right, mean.high);
    add_point(self, left, mean.high);
    add_point(self, left, mean.low);
    add_point(self, NAN, NAN);
    add_point(self, left, mean.value);
    add_point(self, right, mean.value);
    add_point(self, NAN, NAN);
}

static void add_listener_dots(const plausibility_result *result, size_t group,
                              detection_figure figure, point_list *dots) {
    size_t placed = 0;
    for (size_t i = 0; i < result->everyone.listeners; i++) {
        const plausibility_listener *listener = &result->listeners[i];
        if (listener->group != group)
            continue;

        double progress = ((double)placed + 0.5) / (double)result->groups[group].listeners;
        double x = (double)group + SPREAD_START + SPREAD_WIDTH * progress;
        add_point(dots, x, listener->figures[figure]);
        placed++;
    }
}

/* A dot for each listener, beside a box for their group's mean and its interval. */
static void plot_figure(const plausibility_result *result, detection_figure figure, plot picture,
                        arena *pool, pinna_report *draft) {
    point_list dots = new_points(result->everyone.listeners, pool);
    point_list boxes = new_points(result->group_count * BOX_POINTS, pool);
    if (pool->failed)
        return;

    const char *names[MOST_CONDITIONS];
    for (size_t i = 0; i < result->group_count; i++) {
        names[i] = result->groups[i].name;
        add_listener_dots(result, i, figure, &dots);
        add_box(&boxes, (double)i + MEAN_OFFSET, result->groups[i].means[figure]);
    }

    picture.x_kind = AXIS_CATEGORY;
    picture.x_names = names;
    picture.x_name_count = result->group_count;
    plot_add_line(&picture, "A listener", dots.x, dots.y, dots.count)->is_scattered = true;
    plot_add_line(&picture, "Mean, with its 90% interval", boxes.x, boxes.y, boxes.count);
    page_plot(draft, PAGE_HTML, &picture);
}

static void show_plots(const plausibility_result *result, arena *pool, pinna_report *draft) {
    plot sensitivity = {.title = "Sensitivity",
                        .note =
                            "0 is guessing. In a forced choice, 0.5 is 64% correct and 1 is 76%.",
                        .y_label = "d'",
                        .y_low = -0.5,
                        .y_high = 1};
    plot_add_mark(&sensitivity,
                  (plot_mark){.kind = MARK_Y_LINE, .label = "55% correct", .y = PLAUSIBLE_D_PRIME});
    plot_figure(result, DETECTION_D_PRIME, sensitivity, pool, draft);

    plot bias = {.title = "Bias",
                 .note = "Under 0 dB, a listener whose d' is positive leans to \"real\".",
                 .y_label = "\xCE\xB2 (dB)",
                 .y_low = -1,
                 .y_high = 1};
    plot_figure(result, DETECTION_BETA_DB, bias, pool, draft);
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

    add_verdict(result, draft);
    add_headlines(result, draft);
    summary_add_listeners(answers, listeners, draft);

    if (listeners > 0) {
        page_heading(draft, "Sensitivity and bias");
        show_plots(result, answers->pool, draft);
        show_groups(result, draft);
        if (result->pair_count > 0)
            show_pairs(result, draft);
        show_listeners(result, draft);
    }
    summary_end(answers, draft);
}
