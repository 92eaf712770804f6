/* Nothing in a table says what its separator is, or how many title rows come first. So each
 * separator is tried on each early row, and the row that names the most wanted columns is the
 * header. A heading is one of a column's names, and then perhaps a unit: "Yaw (rad)". */
#include "formats/tables/csv_header.h"

enum { MOST_TITLE_ROWS = 200 };

/* One heading with a known unit outweighs any number of headings with unknown ones. */
enum { SCORE_OF_UNKNOWN_UNIT = 1, SCORE_OF_KNOWN_UNIT = CSV_MOST_COLUMNS };

/* What may stand between a name and its unit. */
static const char UNIT_OPENERS[] = " _([/";

/* From worst to best. */
typedef enum match_kind { MATCH_NONE, MATCH_UNKNOWN_UNIT, MATCH_WHOLE } match_kind;

typedef struct heading_match {
    match_kind kind;
    double scale; /* of the unit, in a whole match */
} heading_match;

/* Case, and what stands between words, do not matter. */
static int fold(char c) {
    if (c == ' ' || c == '-' || c == '.')
        return '_';
    if (c >= 'A' && c <= 'Z')
        return c - 'A' + 'a';
    return c;
}

static bool starts_with_name(const char *heading, const char *name, size_t name_bytes) {
    for (size_t i = 0; i < name_bytes; i++)
        if (fold(heading[i]) != fold(name[i]))
            return false;

    char next = heading[name_bytes];
    return next == '\0' || strchr(UNIT_OPENERS, next);
}

/* `rest` is what follows the name in a heading. `units` may be NULL. */
static heading_match match_unit(const char *rest, const csv_unit *units) {
    char unit[CSV_CELL_BYTES];
    size_t length = text_format(unit, sizeof unit, "%s", rest + strspn(rest, UNIT_OPENERS));
    if (length == 0)
        return (heading_match){.kind = MATCH_WHOLE, .scale = 1};
    if (strchr(")]", unit[length - 1]))
        unit[length - 1] = '\0';

    for (const csv_unit *known = units; known && known->name; known++)
        if (text_same(known->name, unit))
            return (heading_match){.kind = MATCH_WHOLE, .scale = known->scale};
    return (heading_match){.kind = MATCH_UNKNOWN_UNIT};
}

/* The best match of a heading with any of a column's names. */
static heading_match match_heading(const char *heading, const csv_column *column) {
    heading += strspn(heading, "# ");

    heading_match best = {.kind = MATCH_NONE};
    const char *name = column->name;
    while (*name && best.kind != MATCH_WHOLE) {
        size_t name_bytes = strcspn(name, "|");
        if (starts_with_name(heading, name, name_bytes))
            best = match_unit(heading + name_bytes, column->units);

        name += name_bytes;
        if (*name == '|')
            name++;
    }
    return best;
}

static match_kind best_match_in_row(const csv_row *row, const csv_column *column) {
    match_kind best = MATCH_NONE;
    for (size_t i = 0; i < row->count; i++) {
        match_kind kind = match_heading(row->cells[i], column).kind;
        if (kind > best)
            best = kind;
    }
    return best;
}

/* How well the current row serves as the header; 0 if not at all. */
static size_t score_row(const csv_header *self) {
    size_t score = 0;
    for (size_t i = 0; i < self->count; i++) {
        const csv_column *column = &self->columns[i];
        match_kind best = best_match_in_row(&self->row, column);
        if (best == MATCH_WHOLE)
            score += SCORE_OF_KNOWN_UNIT;
        else if (best == MATCH_UNKNOWN_UNIT)
            score += SCORE_OF_UNKNOWN_UNIT;
        else if (column->need == CSV_REQUIRED)
            return 0;
    }
    return score;
}

/* `odd_heading` has the column's name and an unknown unit, or is NULL. */
static bool judge_absent_column(const csv_column *column, const char *odd_heading, size_t line,
                                diag *log) {
    if (odd_heading && column->units)
        return FAIL_INPUT(log,
                          "line %zu: the heading \"%s\" has no unit that is known for %.*s; "
                          "convert its values to %s",
                          line, odd_heading, CSV_NAME_OF(column), column->units->name);
    if (column->need == CSV_REQUIRED)
        return FAIL_INPUT(log, "line %zu: no column is headed %.*s", line, CSV_NAME_OF(column));

    if (column->need == CSV_OR_ZERO)
        diag_warn(log, "it has no column for %.*s, which is taken as 0", CSV_NAME_OF(column));
    return true;
}

/* "yaw rate" beside "yaw" is another column. Alone, it is yaw in a unit that is not known. */
static bool place_column(csv_header *self, size_t index, diag *log) {
    const csv_column *column = &self->columns[index];
    const char *odd_heading = NULL;
    self->places[index] = CSV_ABSENT;

    for (size_t cell = 0; cell < self->row.count; cell++) {
        heading_match match = match_heading(self->row.cells[cell], column);
        if (match.kind == MATCH_UNKNOWN_UNIT)
            odd_heading = self->row.cells[cell];
        if (match.kind != MATCH_WHOLE)
            continue;

        if (self->places[index] != CSV_ABSENT)
            return FAIL_INPUT(log, "line %zu: there are two columns for %.*s", self->row.line,
                              CSV_NAME_OF(column));
        self->places[index] = cell;
        self->scales[index] = match.scale;
    }

    if (self->places[index] == CSV_ABSENT)
        return judge_absent_column(column, odd_heading, self->row.line, log);
    return true;
}

/* Reads the first row that is neither empty nor a comment, and starts the body there. */
static void read_first_row(csv_header *self, const char *utf8) {
    csv_cursor cursor = {.at = utf8, .line = 1};
    self->body = cursor;

    while (csv_next_row(&cursor, self->separator, &self->row)) {
        bool is_comment = self->row.is_marked || self->row.cells[0][0] == '#';
        if (self->row.count > 0 && !is_comment)
            return;
        self->body = cursor;
    }
}

static bool is_row_of_numbers(const csv_row *row, size_t count) {
    if (row->count != count)
        return false;

    for (size_t i = 0; i < count; i++) {
        double value = 0;
        char mark = 0;
        if (!csv_number(row->cells[i], &value, &mark))
            return false;
    }
    return true;
}

/* For a table with no header, whose columns are just the wanted ones, in their order. */
static bool find_bare_rows(csv_header *self, const char *utf8) {
    /* A comma is tried last, since it may be the decimal mark. */
    for (const char *separator = ";\t ,"; *separator; separator++) {
        self->separator = *separator;
        read_first_row(self, utf8);
        if (!is_row_of_numbers(&self->row, self->count))
            continue;

        /* The row is emptied to serve as a header with no headings. */
        for (size_t i = 0; i < self->count; i++) {
            self->row.cells[i][0] = '\0';
            self->places[i] = i;
            self->scales[i] = 1;
        }
        return true;
    }
    return false;
}

static bool fail_for_header(const csv_header *self, diag *log) {
    char names[512] = "";
    size_t used = 0;
    for (size_t i = 0; i < self->count && used < sizeof names; i++) {
        const csv_column *column = &self->columns[i];
        const char *comma = i > 0 ? ", " : "";
        const char *remark = column->need == CSV_OR_ZERO ? " (optional)" : "";
        used += text_format(names + used, sizeof names - used, "%s%.*s%s", comma,
                            CSV_NAME_OF(column), remark);
    }

    return FAIL_INPUT(log, "no line names the columns; it needs a header with %s%s",
                      self->columns[0].need == CSV_OR_BLANK ? "some of " : "", names);
}

/* Spaces are the last resort, since a heading that is split at them loses its unit. They win over
 * another separator only if that found nothing but unknown units, and on another line. */
static bool may_prefer_spaces(const csv_header *self, size_t best_score, size_t line) {
    if (best_score == 0 || self->separator == ' ')
        return true;
    return best_score < SCORE_OF_KNOWN_UNIT && self->body.line != line;
}

/* Takes any early row that beats `best_score` for the header. Returns the new best score. */
static size_t try_separator(csv_header *self, const char *utf8, char separator, size_t best_score) {
    csv_cursor cursor = {.at = utf8, .line = 1};
    for (int i = 0; i < MOST_TITLE_ROWS; i++) {
        csv_cursor start = cursor;
        if (!csv_next_row(&cursor, separator, &self->row))
            break;

        size_t score = score_row(self);
        if (score <= best_score)
            continue;
        if (separator == ' ' && !may_prefer_spaces(self, best_score, start.line))
            continue;

        best_score = score;
        self->body = start;
        self->separator = separator;
    }
    return best_score;
}

bool csv_find_header(csv_header *self, const char *utf8, bool may_be_bare, diag *log) {
    size_t best_score = 0;
    for (const char *separator = ",;\t| "; *separator; separator++)
        best_score = try_separator(self, utf8, *separator, best_score);

    if (best_score == 0) {
        if (may_be_bare && find_bare_rows(self, utf8))
            return true;
        return fail_for_header(self, log);
    }

    /* Reading the header again moves the body past it. */
    csv_next_row(&self->body, self->separator, &self->row);

    /* In a lone column, a comma is the decimal mark. */
    if (self->row.count == 1 && self->separator == ',')
        self->separator = ';';

    for (size_t i = 0; i < self->count; i++)
        if (!place_column(self, i, log))
            return false;
    return true;
}
