#include "formats/tables/csv_rows.h"

#include "base/numeric.h"

static const char *const NO_BREAK_SPACES[] = {"\xC2\xA0", "\xE2\x80\xAF"};

/* DOS programs end a text with this character. */
enum { END_OF_TEXT = 0x1A };

bool csv_is_blank(const char *cell) {
    static const char *const words[] = {"", "-", "?", "NA", "N/A", "NaN", "null", "none"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_same(cell, words[i]))
            return true;
    return false;
}

/* False, changing nothing, if the text has no such ending. */
static bool cut_ending(char *whole, const char *ending) {
    if (!text_ends_with(whole, ending))
        return false;
    whole[strlen(whole) - strlen(ending)] = '\0';
    return true;
}

bool csv_parse_quantity(const char *cell, const csv_unit *units, csv_quantity *out) {
    *out = (csv_quantity){0};
    if (csv_number(cell, &out->value, &out->decimal_mark))
        return true;

    for (const csv_unit *unit = units; unit->name; unit++) {
        char number[CSV_CELL_BYTES];
        text_format(number, sizeof number, "%s", cell);
        if (!cut_ending(number, unit->name))
            continue;
        for (size_t i = 0; i < COUNT_OF(NO_BREAK_SPACES); i++)
            cut_ending(number, NO_BREAK_SPACES[i]);

        if (csv_number(text_trim(number), &out->value, &out->decimal_mark)) {
            out->unit = unit;
            return true;
        }
    }
    return false;
}

/* A spreadsheet's errors, such as #DIV/0! and #N/A, are cells gone wrong and not comments. */
static bool is_comment(const char *first_cell) {
    if (first_cell[0] != '#')
        return false;
    return first_cell[1] == '\0' || strpbrk(first_cell, " abcdefghijklmnopqrstuvwxyz");
}

static bool repeats_header(const csv_header *header, const csv_row *row) {
    if (row->count != header->row.count)
        return false;

    for (size_t i = 0; i < row->count; i++)
        if (!text_same(row->cells[i], header->row.cells[i]))
            return false;
    return true;
}

csv_row_kind csv_kind_of_row(const csv_header *header, const csv_row *row) {
    if (row->count == 0 || row->cells[0][0] == END_OF_TEXT)
        return CSV_ROW_EMPTY;
    if (repeats_header(header, row))
        return CSV_ROW_HEADER;
    if (row->is_marked || is_comment(row->cells[0]))
        return CSV_ROW_COMMENT;
    return CSV_ROW_VALUES;
}

bool csv_is_asked_for(const csv_header *header, size_t cell) {
    for (size_t i = 0; i < header->count; i++)
        if (header->places[i] == cell)
            return true;
    return false;
}
