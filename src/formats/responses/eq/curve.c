#include "formats/responses/eq/curve.h"

#include <stdlib.h>

#include "base/numeric.h"

#define DEEPEST_CUT_DB (-200.0)
#define LOWEST_HZ 0.01 /* 0 Hz is raised to it, since a curve runs over log frequency */

/* A curve that ends below this is in kHz, or has thousands separators that were read as decimals.
 */
#define LOWEST_END_HZ 50.0

typedef enum point_value { POINT_HZ, POINT_DB, POINT_VALUES } point_value;

static const csv_unit HERTZ[] = {{"Hz", 1}, {"kHz", 1000}, {NULL, 0}};
static const csv_unit DECIBELS[] = {{"dB", 1}, {NULL, 0}};

const csv_column EQ_FREQUENCY_COLUMN = {.name = "frequency|freq|hz|f", .units = HERTZ};

static double *point_at(const eq_points *points, size_t index) {
    return points->values + index * POINT_VALUES;
}

static int by_frequency(const void *a, const void *b) {
    double first_hz = ((const double *)a)[POINT_HZ];
    double second_hz = ((const double *)b)[POINT_HZ];
    if (first_hz < second_hz)
        return -1;
    return first_hz > second_hz ? 1 : 0;
}

static bool check_point(const eq_points *points, size_t index, diag *log) {
    double hz = point_at(points, index)[POINT_HZ];
    double gain_db = point_at(points, index)[POINT_DB];
    size_t line = points->lines ? points->lines[index] : points->line;

    if (hz < 0 || hz > EQ_HIGHEST_HZ || gain_db > EQ_LARGEST_BOOST_DB || gain_db < DEEPEST_CUT_DB)
        return FAIL_INPUT(log,
                          "line %zu: %g dB at %g Hz is no equaliser's gain; the curve must be "
                          "the correction, of at most %g dB, and not a measured level",
                          line, gain_db, hz, EQ_LARGEST_BOOST_DB);
    return true;
}

/* The points are sorted. */
static bool check_repeats(const eq_points *points, diag *log) {
    for (size_t i = 1; i < points->count; i++) {
        const double *previous = point_at(points, i - 1);
        const double *point = point_at(points, i);
        if (point[POINT_HZ] == previous[POINT_HZ] && point[POINT_DB] != previous[POINT_DB])
            return FAIL_INPUT(log, "it gives two levels for %g Hz", point[POINT_HZ]);
    }
    return true;
}

bool eq_points_sort(const eq_points *points, diag *log) {
    double highest_hz = 0;
    for (size_t i = 0; i < points->count; i++) {
        double *point = point_at(points, i);
        point[POINT_HZ] = fmax(point[POINT_HZ], LOWEST_HZ);
        highest_hz = fmax(highest_hz, point[POINT_HZ]);
    }
    if (points->count > 1 && highest_hz < LOWEST_END_HZ)
        return FAIL_INPUT(
            log, "its highest frequency is %g Hz; give them in Hz, with no thousands separators",
            highest_hz);

    qsort(points->values, points->count, POINT_VALUES * sizeof(double), by_frequency);
    return check_repeats(points, log);
}

bool eq_add_curve(eq_recipe *recipe, unsigned ears, const eq_points *points, diag *log) {
    if (recipe->curve_count == EQ_MOST_CURVES)
        return FAIL_INPUT(log, "line %zu: the limit is %d curves", points->line, EQ_MOST_CURVES);

    for (size_t i = 0; i < points->count; i++)
        if (!check_point(points, i, log))
            return false;
    if (!eq_points_sort(points, log))
        return false;

    recipe->curves[recipe->curve_count] =
        (eq_curve){.ears = ears, .count = points->count, .points = points->values};
    recipe->curve_count++;
    return true;
}

/* AutoEq's result holds its working beside the correction. */
static bool is_from_autoeq(const char *heading) {
    static const char *const names[] = {
        "raw",           "smoothed",      "error",         "error_smoothed",
        "parametric_eq", "fixed_band_eq", "equalized_raw", "equalized_smoothed",
        "target"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_same(heading, names[i]))
            return true;
    return false;
}

static bool check_other_columns(const csv_table *table, diag *log) {
    for (size_t i = 0; i < table->other_count; i++) {
        const csv_other *column = &table->others[i];
        if (text_same(column->heading, "Q"))
            return FAIL_INPUT(log,
                              "it has a column Q, so its rows are filters and no curve; export "
                              "them as text for Equalizer APO");
        if (column->has_number && !is_from_autoeq(column->heading))
            diag_warn(log, "its column \"%s\" is not applied; both ears get the one curve of gains",
                      column->heading);
    }
    return true;
}

bool eq_table_parse(eq_recipe *recipe, const char *utf8, arena *pool, diag *log) {
    const csv_column columns[POINT_VALUES] = {
        [POINT_HZ] = EQ_FREQUENCY_COLUMN,
        [POINT_DB] = {.name = EQ_CORRECTION_NAMES "|db", .units = DECIBELS}};
    csv_table table;
    if (!csv_parse(utf8, columns, POINT_VALUES, true, pool, &table, log))
        return false;
    if (!check_other_columns(&table, log))
        return false;

    eq_points points = {.values = table.values, .count = table.rows, .lines = table.lines};
    return eq_add_curve(recipe, EQ_BOTH, &points, log);
}
