#include "live/listen/sheet_text.h"

#include <string.h>

#include "base/numeric.h"

enum { MOST_TITLE_ROWS = 20 };

#define NO_COLUMN SIZE_MAX

static size_t find_column(const csv_row *header, const char *name) {
    for (size_t i = 0; i < header->count; i++)
        if (text_same(header->cells[i], name))
            return i;
    return NO_COLUMN;
}

static const char *cell_of(const sheet_text *self, const csv_row *row, const char *column) {
    size_t index = find_column(self->header, column);
    return index < row->count ? row->cells[index] : "";
}

/* NaN if the cell holds none. */
static double number_of(const sheet_text *self, const csv_row *row, const char *column) {
    double number = 0;
    char mark = 0;
    return csv_number(cell_of(self, row, column), &number, &mark) ? number : NAN;
}

/* Leaves the cursor after it. */
static bool find_header(sheet_text *self, csv_cursor *cursor) {
    for (const char *separator = ",;\t"; *separator; separator++) {
        *cursor = (csv_cursor){.at = self->content, .line = 1};
        self->separator = *separator;

        for (int i = 0; i < MOST_TITLE_ROWS && csv_next_row(cursor, *separator, self->header); i++)
            if (self->header->count > 1 && find_column(self->header, "listener") != NO_COLUMN)
                return true;
    }
    return false;
}

/* An answer to the plan's first panel has every column that any will have. Only the analysis reads
 * "test_trials", and can do without it. */
static bool check_columns(const sheet_text *self, const test_plan *plan, diag *log) {
    test_trial trial = {.button_count = 2};
    trial_answer blank = {.listener = "", .trial = &trial, .options = "", .test_mark = ""};
    answer_row row;
    answer_row_make(&row, plan, &blank, 0);

    for (size_t i = 0; i < row.count; i++) {
        bool is_needed = strcmp(row.cells[i].column, "test_trials") != 0;
        if (is_needed && find_column(self->header, row.cells[i].column) == NO_COLUMN)
            return FAIL_AT(log, self->header->line,
                           "it has no column \"%s\", which this test writes; give another table "
                           "with --answers",
                           row.cells[i].column);
    }
    return true;
}

static void note_decimal_mark(sheet_text *self, const csv_row *row) {
    static const char *const columns[] = {"seconds",       "rating",          "loudness_lufs",
                                          "heard_azimuth", "heard_elevation", "azimuth",
                                          "elevation"};

    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (strchr(cell_of(self, row, columns[i]), ','))
            self->decimal_mark = ',';
}

static bool is_count(double number, size_t most) {
    return number >= 1 && number <= (double)most && number == floor(number);
}

static bool check_row(const sheet_text *self, const csv_row *row, const test_plan *plan,
                      const char *test_mark, diag *log) {
    if (number_of(self, row, "version") != ANSWERS_VERSION)
        return FAIL_AT(log, row->line,
                       "this answer is of version \"%.20s\", and this Pinna adds to version %d",
                       cell_of(self, row, "version"), ANSWERS_VERSION);

    if (!text_same(cell_of(self, row, "test"), test_mark))
        return FAIL_AT(log, row->line,
                       "this answer was given to another test, or before %s or one of its files "
                       "was changed; undo the change, or give another table with --answers",
                       plan->file.path);

    if (!is_count(number_of(self, row, "trial"), test_plan_trial_count(plan)))
        return FAIL_AT(log, row->line, "the test has no trial \"%.20s\"",
                       cell_of(self, row, "trial"));
    return true;
}

static double seed_of(const sheet_text *self, const csv_row *row) {
    const char *cell = cell_of(self, row, "seed");
    bool is_plain = cell[strspn(cell, "0123456789")] == '\0';
    return is_plain ? number_of(self, row, "seed") : NAN;
}

static bool add_record(sheet_text *self, const csv_row *row, arena *pool) {
    double sitting = number_of(self, row, "sitting");
    sheet_record record = {.listener = arena_copy_text(pool, cell_of(self, row, "listener")),
                           .options = arena_copy_text(pool, cell_of(self, row, "options")),
                           .trial = (size_t)number_of(self, row, "trial"),
                           .sitting = is_count(sitting, TEST_MOST_TRIALS) ? (size_t)sitting : 1,
                           .seed = seed_of(self, row),
                           .line = row->line,
                           .loudness_lufs = number_of(self, row, "loudness_lufs"),
                           .heard_deg = {number_of(self, row, "heard_azimuth"),
                                         number_of(self, row, "heard_elevation")}};

    self->records = arena_grow(pool, self->records, self->record_count, sizeof record);
    if (pool->failed)
        return false;
    self->records[self->record_count] = record;
    self->record_count++;
    return true;
}

/* Such as an empty row, a note, a row of sums, or the header again where tables were joined. Every
 * listener's code has a digit. */
static bool is_no_answer(const sheet_text *self, const csv_row *row, const char *test_mark) {
    const char *test = cell_of(self, row, "test");
    if (row->cells[0][0] == '#')
        return true;
    if (test[0] == '\0' && cell_of(self, row, "trial")[0] == '\0')
        return true;
    return !text_same(test, test_mark) && !strpbrk(cell_of(self, row, "listener"), "0123456789");
}

bool sheet_text_parse(sheet_text *out, const char *content, const test_plan *plan,
                      const char *test_mark, arena *pool, diag *log) {
    *out = (sheet_text){.content = "", .separator = ',', .decimal_mark = '.'};
    if (content[strspn(content, " \t\r\n")] == '\0')
        return true;

    out->content = content;
    out->header = ARENA_NEW(pool, csv_row, 1);
    csv_row *row = ARENA_NEW(pool, csv_row, 1);
    if (pool->failed)
        return FAIL_MEMORY(log);

    csv_cursor cursor;
    if (!find_header(out, &cursor))
        return FAIL_INPUT(log, "it is no table of answers; give another with --answers");
    if (!check_columns(out, plan, log))
        return false;

    while (csv_next_row(&cursor, out->separator, row)) {
        if (is_no_answer(out, row, test_mark))
            continue;
        if (!check_row(out, row, plan, test_mark, log))
            return false;

        note_decimal_mark(out, row);
        if (!add_record(out, row, pool))
            return FAIL_MEMORY(log);
    }
    return true;
}

/* The search starts at `*place`, and leaves it at the row that it finds. Rows mostly keep their
 * order, so the next is then near. */
static bool find_trial(const sheet_text *self, const sheet_record *wanted, size_t *place) {
    for (size_t i = 0; i < self->record_count; i++) {
        size_t index = (*place + i) % self->record_count;
        const sheet_record *record = &self->records[index];
        if (record->trial == wanted->trial && text_same(record->listener, wanted->listener)) {
            *place = index;
            return true;
        }
    }
    return false;
}

bool sheet_text_keeps_trials(const sheet_text *self, const sheet_text *earlier) {
    if (self->record_count < earlier->record_count)
        return false;

    size_t place = 0;
    for (size_t i = 0; i < earlier->record_count; i++)
        if (!find_trial(self, &earlier->records[i], &place))
            return false;
    return true;
}

const sheet_record *sheet_text_find_other_seed(const sheet_text *self, const char *listener,
                                               size_t seed) {
    for (size_t i = 0; i < self->record_count; i++) {
        const sheet_record *record = &self->records[i];
        bool is_other = !isnan(record->seed) && record->seed != (double)seed;
        if (is_other && text_same(record->listener, listener))
            return record;
    }
    return NULL;
}

static void add_words(text *out, const char *words) {
    /* A spreadsheet would run a cell that starts like a formula, quoted or not. */
    bool is_like_formula = words[0] != '\0' && strchr("=+-@", words[0]);
    bool needs_quotes = words[strcspn(words, ",;\t\r\n\"#")] != '\0';
    text_add(out, "%s%s", needs_quotes ? "\"" : "", is_like_formula ? "'" : "");

    for (const char *at = words; *at != '\0'; at++)
        text_add(out, "%s%c", *at == '"' ? "\"" : "", *at);
    text_add(out, "%s", needs_quotes ? "\"" : "");
}

static void add_cell(const sheet_text *self, answer_cell cell, text *out) {
    if (!cell.is_number) {
        add_words(out, cell.content);
        return;
    }

    char *point = strchr(cell.content, '.');
    if (point)
        *point = self->decimal_mark;
    const char *quote = strchr(cell.content, self->separator) ? "\"" : "";
    text_add(out, "%s%s%s", quote, cell.content, quote);
}

static void add_row(const sheet_text *self, const answer_row *row, text *out) {
    size_t column_count = self->header ? self->header->count : row->count;

    for (size_t column = 0; column < column_count; column++) {
        if (column > 0)
            text_add(out, "%c", self->separator);

        for (size_t i = 0; i < row->count; i++) {
            size_t home = self->header ? find_column(self->header, row->cells[i].column) : i;
            if (home == column)
                add_cell(self, row->cells[i], out);
        }
    }
}

static void add_header(const answer_row *row, text *out) {
    for (size_t i = 0; i < row->count; i++) {
        text_add(out, "%s", i > 0 ? "," : "");
        add_words(out, row->cells[i].column);
    }
    text_add(out, "\n");
}

void sheet_text_extend(const sheet_text *self, const test_plan *plan, const trial_answer *given,
                       text *out) {
    const char *line_end = strstr(self->content, "\r\n") ? "\r\n" : "\n";
    size_t length = strlen(self->content);
    text_add_bytes(out, self->content, length);
    if (length > 0 && !strchr("\r\n", self->content[length - 1]))
        text_add(out, "%s", line_end);

    for (size_t i = 0; i < answer_row_count(plan, given->trial); i++) {
        answer_row row;
        answer_row_make(&row, plan, given, i);
        if (i == 0 && !self->header)
            add_header(&row, out);

        add_row(self, &row, out);
        text_add(out, "%s", line_end);
    }
}
