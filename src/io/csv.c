#include "io/csv.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "base/unicode.h"
#include "io/csv_cells.h"
#include "io/input_file.h"

enum { MOST_TITLE_ROWS = 200, ABSENT = CSV_KEPT_CELLS };

const csv_unit CSV_ANGLES[] = {{"deg", 1},        {"degrees", 1},        {"\xC2\xB0", 1},
                               {"rad", 180 / PI}, {"radians", 180 / PI}, {NULL, 0}};

/* For "%.*s": a column's first name. */
#define NAME_OF(column) (int)strcspn((column)->name, "|"), (column)->name

typedef struct reader {
    const csv_column *columns;
    size_t count;
    csv_cursor cursor;
    char separator, mark;
    csv_row row, header;
    size_t places[CSV_MOST_COLUMNS];
    double scales[CSV_MOST_COLUMNS];
    diag *log;
} reader;

static const char *read_text(const char *path, arena *pool, diag *log) {
    input_file file;
    char *utf8 = NULL;
    if (input_file_open(&file, pool, path, log) && input_file_make_seekable(&file, log) &&
        (file.size <= LIMIT_TABLE_BYTES ||
         FAIL_INPUT(log, "it is larger than the limit of %d bytes for a table",
                    LIMIT_TABLE_BYTES))) {
        size_t size = (size_t)file.size, used = 0;
        uint8_t *bytes = arena_alloc(pool, size, 1);
        utf8 = arena_alloc(pool, size + 1, UNICODE_GROWTH);
        if (!bytes || !utf8)
            (void)FAIL_MEMORY(log);
        else if (input_file_read_all(&file, 0, bytes, size, log))
            unicode_decode(&(unicode_decoder){0}, bytes, size, true, utf8, &used);
        arena_release(pool, bytes);
    }
    input_file_close(&file);
    if (log->status == PINNA_OK && utf8 && !strncmp(utf8, "PK\x03\x04", 4))
        diag_fail(log, PINNA_ERROR_INPUT, "it is a spreadsheet (.xlsx or .ods); save it as CSV");
    return log->status == PINNA_OK ? utf8 : NULL;
}

/* Case, and what stands between words, do not matter. */
static int fold(char c) {
    if (c == ' ' || c == '-')
        return '_';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Whether the heading names the column. If so, `unit` gets whatever else it says. */
static bool is_heading_of(const char *heading, const csv_column *column,
                          char unit[CSV_CELL_BYTES]) {
    heading += strspn(heading, "# ");
    for (const char *name = column->name; *name; name += *name == '|') {
        const char *at = heading;
        for (; *name && *name != '|' && fold(*at) == fold(*name); name++)
            at++;
        if ((!*name || *name == '|') && (!*at || strchr(" _([/", *at))) {
            at += strspn(at, " _([/");
            text_format(unit, CSV_CELL_BYTES, "%.*s", (int)strcspn(at, ")]"), at);
            return true;
        }
        name += strcspn(name, "|");
    }
    return false;
}

static bool is_header(const reader *self) {
    for (size_t c = 0; c < self->count; c++) {
        char unit[CSV_CELL_BYTES];
        bool found = self->columns[c].optional;
        for (size_t i = 0; i < self->row.count; i++)
            found |= is_heading_of(self->row.cells[i], &self->columns[c], unit);
        if (!found)
            return false;
    }
    return true;
}

static bool place_column(reader *self, size_t c) {
    const csv_column *column = &self->columns[c];
    const char *stranger = NULL;
    self->places[c] = ABSENT;
    for (size_t i = 0; i < self->header.count; i++) {
        char unit[CSV_CELL_BYTES];
        if (!is_heading_of(self->header.cells[i], column, unit))
            continue;
        const csv_unit *known = column->units;
        while (known->name && !text_same(known->name, unit))
            known++;
        if (*unit && !known->name) { /* "yaw rate" is another column, unless it is the only one */
            stranger = self->header.cells[i];
            continue;
        }
        if (self->places[c] != ABSENT)
            return FAIL_INPUT(self->log, "line %zu: there are two columns for %.*s",
                              self->header.line, NAME_OF(column));
        self->places[c] = i;
        self->scales[c] = *unit ? known->scale : 1;
    }
    if (self->places[c] == ABSENT && stranger)
        return FAIL_INPUT(
            self->log,
            "line %zu: the heading \"%s\" has no unit that is known for %.*s; convert "
            "its values to %s",
            self->header.line, stranger, NAME_OF(column), column->units->name);
    if (self->places[c] == ABSENT)
        diag_warn(self->log, "it has no column for %.*s, which is taken as 0", NAME_OF(column));
    return true;
}

static bool find_header(reader *self, const char *utf8) {
    for (const char *separator = ",;\t| "; (self->separator = *separator); separator++) {
        self->cursor = (csv_cursor){utf8, 1};
        for (int i = 0; i < MOST_TITLE_ROWS && csv_next_row(&self->cursor, *separator, &self->row);
             i++) {
            if (!is_header(self))
                continue;
            self->header = self->row;
            for (size_t c = 0; c < self->count; c++)
                if (!place_column(self, c))
                    return false;
            return true;
        }
    }
    char names[256] = "";
    for (size_t c = 0, used = 0; c < self->count && used < sizeof names; c++)
        used +=
            text_format(names + used, sizeof names - used, "%s%.*s%s", c ? ", " : "",
                        NAME_OF(&self->columns[c]), self->columns[c].optional ? " (optional)" : "");
    return FAIL_INPUT(self->log, "no line names the columns; it needs a header with %s", names);
}

static bool read_values(reader *self, double *values) {
    const csv_row *row = &self->row;
    if (row->count > self->header.count)
        return FAIL_INPUT(self->log, "line %zu has %zu cells under %zu headings%s", row->line,
                          row->count, self->header.count,
                          self->separator == ','
                              ? "; decimal commas need quotes, or semicolons between the cells"
                              : "");
    for (size_t c = 0; c < self->count; c++) {
        if (self->places[c] == ABSENT)
            continue;
        const char *cell = self->places[c] < row->count ? row->cells[self->places[c]] : "";
        char mark = 0;
        if (!csv_number(cell, &values[c], &mark))
            return FAIL_INPUT(self->log, "line %zu: %.*s is \"%s\", which is not a number",
                              row->line, NAME_OF(&self->columns[c]), cell);
        if (mark && self->mark && mark != self->mark)
            return FAIL_INPUT(self->log,
                              "line %zu: %.*s is \"%s\", but earlier numbers have '%c' as their "
                              "decimal mark; save it without thousands separators",
                              row->line, NAME_OF(&self->columns[c]), cell, self->mark);
        self->mark = (char)(mark ? mark : self->mark);
        values[c] *= self->scales[c];
    }
    return true;
}

/* A spreadsheet's errors, such as #DIV/0! and #N/A, are cells gone wrong and not comments. */
static bool is_comment(const char *first_cell) {
    return first_cell[0] == '#' &&
           (!first_cell[1] || strpbrk(first_cell, " abcdefghijklmnopqrstuvwxyz"));
}

static bool read_rows(reader *self, arena *pool, csv_table *out) {
    while (csv_next_row(&self->cursor, self->separator, &self->row)) {
        if (!self->row.count || self->row.is_marked || is_comment(self->row.cells[0]) ||
            self->row.cells[0][0] == '\x1A' || is_header(self))
            continue;
        out->values = arena_grow(pool, out->values, out->rows, self->count * sizeof(double));
        out->lines = arena_grow(pool, out->lines, out->rows, sizeof(size_t));
        if (!out->values || !out->lines)
            return FAIL_MEMORY(self->log);
        out->lines[out->rows] = self->row.line;
        if (!read_values(self, out->values + out->rows++ * self->count))
            return false;
    }
    return out->rows || FAIL_INPUT(self->log, "there are no rows under the header on line %zu",
                                   self->header.line);
}

bool csv_read(const char *path, const csv_column *columns, size_t count, arena *pool,
              csv_table *out, diag *log) {
    arena scratch = {0};
    reader *self = ARENA_NEW(&scratch, reader, 1);
    *out = (csv_table){0};
    if (!self)
        return FAIL_MEMORY(log);
    self->columns = columns;
    self->count = count;
    self->log = log;
    const char *utf8 = read_text(path, &scratch, log);
    bool read = utf8 && find_header(self, utf8) && read_rows(self, pool, out);
    arena_free(&scratch);
    return read;
}

bool csv_direction(double azimuth_deg, double elevation_deg, size_t line, vec3 *out, diag *log) {
    if (fabs(azimuth_deg) > 360.001 || fabs(elevation_deg) > 90.001)
        return FAIL_INPUT(log,
                          "line %zu: azimuth %g and elevation %g are no direction; the limits are "
                          "360 and 90 degrees",
                          line, azimuth_deg, elevation_deg);
    *out = direction_of((float)azimuth_deg, (float)elevation_deg);
    return true;
}
