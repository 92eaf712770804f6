/* A row that cannot be used is named and left out, since one slip should not hold up a whole test.
 * Many such rows are no slips. They mean another scale or another layout, and the rows that happen
 * to fit would give a false result, so then the table is refused. */
#include "tools/listen/answer_table.h"

#include "tools/listen/answer_values.h"
#include "tools/listen/row.h"

/* A table is refused when its unusable rows reach both of these. */
enum { LEAST_REFUSED_ROWS = 10, LEAST_REFUSED_PERCENT = 10 };

typedef struct table_reader {
    answer_tables *tables;
    answer_set *answers;
    const design *design;
    csv_header header;
    csv_row row;
    origin at; /* of the row */

    size_t rows;
    size_t unusable_rows;
    size_t first_unusable_line;
    bool has_training;
} table_reader;

static void count_unusable(table_reader *self) {
    if (self->unusable_rows == 0)
        self->first_unusable_line = self->at.line;
    self->unusable_rows++;
}

/* False if the row lacks a name that it needs. */
static bool find_names(table_reader *self, const char *names[LABEL_KINDS]) {
    for (label_kind kind = 0; kind < LABEL_KINDS; kind++) {
        names[kind] = row_name(&self->header, &self->row, kind);
        if (names[kind][0] != '\0' || self->design->columns[kind].need != CSV_REQUIRED)
            continue;

        problems_add(&self->answers->problems, PROBLEM_MISSING, self->at,
                     "the row names no %s, and is left out", self->design->label_words[kind]);
        return false;
    }
    return true;
}

/* Two people could have codes as alike as these, so the merging is told. */
static void note_spelling(table_reader *self, label *listener, const char *name) {
    if (listener->has_other_spelling || strcmp(listener->name, name) == 0)
        return;

    listener->has_other_spelling = true;
    problems_add(&self->answers->problems, PROBLEM_DOUBTFUL, self->at,
                 "listener \"%s\" is taken to be \"%s\" of %s, line %zu", name, listener->name,
                 listener->first.file, listener->first.line);
}

static bool add_labels(table_reader *self, const char *const names[LABEL_KINDS], answer *out) {
    answer_set *answers = self->answers;
    for (label_kind kind = 0; kind < LABEL_KINDS; kind++) {
        size_t index = labels_add(&answers->labels[kind], names[kind], self->at, answers->pool);
        if (index == NO_LABEL)
            return FAIL_MEMORY(answers->log);
        if (index >= self->design->most_labels[kind])
            return FAIL_INPUT(answers->log, "line %zu: %s \"%s\" is one more than the limit of %zu",
                              self->at.line, self->design->label_words[kind], names[kind],
                              self->design->most_labels[kind]);
        out->labels[kind] = index;
    }

    label *listener = &answers->labels[LABEL_LISTENER].rows[out->labels[LABEL_LISTENER]];
    note_spelling(self, listener, names[LABEL_LISTENER]);
    return true;
}

static bool add_answer(table_reader *self, const char *const names[LABEL_KINDS]) {
    answer_set *answers = self->answers;
    if (answers->count == MOST_ANSWERS)
        return FAIL_INPUT(answers->log, "line %zu: there are more answers than the limit of %d",
                          self->at.line, MOST_ANSWERS);

    const char *trial = row_cell(&self->header, &self->row, COLUMN_TRIAL);
    answer added = {.trial = row_number(trial),
                    .setup = circumstances_read_setup(&self->header, &self->row),
                    .at = self->at,
                    .table = self->tables->count,
                    .arrival = answers->count};
    if (!add_labels(self, names, &added))
        return false;

    answer_values values = answer_values_read(self->design, &self->header, &self->row);
    memcpy(added.values, values.numbers, sizeof added.values);
    added.is_valid = values.is_valid;
    if (!values.is_valid)
        problems_add(&answers->problems, values.fault, self->at, "%s; the answer is left out",
                     values.complaint);
    if (!values.is_valid && values.fault == PROBLEM_IMPOSSIBLE)
        count_unusable(self);

    size_t condition = added.labels[LABEL_CONDITION];
    if (self->design->kind == DESIGN_SAQI)
        factors_note(&answers->factors, &self->header, &self->row, condition, answers->pool);
    if (!circumstances_note(&answers->noted, &self->header, &self->row, condition, self->at,
                            &answers->problems))
        return false;

    answer *rows = arena_grow(answers->pool, answers->rows, answers->count, sizeof *rows);
    if (!rows)
        return FAIL_MEMORY(answers->log);
    answers->rows = rows;
    answers->rows[answers->count] = added;
    answers->count++;
    return true;
}

static bool add_webmushra_answer(table_reader *self, const char *names[LABEL_KINDS]) {
    if (webmushra_is_training(names[LABEL_ITEM])) {
        if (!self->has_training)
            problems_add(&self->answers->problems, PROBLEM_DOUBTFUL, self->at,
                         "\"%s\" is taken to be practice, and all such trials are left out",
                         names[LABEL_ITEM]);
        self->has_training = true;
        return true;
    }

    if (names[LABEL_LISTENER][0] == '\0')
        names[LABEL_LISTENER] =
            webmushra_listener(&self->tables->sessions, &self->header, &self->row);
    if (!names[LABEL_LISTENER])
        return FAIL_MEMORY(self->answers->log);
    return add_answer(self, names);
}

static void refuse_long_row(table_reader *self) {
    const char *advice = "";
    if (self->header.separator == ',')
        advice = "; decimal commas need quotes, or semicolons between the cells";

    problems_add(&self->answers->problems, PROBLEM_IMPOSSIBLE, self->at,
                 "the row has %zu cells in a table of %zu columns, and is left out%s",
                 self->row.count, self->header.row.count, advice);
    count_unusable(self);
}

static bool read_values_row(table_reader *self) {
    if (row_has_headings(&self->header, &self->row))
        return FAIL_INPUT(self->answers->log,
                          "line %zu: another table begins here, whose columns are not those of "
                          "line %zu; save each as a file of its own",
                          self->at.line, self->header.row.line);

    self->rows++;
    if (self->row.count > self->header.row.count) {
        refuse_long_row(self);
        return true;
    }

    const char *names[LABEL_KINDS];
    if (!find_names(self, names)) {
        count_unusable(self);
        return true;
    }
    if (row_is_summary(&self->header, &self->row)) {
        problems_add(&self->answers->problems, PROBLEM_DOUBTFUL, self->at,
                     "\"%s\" is taken to be no listener, and the row is left out",
                     names[LABEL_LISTENER]);
        return true;
    }
    if (self->design->is_webmushra)
        return add_webmushra_answer(self, names);
    return add_answer(self, names);
}

/* A name such as "#2 dry" in the first column makes a comment of a good answer. */
static void check_comment(table_reader *self) {
    if (answer_values_read(self->design, &self->header, &self->row).is_valid)
        problems_add(&self->answers->problems, PROBLEM_DOUBTFUL, self->at,
                     "the row starts with #, so it is a comment and its answer is left out");
}

static bool read_rows(table_reader *self) {
    csv_header *header = &self->header;
    while (csv_next_row(&header->body, header->separator, &self->row)) {
        self->at.line = self->row.line;
        csv_row_kind kind = csv_kind_of_row(header, &self->row);
        if (kind == CSV_ROW_HEADER)
            self->tables->count++;
        if (kind == CSV_ROW_COMMENT)
            check_comment(self);
        if (kind == CSV_ROW_VALUES && !read_values_row(self))
            return false;
    }
    self->tables->count++;
    return true;
}

static bool judge_table(const table_reader *self) {
    diag *log = self->answers->log;
    if (self->rows == 0)
        diag_warn(log, "there are no rows under the header on line %zu", self->header.row.line);

    bool are_many = self->unusable_rows >= LEAST_REFUSED_ROWS &&
                    100 * self->unusable_rows >= LEAST_REFUSED_PERCENT * self->rows;
    if (are_many)
        return FAIL_INPUT(log,
                          "%zu of its %zu rows cannot be used, the first on line %zu, and the "
                          "rest would give a false result; check the columns and their scales",
                          self->unusable_rows, self->rows, self->first_unusable_line);
    return true;
}

static bool read_table(table_reader *self, const char *utf8) {
    answer_set *answers = self->answers;
    self->design = design_of_table(utf8, &self->header, answers->log);
    if (!self->design)
        return false;

    if (!answers->design) {
        answers->design = self->design;
        self->tables->first_path = self->at.file;
    }
    if (self->design->kind != answers->design->kind)
        return FAIL_INPUT(answers->log,
                          "it has the answers of a %s test, and %s those of a %s test; analyse "
                          "each design by itself",
                          self->design->title, self->tables->first_path, answers->design->title);

    return read_rows(self) && judge_table(self);
}

bool answer_table_read(answer_tables *tables, const char *path, const char *utf8) {
    /* The reader holds two rows of cells, which is too much for a stack. */
    arena scratch = {0};
    table_reader *self = ARENA_NEW(&scratch, table_reader, 1);
    if (!self)
        return FAIL_MEMORY(tables->answers->log);
    self->tables = tables;
    self->answers = tables->answers;
    self->at.file = path;

    bool is_read = read_table(self, utf8);
    arena_free(&scratch);
    return is_read;
}

void answer_tables_free(answer_tables *tables) {
    webmushra_sessions_free(&tables->sessions);
}
