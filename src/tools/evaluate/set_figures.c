#include "tools/evaluate/set_figures.h"

#include "tools/evaluate/intervals.h"

/* An array of the JSON is also a column of the CSV, under the same name. */
typedef struct band_column {
    const char *key;
    int decimals;
    double values[EVALUATE_BANDS];
} band_column;

/* The means and the deviation, and then both ends of each mean's interval. */
enum { BAND_COLUMNS = 3 * BAND_ERRORS + 1, HEADINGS_BYTES = 512 };

typedef enum estimate_part { PART_VALUE, PART_LOW, PART_HIGH, PARTS } estimate_part;

static const char *const KEYS[BAND_ERRORS][PARTS] = {
    [BAND_DISTORTION_DB] = {"distortion_db", "distortion_low_db", "distortion_high_db"},
    [BAND_ILD_DB] = {"ild_error_db", "ild_error_low_db", "ild_error_high_db"},
    [BAND_ILD_ABSOLUTE_DB] = {"ild_absolute_error_db", "ild_absolute_error_low_db",
                              "ild_absolute_error_high_db"},
    [BAND_ITD_ABSOLUTE_US] = {"itd_absolute_error_us", "itd_absolute_error_low_us",
                              "itd_absolute_error_high_us"}};

static band_column column_of(const mean_errors *mean, size_t error, estimate_part part) {
    band_column column = {.key = KEYS[error][part],
                          .decimals = error == BAND_ITD_ABSOLUTE_US ? 0 : 2};
    for (size_t band = 0; band < EVALUATE_BANDS; band++) {
        const estimate *figure = &mean->bands[error][band];
        const double parts[PARTS] = {
            [PART_VALUE] = figure->value, [PART_LOW] = figure->low, [PART_HIGH] = figure->high};
        column.values[band] = parts[part];
    }
    return column;
}

/* Scripts may read the CSV by position, so the order is fixed, and a new column goes last. */
static void list_columns(const mean_errors *mean, band_column columns[BAND_COLUMNS]) {
    band_column deviation = {.key = "distortion_deviation_db", .decimals = 2};
    for (size_t band = 0; band < EVALUATE_BANDS; band++)
        deviation.values[band] = mean->distortion_deviation_db[band];

    columns[0] = column_of(mean, BAND_DISTORTION_DB, PART_VALUE);
    columns[1] = deviation;
    columns[2] = column_of(mean, BAND_ILD_DB, PART_VALUE);
    columns[3] = column_of(mean, BAND_ILD_ABSOLUTE_DB, PART_VALUE);
    columns[4] = column_of(mean, BAND_ITD_ABSOLUTE_US, PART_VALUE);

    band_column *ends = columns + BAND_ERRORS + 1;
    for (size_t error = 0; error < BAND_ERRORS; error++) {
        ends[2 * error] = column_of(mean, error, PART_LOW);
        ends[2 * error + 1] = column_of(mean, error, PART_HIGH);
    }
}

static void set_errors(const mean_errors *mean, pinna_report *draft, json_t *object) {
    const estimate *thirds = &mean->third_octave_db;
    report_set(draft, object, "directions", json_integer((json_int_t)mean->directions));
    report_set(draft, object, "third_octave_error_db", report_real(thirds->value, 2));
    report_set(draft, object, "third_octave_error_low_db", report_real(thirds->low, 2));
    report_set(draft, object, "third_octave_error_high_db", report_real(thirds->high, 2));
    report_set(draft, object, "itd_error_us", report_real(mean->itd_us, 1));

    band_column columns[BAND_COLUMNS];
    list_columns(mean, columns);
    page_set_array(draft, object, "band_edges_hz", EVALUATE_EDGES_HZ, EVALUATE_BANDS + 1, 0);
    for (const band_column *column = columns; column < columns + BAND_COLUMNS; column++)
        page_set_array(draft, object, column->key, column->values, EVALUATE_BANDS,
                       column->decimals);
}

static json_t *set_as_json(const set_evaluation *result, pinna_report *draft) {
    mean_errors mean = mean_errors_of(result, 1);
    prediction_summary predicted = prediction_summary_of(&result->predicted);

    json_t *entry = json_object();
    report_set(draft, entry, "hrtf", report_string(result->name));
    set_errors(&mean, draft, entry);
    prediction_set_figures(&predicted, draft, entry);
    return entry;
}

static void write_csv(const mean_errors *mean, pinna_report *draft) {
    band_column columns[BAND_COLUMNS];
    list_columns(mean, columns);

    char headings[HEADINGS_BYTES];
    size_t used = text_format(headings, sizeof headings, "low_hz|high_hz");
    for (size_t i = 0; i < BAND_COLUMNS; i++)
        used += text_format(headings + used, sizeof headings - used, "|%s", columns[i].key);

    table csv = table_begin(headings);
    for (size_t band = 0; band < EVALUATE_BANDS; band++) {
        table_number(&csv, EVALUATE_EDGES_HZ[band], 0);
        table_number(&csv, EVALUATE_EDGES_HZ[band + 1], 0);
        for (size_t i = 0; i < BAND_COLUMNS; i++)
            table_number(&csv, columns[i].values[band], columns[i].decimals);
    }
    page_csv(draft, &csv);
}

void set_figures_write(const set_evaluation *results, size_t count,
                       const prediction_summary *predicted, pinna_report *draft) {
    mean_errors mean = mean_errors_of(results, count);
    set_errors(&mean, draft, draft->figures);
    prediction_set_figures(predicted, draft, draft->figures);
    prediction_set_intervals(predicted, draft, draft->figures);

    json_t *sets = json_array();
    for (size_t i = 0; i < count; i++)
        report_append(draft, sets, set_as_json(&results[i], draft));
    report_set(draft, draft->figures, "sets", sets);

    write_csv(&mean, draft);
}
