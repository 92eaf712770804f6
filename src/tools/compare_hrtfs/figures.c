#include "tools/compare_hrtfs/figures.h"

#include "tools/predict/report.h"

enum { HEADINGS_BYTES = 256 };

static const struct {
    const char *key;
    int decimals;
} COLUMNS[DIRECTION_COLUMNS] = {[COLUMN_AZIMUTH] = {"azimuth_deg", 2},
                                [COLUMN_ELEVATION] = {"elevation_deg", 2},
                                [COLUMN_RMS] = {"rms_db", 2},
                                [COLUMN_DIRECTIONAL] = {"directional_rms_db", 2},
                                [COLUMN_ITD] = {"itd_difference_us", 1},
                                [COLUMN_ILD] = {"ild_difference_db", 2},
                                [COLUMN_A_ITD] = {"a_itd_us", 1},
                                [COLUMN_B_ITD] = {"b_itd_us", 1},
                                [COLUMN_A_ILD] = {"a_ild_db", 2},
                                [COLUMN_B_ILD] = {"b_ild_db", 2}};

double direction_column_value(const direction_difference *row, size_t column) {
    const double values[DIRECTION_COLUMNS] = {
        [COLUMN_AZIMUTH] = azimuth_deg_of(row->direction),
        [COLUMN_ELEVATION] = elevation_deg_of(row->direction),
        [COLUMN_RMS] = row->rms_db,
        [COLUMN_DIRECTIONAL] = row->directional_db,
        [COLUMN_ITD] = row->itd_us[SET_B] - row->itd_us[SET_A],
        [COLUMN_ILD] = row->ild_db[SET_B] - row->ild_db[SET_A],
        [COLUMN_A_ITD] = row->itd_us[SET_A],
        [COLUMN_B_ITD] = row->itd_us[SET_B],
        [COLUMN_A_ILD] = row->ild_db[SET_A],
        [COLUMN_B_ILD] = row->ild_db[SET_B]};
    return values[column];
}

static json_t *directions_as_json(const hrtf_difference *difference, pinna_report *draft) {
    json_t *object = json_object();
    for (size_t column = 0; column < DIRECTION_COLUMNS; column++) {
        json_t *values = json_array();
        for (size_t i = 0; i < difference->count; i++) {
            double value = direction_column_value(&difference->directions[i], column);
            report_append(draft, values, report_real(value, COLUMNS[column].decimals));
        }
        report_set(draft, object, COLUMNS[column].key, values);
    }
    return object;
}

void hrtf_pairs_write_csv(const hrtf_pair *pairs, size_t count, pinna_report *draft) {
    char headings[HEADINGS_BYTES];
    size_t used = text_format(headings, sizeof headings, "a|b");
    for (size_t column = 0; column < DIRECTION_COLUMNS; column++)
        used += text_format(headings + used, sizeof headings - used, "|%s", COLUMNS[column].key);

    table csv = table_begin(headings);
    for (const hrtf_pair *pair = pairs; pair < pairs + count; pair++) {
        for (size_t i = 0; i < pair->difference.count; i++) {
            table_word(&csv, pair->facts[SET_A].name);
            table_word(&csv, pair->facts[SET_B].name);
            for (size_t column = 0; column < DIRECTION_COLUMNS; column++)
                table_number(&csv, direction_column_value(&pair->difference.directions[i], column),
                             COLUMNS[column].decimals);
        }
    }
    page_csv(draft, &csv);
}

void hrtf_pair_set_figures(const hrtf_pair *pair, pinna_report *draft, json_t *object) {
    const hrtf_difference *difference = &pair->difference;
    report_set(draft, object, "a", report_string(pair->facts[SET_A].name));
    report_set(draft, object, "b", report_string(pair->facts[SET_B].name));
    report_set(draft, object, "directions", json_integer((json_int_t)difference->count));
    report_set(draft, object, "level_db", report_real(difference->level_db, 2));
    report_set(draft, object, "rms_db", report_real(difference->rms_db, 3));
    report_set(draft, object, "directional_rms_db", report_real(difference->directional_db, 3));
    report_set(draft, object, "itd_us", report_real(difference->itd_us, 1));
    report_set(draft, object, "ild_db", report_real(difference->ild_db, 2));

    prediction_summary predicted = prediction_summary_of(&pair->predicted);
    prediction_set_figures(&predicted, draft, object);

    double bands_hz[SURVEY_BANDS];
    double mean_db[SURVEY_BANDS];
    for (size_t band = 0; band < difference->bands; band++) {
        bands_hz[band] = survey_band_hz(band);
        mean_db[band] = (difference->mean_db[0][band] + difference->mean_db[1][band]) / 2;
    }
    page_set_array(draft, object, "bands_hz", bands_hz, difference->bands, 1);
    page_set_array(draft, object, "difference_db", mean_db, difference->bands, 2);
    report_set(draft, object, "by_direction", directions_as_json(difference, draft));
}
