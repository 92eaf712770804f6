/* These exports are not CSV, so their headings cannot be relied on to find the columns:
 *
 *   - REW puts its headings in a comment, which starts with '*'. It writes '?' for a missing level,
 *     and may have a comma and a space between numbers that have decimal commas.
 *   - AudioTools has three headings over two columns, and notes after the last row.
 *   - squig.link and FRD files may have nothing but numbers.
 *
 * So a row is any line that starts with two numbers. Text may come before and after the rows, and
 * is an error between them. */
#include "formats/responses/eq/level_rows.h"

#include <math.h>
#include <string.h>

#include "formats/file/text_file.h"
#include "formats/tables/csv_cells.h"

enum { MOST_CELLS = 3 }; /* frequency, level and phase */

typedef struct row_reader {
    csv_row row;
    double *values;
    size_t *lines;
    size_t count;
    bool has_phase;
    double hz_per_unit;
    char decimal_mark; /* of the numbers so far; 0 until one has any */
    size_t text_line;  /* the first line of text since the rows began; 0 if there is none */
    arena *pool;
    diag *log;
} row_reader;

/* A comma comes last, since it may be the decimal mark. One before a space is blanked out. */
static char choose_separator(char *line) {
    if (strchr(line, ';'))
        return ';';

    for (char *comma = strchr(line, ','); comma; comma = strchr(comma + 1, ','))
        if (comma[1] == ' ' || comma[1] == '\t')
            *comma = ' ';
    return strpbrk(line, " \t") ? ' ' : ',';
}

static bool is_missing(const char *cell) {
    return strcmp(cell, "?") == 0 || text_same(cell, "NaN");
}

/* False unless the row starts with two numbers. */
static bool scan_row(const csv_row *row, double point[2], char marks[2]) {
    if (row->count < 2 || !csv_number(row->cells[0], &point[0], &marks[0]))
        return false;
    if (!is_missing(row->cells[1]))
        return csv_number(row->cells[1], &point[1], &marks[1]);

    point[1] = NAN;
    return true;
}

static bool check_row(row_reader *self, const char marks[2]) {
    size_t line = self->row.line;
    if (self->text_line > 0)
        return FAIL_INPUT(self->log, "line %zu is no frequency and level", self->text_line);
    if (self->row.count > MOST_CELLS)
        return FAIL_INPUT(self->log,
                          "line %zu has %zu cells, and no heading says which is the level; head "
                          "two of them \"frequency\" and \"raw\". Decimal commas need semicolons "
                          "or tabs between the cells",
                          line, self->row.count);

    for (size_t i = 0; i < 2; i++) {
        if (marks[i] && self->decimal_mark && marks[i] != self->decimal_mark)
            return FAIL_INPUT(self->log,
                              "line %zu has \"%s\", but earlier numbers have '%c' as their decimal "
                              "mark; save it without thousands separators",
                              line, self->row.cells[i], self->decimal_mark);
        if (marks[i])
            self->decimal_mark = marks[i];
    }
    return true;
}

static bool add_row(row_reader *self, const double point[2]) {
    self->values = arena_grow(self->pool, self->values, self->count, 2 * sizeof(double));
    self->lines = arena_grow(self->pool, self->lines, self->count, sizeof(size_t));
    if (self->pool->failed)
        return FAIL_MEMORY(self->log);

    self->values[2 * self->count] = point[0] * self->hz_per_unit;
    self->values[2 * self->count + 1] = point[1];
    self->lines[self->count] = self->row.line;
    self->count++;
    self->has_phase = self->row.count == MOST_CELLS;
    return true;
}

/* Of the text above the rows, only the headings' units matter. */
static bool take_title(row_reader *self, const char *line, size_t number) {
    if (!text_contains(line, "freq"))
        return true;
    if (text_contains(line, "(ohm"))
        return FAIL_INPUT(self->log, "line %zu: it is an impedance in ohms, and no level in dB",
                          number);

    bool is_in_khz = text_contains(line, "(kHz)") || text_contains(line, "[kHz]");
    self->hz_per_unit = is_in_khz ? 1000 : 1;
    return true;
}

static bool take_line(row_reader *self, char *line, size_t number) {
    bool is_comment = line[0] == '*' || line[0] == '#' || line[0] == ';';
    char separator = choose_separator(line);
    csv_cursor cursor = {.at = line, .line = number};
    if (!csv_next_row(&cursor, separator, &self->row) || self->row.count == 0)
        return true;

    double point[2] = {0};
    char marks[2] = {0};
    if (!is_comment && scan_row(&self->row, point, marks))
        return check_row(self, marks) && add_row(self, point);

    if (self->count == 0)
        return take_title(self, line, number);
    if (!is_comment && self->text_line == 0)
        self->text_line = number;
    return true;
}

bool level_rows_parse(level_rows *out, const char *utf8, arena *pool, diag *log) {
    /* The reader holds a row of cells, which is too much for a stack. */
    row_reader *self = ARENA_NEW(pool, row_reader, 1);
    char *rest = arena_copy_text(pool, utf8);
    if (!self || !rest)
        return FAIL_MEMORY(log);
    self->hz_per_unit = 1;
    self->pool = pool;
    self->log = log;

    for (size_t number = 1; *rest; number++)
        if (!take_line(self, text_file_next_line(&rest), number))
            return false;
    if (self->count == 0)
        return FAIL_INPUT(log, "it has no rows of a frequency in Hz and a level in dB");

    *out =
        (level_rows){.points = {.values = self->values, .count = self->count, .lines = self->lines},
                     .has_phase = self->has_phase};
    return true;
}
