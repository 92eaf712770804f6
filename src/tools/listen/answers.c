#include "tools/listen/answers.h"

#include <stdlib.h>

#include "formats/file/text_file.h"
#include "tools/listen/answer_table.h"
#include "tools/listen/setups.h"

/* The texts of the files so far, by which a copy is known. */
typedef struct read_file {
    const char *path;
    const char *utf8;
} read_file;

/* NULL if none of the first `count` files has this text. */
static const char *path_of_twin(const read_file *files, size_t count, const char *utf8) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(files[i].utf8, utf8) == 0)
            return files[i].path;
    return NULL;
}

static bool read_files(answer_tables *tables, const char *const *paths, size_t count,
                       arena *scratch) {
    diag *log = tables->answers->log;
    read_file *files = ARENA_NEW(scratch, read_file, count);
    if (!files)
        return FAIL_MEMORY(log);

    for (size_t i = 0; i < count; i++) {
        log->file = paths[i];
        const char *utf8 = text_file_read(paths[i], scratch, log);
        if (!utf8)
            return false;
        files[i] = (read_file){.path = paths[i], .utf8 = utf8};

        const char *twin = path_of_twin(files, i, utf8);
        if (twin && strcmp(twin, paths[i]) == 0)
            diag_warn(log, "it is given twice, and counts once");
        else if (twin)
            diag_warn(log, "it is the same table as %s, and counts once", twin);
        else if (!answer_table_read(tables, paths[i], utf8))
            return false;
    }

    log->file = count == 1 ? paths[0] : NULL;
    return true;
}

static int by_labels(const void *first, const void *second) {
    const answer *a = first;
    const answer *b = second;
    for (size_t kind = 0; kind < LABEL_KINDS; kind++)
        if (a->labels[kind] != b->labels[kind])
            return a->labels[kind] < b->labels[kind] ? -1 : 1;
    return (a->arrival > b->arrival) - (a->arrival < b->arrival);
}

/* A name that has no valid answer, such as that of a row of totals, is no part of the test. */
static bool sort_labels(answer_set *self, label_kind kind) {
    label_list *labels = &self->labels[kind];
    for (size_t i = 0; i < self->count; i++)
        if (self->rows[i].is_valid)
            labels->rows[self->rows[i].labels[kind]].is_used = true;

    const size_t *new_indices = labels_sort(labels, self->pool);
    if (!new_indices)
        return FAIL_MEMORY(self->log);

    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        answer row = self->rows[i];
        row.labels[kind] = new_indices[row.labels[kind]];
        if (row.labels[kind] == NO_LABEL)
            continue;
        self->rows[kept] = row;
        kept++;
    }
    self->count = kept;
    return true;
}

static bool gather(answer_set *self, const char *const *paths, size_t count) {
    arena scratch = {0};
    answer_tables tables = {.answers = self};
    bool is_read = read_files(&tables, paths, count, &scratch);
    answer_tables_free(&tables);
    arena_free(&scratch);
    if (!is_read)
        return false;

    setups_settle_stand_ins(self);
    for (label_kind kind = 0; kind < LABEL_KINDS; kind++)
        if (!sort_labels(self, kind))
            return false;
    if (self->count == 0)
        return FAIL_INPUT(self->log, "there is no answer to analyse");

    qsort(self->rows, self->count, sizeof *self->rows, by_labels);
    return setups_check_listeners(self);
}

answer_set *answers_read(const char *const *paths, size_t count, arena *pool, diag *log) {
    answer_set *self = ARENA_NEW(pool, answer_set, 1);
    if (!self) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    self->paths = paths;
    self->path_count = count;
    self->pool = pool;
    self->log = log;
    self->problems.pool = pool;
    self->problems.log = log;

    bool is_gathered = gather(self, paths, count);
    log->file = NULL;
    for (size_t kind = 0; kind < LABEL_KINDS; kind++)
        labels_free(&self->labels[kind]);
    return is_gathered ? self : NULL;
}

size_t answers_run_length(const answer_set *self, size_t first, label_kind last_shared) {
    const size_t *labels = self->rows[first].labels;
    size_t shared_bytes = ((size_t)last_shared + 1) * sizeof *labels;

    size_t end = first + 1;
    while (end < self->count && memcmp(self->rows[end].labels, labels, shared_bytes) == 0)
        end++;
    return end - first;
}

origin answers_last_origin(const answer *rows, size_t count) {
    const answer *last = rows;
    for (size_t i = 1; i < count; i++)
        if (rows[i].arrival > last->arrival)
            last = &rows[i];
    return last->at;
}

void answers_exclude(answer_set *self, size_t listener, const char *format, ...) {
    char reason[WARNING_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(reason, sizeof reason, format, arguments);
    va_end(arguments);

    exclusion added = {.listener = listener, .reason = arena_copy_text(self->pool, reason)};
    exclusion *rows = arena_grow(self->pool, self->exclusions, self->exclusion_count, sizeof *rows);
    if (!rows || !added.reason)
        return;

    self->exclusions = rows;
    self->exclusions[self->exclusion_count] = added;
    self->exclusion_count++;
}
