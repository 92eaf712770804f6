#include "tools/listen/factors.h"

#include "base/numeric.h"

/* These describe a session or a trial. In a small table they can pass for factors. */
static const char *const BOOKKEEPING[] = {
    "",        "comment", "comments", "date", "drop_outs", "loudness_lufs", "note",        "notes",
    "options", "plays",   "seconds",  "seed", "sitting",   "test",          "test_trials", "time",
    "tracked", "unit",    "version"};

static bool is_bookkeeping(const char *heading) {
    for (size_t i = 0; i < COUNT_OF(BOOKKEEPING); i++)
        if (text_same(heading, BOOKKEEPING[i]))
            return true;
    return false;
}

/* NULL if there is no room for another. */
static factor *column_headed(factor_list *self, const char *heading, arena *pool) {
    for (size_t i = 0; i < self->count; i++)
        if (text_same(self->columns[i].name, heading))
            return &self->columns[i];
    if (self->count == MOST_FURTHER_COLUMNS)
        return NULL;

    factor *added = &self->columns[self->count];
    added->name = arena_copy_text(pool, heading);
    if (!added->name)
        return NULL;
    self->count++;
    return added;
}

void factors_note(factor_list *self, const csv_header *header, const csv_row *row,
                  size_t condition_arrival, arena *pool) {
    for (size_t cell = 0; cell < row->count; cell++) {
        const char *heading = header->row.cells[cell];
        const char *level = row->cells[cell];
        if (level[0] == '\0' || csv_is_asked_for(header, cell) || is_bookkeeping(heading))
            continue;

        factor *column = column_headed(self, heading, pool);
        if (!column)
            continue;

        const char **known = &column->levels[condition_arrival];
        if (!*known)
            *known = arena_copy_text(pool, level);
        else if (!labels_are_same(*known, level))
            column->varies_within_condition = true;
    }
}

static bool varies_between_conditions(const factor *self) {
    const char *first = NULL;
    for (size_t i = 0; i < MOST_CONDITIONS; i++) {
        const char *level = self->levels[i];
        if (!first)
            first = level;
        else if (level && !labels_are_same(first, level))
            return true;
    }
    return false;
}

size_t factors_choose(const factor_list *self, const factor *chosen[MOST_FACTORS], diag *log) {
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        const factor *column = &self->columns[i];
        if (column->varies_within_condition || !varies_between_conditions(column))
            continue;

        if (count == MOST_FACTORS) {
            diag_warn(log, "the results show %d factors at most, and leave out \"%s\"",
                      MOST_FACTORS, column->name);
            continue;
        }
        chosen[count] = column;
        count++;
    }
    return count;
}

const char *factor_level(const factor *self, const label *condition) {
    const char *level = self->levels[condition->arrival];
    return level ? level : "";
}
