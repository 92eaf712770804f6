#include "tools/listen/row.h"

#include "base/numeric.h"
#include "tools/listen/labels.h"

const char *row_cell(const csv_header *header, const csv_row *row, size_t column) {
    size_t place = header->places[column];
    return place < row->count ? row->cells[place] : "";
}

const char *row_further_cell(const csv_header *header, const csv_row *row, const char *heading) {
    for (size_t cell = 0; cell < MIN(row->count, header->row.count); cell++)
        if (labels_are_same(header->row.cells[cell], heading))
            return row->cells[cell];
    return "";
}

const char *row_name(const csv_header *header, const csv_row *row, label_kind kind) {
    /* To keep a spreadsheet from running a text as a formula, writers put an apostrophe first. */
    const char *cell = row_cell(header, row, kind);
    bool is_guarded = cell[0] == '\'' && cell[1] != '\0' && strchr("=+-@", cell[1]);
    return is_guarded ? cell + 1 : cell;
}

double row_number(const char *cell) {
    double number = 0;
    char decimal_mark = 0;
    return csv_number(cell, &number, &decimal_mark) ? number : NAN;
}

static bool has_cell(const csv_row *row, const char *content) {
    for (size_t cell = 0; cell < row->count; cell++)
        if (text_same(row->cells[cell], content))
            return true;
    return false;
}

bool row_has_headings(const csv_header *header, const csv_row *row) {
    for (size_t column = 0; column < header->count; column++) {
        bool is_required = header->columns[column].need == CSV_REQUIRED;
        if (is_required && !has_cell(row, row_cell(header, &header->row, column)))
            return false;
    }
    return true;
}

bool row_is_summary(const csv_header *header, const csv_row *row) {
    static const char *const words[] = {"mean", "average", "median", "total", "sum"};
    const char *listener = row_cell(header, row, LABEL_LISTENER);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_same(listener, words[i]))
            return true;
    return false;
}
