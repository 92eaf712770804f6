#include "formats/tables/csv.h"

#include "formats/file/text_file.h"
#include "formats/tables/csv_rows.h"

/* In a column that was not asked for, a number with one of these still counts as a number. */
static const csv_unit LENGTHS[] = {{"cm", 1}, {"mm", 0.1}, {"m", 100}, {"in", 2.54}, {NULL, 0}};

typedef struct table_reader {
    csv_header header;
    csv_row row;
    char decimal_mark;                 /* of the numbers so far; 0 until one has any */
    csv_other *others[CSV_KEPT_CELLS]; /* for each cell; NULL if it was asked for */
    arena *pool;
    diag *log;
} table_reader;

/* `heading_scale` is that of the heading's unit, which a unit in the cell overrides. */
static bool read_number(table_reader *self, const csv_column *column, double heading_scale,
                        const char *cell, double *value) {
    if (column->need == CSV_OR_BLANK && csv_is_blank(cell)) {
        *value = NAN;
        return true;
    }

    csv_quantity found;
    if (!csv_parse_quantity(cell, column->units, &found))
        return FAIL_INPUT(self->log, "line %zu: %.*s is \"%s\", which is not a number",
                          self->row.line, CSV_NAME_OF(column), cell);
    *value = found.value * (found.unit ? found.unit->scale : heading_scale);

    if (!found.decimal_mark)
        return true;
    if (self->decimal_mark && found.decimal_mark != self->decimal_mark)
        return FAIL_INPUT(self->log,
                          "line %zu: %.*s is \"%s\", but earlier numbers have '%c' as their "
                          "decimal mark; save it without thousands separators",
                          self->row.line, CSV_NAME_OF(column), cell, self->decimal_mark);
    self->decimal_mark = found.decimal_mark;
    return true;
}

static bool read_text(table_reader *self, const csv_column *column, const char *cell,
                      const char **out) {
    if (!*cell && column->need == CSV_REQUIRED)
        return FAIL_INPUT(self->log, "line %zu has no %.*s", self->row.line, CSV_NAME_OF(column));

    *out = arena_copy_text(self->pool, cell);
    if (!*out)
        return FAIL_MEMORY(self->log);
    return true;
}

/* Reads one wanted column of the current row. */
static bool read_column(table_reader *self, size_t index, double *values, const char **text_cell) {
    const csv_column *column = &self->header.columns[index];
    size_t position = self->header.places[index];
    const char *cell = position < self->row.count ? self->row.cells[position] : "";

    if (!column->units)
        return read_text(self, column, cell, text_cell);

    bool stays_zero = position == CSV_ABSENT && column->need == CSV_OR_ZERO;
    if (stays_zero)
        return true;
    return read_number(self, column, self->header.scales[index], cell, &values[index]);
}

static void look_for_other_numbers(table_reader *self) {
    for (size_t i = 0; i < self->row.count; i++) {
        csv_other *other = self->others[i];
        csv_quantity found;
        if (other && !other->has_number)
            other->has_number = csv_parse_quantity(self->row.cells[i], LENGTHS, &found);
    }
}

static bool read_values(table_reader *self, double *values, const char **text_cell) {
    const csv_header *header = &self->header;
    if (self->row.count > header->row.count) {
        const char *advice = "";
        if (header->separator == ',')
            advice = "; decimal commas need quotes, or semicolons between the cells";
        return FAIL_INPUT(self->log, "line %zu has %zu cells in a table of %zu columns%s",
                          self->row.line, self->row.count, header->row.count, advice);
    }

    for (size_t i = 0; i < header->count; i++)
        if (!read_column(self, i, values, text_cell))
            return false;
    look_for_other_numbers(self);
    return true;
}

static bool list_others(table_reader *self, csv_table *out) {
    const csv_header *header = &self->header;
    out->others = ARENA_NEW(self->pool, csv_other, header->row.count);
    if (!out->others)
        return FAIL_MEMORY(self->log);

    for (size_t cell = 0; cell < header->row.count; cell++) {
        const char *heading = header->row.cells[cell];
        if (!*heading || csv_is_asked_for(header, cell))
            continue;

        csv_other *other = &out->others[out->other_count];
        out->other_count++;
        self->others[cell] = other;
        other->heading = arena_copy_text(self->pool, heading);
        if (!other->heading)
            return FAIL_MEMORY(self->log);
    }
    return true;
}

static bool add_row(table_reader *self, csv_table *out) {
    size_t columns = self->header.count;
    size_t row = out->rows;
    out->values = arena_grow(self->pool, out->values, row, columns * sizeof(double));
    out->texts = arena_grow(self->pool, out->texts, row, sizeof(char *));
    out->lines = arena_grow(self->pool, out->lines, row, sizeof(size_t));
    if (self->pool->failed)
        return FAIL_MEMORY(self->log);

    out->rows++;
    out->lines[row] = self->row.line;
    return read_values(self, out->values + row * columns, &out->texts[row]);
}

static bool read_table(table_reader *self, const char *utf8, bool may_be_bare, csv_table *out) {
    csv_header *header = &self->header;
    if (!csv_find_header(header, utf8, may_be_bare, self->log))
        return false;
    if (!list_others(self, out))
        return false;

    while (csv_next_row(&header->body, header->separator, &self->row))
        if (csv_kind_of_row(header, &self->row) == CSV_ROW_VALUES && !add_row(self, out))
            return false;

    if (out->rows == 0)
        return FAIL_INPUT(self->log, "there are no rows under the header on line %zu",
                          header->row.line);
    return true;
}

bool csv_parse(const char *utf8, const csv_column *columns, size_t count, bool may_be_bare,
               arena *pool, csv_table *out, diag *log) {
    *out = (csv_table){0};

    /* The reader holds two rows of cells, which is too much for a stack. */
    arena scratch = {0};
    table_reader *self = ARENA_NEW(&scratch, table_reader, 1);
    if (!self)
        return FAIL_MEMORY(log);
    self->header.columns = columns;
    self->header.count = count;
    self->pool = pool;
    self->log = log;

    bool is_read = read_table(self, utf8, may_be_bare, out);
    arena_free(&scratch);
    return is_read;
}

bool csv_read(const char *path, const csv_column *columns, size_t count, arena *pool,
              csv_table *out, diag *log) {
    *out = (csv_table){0};

    arena scratch = {0};
    const char *utf8 = text_file_read(path, &scratch, log);
    bool is_read = false;
    if (utf8)
        is_read = csv_parse(utf8, columns, count, false, pool, out, log);
    arena_free(&scratch);
    return is_read;
}

bool csv_has_columns(const char *utf8, const csv_column *columns, size_t count) {
    arena scratch = {0};
    csv_header *header = ARENA_NEW(&scratch, csv_header, 1);
    if (!header)
        return false;
    header->columns = columns;
    header->count = count;

    diag quiet = {0};
    bool is_found = csv_find_header(header, utf8, false, &quiet);
    arena_free(&scratch);
    return is_found;
}
