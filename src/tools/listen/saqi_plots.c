#include "tools/listen/saqi_plots.h"

#include "tools/listen/summary.h"

/* In the grid, a shift of this many degrees has the colour of the slider's end. */
#define FULL_SHIFT_DEG 90.0

/* A heading of the grid, with its sum. */
static const char *name_with_sum(const char *name, size_t sum, arena *pool) {
    char heading[CSV_CELL_BYTES + 32];
    text_format(heading, sizeof heading, "%s (%zu)", name, sum);
    return arena_copy_text(pool, heading);
}

static double grid_value(const saqi_quality *quality, size_t condition) {
    const saqi_rating *rating = &quality->ratings[condition];
    if (!rating->differs)
        return NAN;
    return rating->median.value / (quality->is_in_degrees ? FULL_SHIFT_DEG : 1);
}

void saqi_plot_grid(const answer_set *answers, const saqi_result *result, pinna_report *draft) {
    arena *pool = answers->pool;
    const char *conditions[MOST_CONDITIONS];
    for (size_t i = 0; i < result->condition_count; i++)
        conditions[i] = name_with_sum(answers_name(answers, LABEL_CONDITION, i),
                                      result->differing_by_condition[i], pool);

    const char *qualities[MOST_QUALITIES];
    for (size_t i = 0; i < result->quality_count; i++)
        qualities[i] =
            name_with_sum(result->qualities[i].name, result->qualities[i].differing, pool);

    size_t cells = result->condition_count * result->quality_count;
    double *values = ARENA_NEW(pool, double, cells);
    if (pool->failed)
        return;
    for (size_t cell = 0; cell < cells; cell++) {
        const saqi_quality *quality = &result->qualities[cell % result->quality_count];
        values[cell] = grid_value(quality, cell / result->quality_count);
    }

    plot picture = {.title = "The ratings that differ",
                    .note = "A cell is blank if its interval includes 0. The numbers in brackets "
                            "count the others. Degrees are divided by 90.",
                    .shape = PLOT_WIDE,
                    .y_label = "Condition",
                    .x_names = qualities,
                    .x_name_count = result->quality_count,
                    .y_names = conditions,
                    .y_name_count = result->condition_count};
    heat_map map = {.columns = result->quality_count,
                    .rows = result->condition_count,
                    .values = values,
                    .scale = HEAT_DIVERGING,
                    .value_label = "Median",
                    .low = -1,
                    .high = 1};
    page_heat_table(draft, &picture, &map, 2);
}

void saqi_plot_quality(const answer_set *answers, const saqi_result *result,
                       const saqi_quality *quality, pinna_report *draft) {
    const char *conditions[MOST_CONDITIONS];
    interval medians[MOST_CONDITIONS];
    for (size_t i = 0; i < result->condition_count; i++) {
        conditions[i] = answers_name(answers, LABEL_CONDITION, i);
        medians[i] = summary_interval(quality->ratings[i].median);
    }

    char axis_label[96];
    const char *unit = quality->is_in_degrees ? "Degrees" : "Rating";
    if (quality->lower_end)
        text_format(axis_label, sizeof axis_label, "%s, from %s to %s", unit, quality->lower_end,
                    quality->upper_end);
    else
        text_format(axis_label, sizeof axis_label, "%s", unit);

    plot picture = {.title = quality->name, .x_label = axis_label, .y_label = "Condition"};
    if (!quality->is_in_degrees) {
        picture.x_low = -1;
        picture.x_high = 1;
    }
    plot_add_mark(&picture, (plot_mark){.kind = MARK_X_LINE, .x = 0});

    interval_set set = {
        .categories = conditions, .category_count = result->condition_count, .intervals = medians};
    page_intervals(draft, &picture, &set);
}

void saqi_plot_correlations(const answer_set *answers, const saqi_result *result,
                            pinna_report *draft) {
    size_t count = result->quality_count;
    size_t cells = count * count;
    double *values = ARENA_NEW(answers->pool, double, cells);
    if (!values)
        return;

    const char *names[MOST_QUALITIES];
    for (size_t row = 0; row < count; row++) {
        names[row] = result->qualities[row].name;
        for (size_t column = 0; column < count; column++) {
            size_t cell = row * count + column;
            values[cell] = row == column ? NAN : result->correlations[cell].r;
        }
    }

    plot picture = {.title = "Correlations between qualities",
                    .note = "Over all listeners and conditions.",
                    .shape = PLOT_WIDE,
                    .y_label = "Quality",
                    .x_names = names,
                    .x_name_count = count,
                    .y_names = names,
                    .y_name_count = count};
    heat_map map = {.columns = count,
                    .rows = count,
                    .values = values,
                    .scale = HEAT_DIVERGING,
                    .value_label = "Pearson's r",
                    .low = -1,
                    .high = 1};
    page_heat_table(draft, &picture, &map, 2);
}
