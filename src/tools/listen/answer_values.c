#include "tools/listen/answer_values.h"

#include "base/numeric.h"
#include "tools/listen/row.h"

/* A value that was converted or summed may pass its limit by this part of it. */
#define RELATIVE_ROUNDING 1e-5

static const char DEGREE_SIGN[] = "\xC2\xB0";

/* A spreadsheet writes TRUE and FALSE in its own language. */
static const char *const YES_WORDS[] = {"yes",  "y",    "true",      "t",    "real", "ja",  "oui",
                                        "wahr", "vrai", "verdadero", "vero", "waar", "sant"};
static const char *const NO_WORDS[] = {"no",      "n",      "false", "f",      "simulated",
                                       "virtual", "nein",   "non",   "falsch", "faux",
                                       "falso",   "onwaar", "falskt"};

typedef struct value_range {
    double low;
    double high;
} value_range;

/* Whether a SAQI rating is typed in degrees, and not set on the slider from -1 to 1. The row's unit
 * says so, or else the quality's name. */
static bool is_in_degrees(const csv_header *header, const csv_row *row) {
    const char *unit = row_further_cell(header, row, "unit");
    if (unit[0] != '\0')
        return text_contains(unit, "deg") || text_contains(unit, DEGREE_SIGN);

    static const char *const signs[] = {"direction", "elevation", "azimuth", "degrees", "(deg)"};
    const char *quality = row_cell(header, row, LABEL_ITEM);
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_contains(quality, signs[i]))
            return true;
    return text_ends_with(quality, "_deg");
}

static value_range range_of(const design *test, size_t value, bool is_rated_in_degrees) {
    if (test->kind == DESIGN_MUSHRA)
        return (value_range){.low = 0, .high = 100};
    if (is_rated_in_degrees)
        return (value_range){.low = -180, .high = 180};
    if (test->kind == DESIGN_SAQI)
        return (value_range){.low = -1, .high = 1};
    if (value == VALUE_AZIMUTH || value == VALUE_HEARD_AZIMUTH)
        return (value_range){.low = -360, .high = 360};
    return (value_range){.low = -90, .high = 90};
}

static bool is_among(const char *cell, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (text_same(cell, words[i]))
            return true;
    return false;
}

/* One cell that is not blank. */
typedef struct value_cell {
    const char *content;
    const csv_column *column;
    double heading_scale;
} value_cell;

static bool read_yes_or_no(value_cell cell, double *number, char complaint[COMPLAINT_BYTES]) {
    if (is_among(cell.content, YES_WORDS, COUNT_OF(YES_WORDS)))
        *number = 1;
    else if (is_among(cell.content, NO_WORDS, COUNT_OF(NO_WORDS)))
        *number = 0;
    else
        *number = row_number(cell.content);

    if (*number == 0 || *number == 1)
        return true;
    text_format(complaint, COMPLAINT_BYTES, "%.*s is \"%s\", which is neither 1 (yes) nor 0 (no)",
                CSV_NAME_OF(cell.column), cell.content);
    return false;
}

static bool read_number(value_cell cell, value_range range, double *number,
                        char complaint[COMPLAINT_BYTES]) {
    csv_quantity found;
    if (!csv_parse_quantity(cell.content, cell.column->units, &found)) {
        text_format(complaint, COMPLAINT_BYTES, "%.*s is \"%s\", which is not a number",
                    CSV_NAME_OF(cell.column), cell.content);
        return false;
    }

    double value = found.value * (found.unit ? found.unit->scale : cell.heading_scale);
    double slack = RELATIVE_ROUNDING * range.high;
    if (value < range.low - slack || value > range.high + slack) {
        text_format(complaint, COMPLAINT_BYTES, "%.*s is %g, which is outside %g to %g",
                    CSV_NAME_OF(cell.column), value, range.low, range.high);
        return false;
    }

    *number = fmin(fmax(value, range.low), range.high);
    return true;
}

answer_values answer_values_read(const design *test, const csv_header *header, const csv_row *row) {
    answer_values self = {.is_valid = true, .fault = PROBLEM_IMPOSSIBLE};
    bool is_rated_in_degrees = test->kind == DESIGN_SAQI && is_in_degrees(header, row);
    if (is_rated_in_degrees)
        self.numbers[VALUE_IS_IN_DEGREES] = 1;

    for (size_t value = 0; value < test->value_count && self.is_valid; value++) {
        size_t column = COLUMN_FIRST_VALUE + value;
        value_cell cell = {.content = row_cell(header, row, column),
                           .column = &test->columns[column],
                           .heading_scale = header->scales[column]};
        double *number = &self.numbers[value];

        if (csv_is_blank(cell.content)) {
            text_format(self.complaint, COMPLAINT_BYTES, "%.*s is missing",
                        CSV_NAME_OF(cell.column));
            self.fault = PROBLEM_MISSING;
            self.is_valid = false;
        } else if (test->kind == DESIGN_PLAUSIBILITY) {
            self.is_valid = read_yes_or_no(cell, number, self.complaint);
        } else {
            value_range range = range_of(test, value, is_rated_in_degrees);
            self.is_valid = read_number(cell, range, number, self.complaint);
        }
    }
    return self;
}
