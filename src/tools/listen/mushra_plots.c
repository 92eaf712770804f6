#include "tools/listen/mushra_plots.h"

#include "tools/listen/summary.h"

/* With more items than this the plot by item is too long to read, and the table has them all. */
enum { MOST_PLOTTED_ITEMS = 40 };

static plot score_plot(const char *title) {
    return (plot){.title = title,
                  .note = "Means, with 95% t intervals over the listeners. The scale's bands of 20 "
                          "points are bad, poor, fair, good and excellent.",
                  .shape = PLOT_WIDE,
                  .x_label = "Score",
                  .y_label = "Condition",
                  .x_high = 100};
}

/* A row for each condition. `item` is NO_LABEL for the means over all items. */
static void plot_conditions(const mushra_result *result, size_t item, const plot *picture,
                            pinna_report *draft) {
    const char *names[MOST_CONDITIONS];
    interval scores[MOST_CONDITIONS];
    for (size_t i = 0; i < result->condition_count; i++) {
        const mushra_condition *condition = &result->conditions[i];
        mushra_mean mean = item == NO_LABEL ? condition->overall : condition->by_item[item];
        names[i] = condition->name;
        scores[i] = summary_interval(mean.score);
    }

    interval_set set = {
        .categories = names, .category_count = result->condition_count, .intervals = scores};
    page_intervals(draft, picture, &set);
}

/* For more conditions than there are colours. */
static void plot_items_apart(const answer_set *answers, const mushra_result *result,
                             pinna_report *draft) {
    for (size_t item = 0; item < result->items; item++) {
        plot picture = score_plot(answers_name(answers, LABEL_ITEM, item));
        picture.note = NULL;
        picture.shape = PLOT_USUAL;
        plot_conditions(result, item, &picture, draft);
    }
}

/* A row for each item and one for them all, with a colour for each condition. */
static void plot_items_together(const answer_set *answers, const mushra_result *result,
                                pinna_report *draft) {
    size_t count = result->condition_count;
    const char *items[MOST_PLOTTED_ITEMS + 1];
    for (size_t item = 0; item < result->items; item++)
        items[item] = answers_name(answers, LABEL_ITEM, item);
    items[result->items] = "All items";

    const char *names[PLOT_MOST_LINES];
    interval scores[(MOST_PLOTTED_ITEMS + 1) * PLOT_MOST_LINES];
    for (size_t i = 0; i < count; i++) {
        const mushra_condition *condition = &result->conditions[i];
        names[i] = condition->name;
        for (size_t item = 0; item < result->items; item++)
            scores[item * count + i] = summary_interval(condition->by_item[item].score);
        scores[result->items * count + i] = summary_interval(condition->overall.score);
    }

    plot picture = score_plot("Score for each item");
    picture.y_label = "Item";
    interval_set set = {.categories = items,
                        .category_count = result->items + 1,
                        .groups = names,
                        .group_count = count,
                        .intervals = scores};
    page_intervals(draft, &picture, &set);
}

void mushra_plot_overall(const mushra_result *result, pinna_report *draft) {
    plot picture = score_plot("Score over all items");
    plot_conditions(result, NO_LABEL, &picture, draft);
}

void mushra_plot_items(const answer_set *answers, const mushra_result *result,
                       pinna_report *draft) {
    if (result->items > MOST_PLOTTED_ITEMS)
        return;

    if (result->condition_count > PLOT_MOST_LINES)
        plot_items_apart(answers, result, draft);
    else
        plot_items_together(answers, result, draft);
}
