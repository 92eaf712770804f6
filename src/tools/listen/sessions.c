/* Here two equal rows are nothing odd, so a copy cannot be known by its content alone. It is known
 * by the trial's number, or without such a column by its place among the listener's rows in its
 * table. If every trial that comes again has the same answer, the later ones are copies. If not,
 * the listener has sat the test again, and everything counts. */
#include "tools/listen/sessions.h"

#include <stdlib.h>

#include "tools/statistics/sample.h"

/* Without numbers, fewer trials than this could agree by chance. */
enum { LEAST_UNNUMBERED_COPIES = 10 };

static bool are_numbered(const answer *rows, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (isnan(rows[i].trial))
            return false;
    return true;
}

static void number_by_place(answer *rows, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bool follows = i > 0 && rows[i].table == rows[i - 1].table;
        rows[i].trial = follows ? rows[i - 1].trial + 1 : 1;
    }
}

static int by_trial(const void *first, const void *second) {
    const answer *a = first;
    const answer *b = second;
    if (a->trial != b->trial)
        return a->trial < b->trial ? -1 : 1;
    return (a->arrival > b->arrival) - (a->arrival < b->arrival);
}

static bool have_same_values(const answer *a, const answer *b) {
    for (size_t value = 0; value < MOST_VALUES; value++)
        if (a->is_valid && b->is_valid && a->values[value] != b->values[value])
            return false;
    return true;
}

/* The trials that come again, among rows that are sorted by trial. */
typedef struct repeats {
    size_t count;
    bool all_agree;
    origin first;    /* of the earliest trial that does */
    origin repeated; /* of its repeat */
} repeats;

static repeats find_repeats(const answer *rows, size_t count) {
    repeats found = {.all_agree = true};
    for (size_t i = 1; i < count; i++) {
        if (rows[i].trial != rows[i - 1].trial)
            continue;

        if (found.count == 0) {
            found.first = rows[i - 1].at;
            found.repeated = rows[i].at;
        }
        found.count++;
        if (!have_same_values(&rows[i - 1], &rows[i]))
            found.all_agree = false;
    }
    return found;
}

/* Keeps one row for each trial, a valid one if there is any. Returns how many are left. */
static size_t drop_copies(answer *rows, size_t count) {
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        answer *last = &rows[kept - 1];
        if (rows[i].trial != last->trial) {
            rows[kept] = rows[i];
            kept++;
        } else if (!last->is_valid) {
            *last = rows[i];
        }
    }
    return kept;
}

/* `rows` are those of one session. Returns how many are left. */
static size_t settle_repeats(answer_set *answers, answer *rows, size_t count) {
    bool has_numbers = are_numbered(rows, count);
    if (!has_numbers)
        number_by_place(rows, count);
    qsort(rows, count, sizeof *rows, by_trial);

    repeats found = find_repeats(rows, count);
    if (found.count == 0)
        return count;

    const char *listener = answers_name(answers, LABEL_LISTENER, rows->labels[LABEL_LISTENER]);
    if (found.all_agree && (has_numbers || found.count >= LEAST_UNNUMBERED_COPIES)) {
        problems_add(&answers->problems, PROBLEM_DOUBLED, found.repeated,
                     "listener %s has %zu answer%s a second time, the first of them a copy of %s, "
                     "line %zu; each counts once",
                     listener, found.count, plural(found.count), found.first.file,
                     found.first.line);
        return drop_copies(rows, count);
    }

    problems_add(&answers->problems, PROBLEM_DOUBLED, found.repeated,
                 "listener %s %s %s, line %zu; all the answers count, as one person's. Two people "
                 "need two codes%s",
                 listener, has_numbers ? "has answered this trial before, in" : "is also in",
                 found.first.file, found.first.line,
                 answers->design->kind == DESIGN_PLAUSIBILITY
                     ? ", and two groups a column headed group"
                     : "");
    return count;
}

/* Moves the valid rows to the front, and returns their number. */
static size_t keep_valid(answer *rows, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!rows[i].is_valid)
            continue;
        rows[kept] = rows[i];
        kept++;
    }
    return kept;
}

static session make_session(answer_set *answers, answer *rows, size_t count) {
    session self = {.listener = rows->labels[LABEL_LISTENER],
                    .condition = rows->labels[LABEL_CONDITION],
                    .trials = rows,
                    .end = answers_last_origin(rows, count)};
    self.row_count = settle_repeats(answers, rows, count);
    self.count = keep_valid(rows, self.row_count);
    return self;
}

/* The counts in one condition of those who have stopped early, or of the others. Returns their
 * number. */
static size_t gather_counts(const answer_set *answers, const session_list *sessions,
                            size_t condition, bool has_stopped, double *counts) {
    size_t found = 0;
    for (size_t i = 0; i < sessions->count; i++) {
        const session *next = &sessions->rows[i];
        if (next->condition != condition || answers->has_stopped[next->listener] != has_stopped)
            continue;
        counts[found] = (double)next->row_count;
        found++;
    }
    return found;
}

/* Those who are known to have stopped early set it only if all have. Of two middle counts it takes
 * the greater, since a session is sooner cut short than drawn out. */
static void set_usual_count(const answer_set *answers, session_list *sessions, size_t condition,
                            double *counts) {
    size_t found = gather_counts(answers, sessions, condition, false, counts);
    if (found == 0)
        found = gather_counts(answers, sessions, condition, true, counts);
    sample_sort(counts, found);

    for (size_t i = 0; i < sessions->count; i++)
        if (sessions->rows[i].condition == condition)
            sessions->rows[i].usual_count = (size_t)counts[found / 2];
}

static void tell_odd_count(answer_set *answers, const session *self) {
    /* An early stop has been told. */
    if (self->row_count == self->usual_count || answers->has_stopped[self->listener])
        return;

    const char *condition = answers_name(answers, LABEL_CONDITION, self->condition);
    char where[CSV_CELL_BYTES + 16] = "";
    if (condition[0] != '\0')
        text_format(where, sizeof where, " in \"%s\"", condition);

    problem_kind kind = self->row_count < self->usual_count ? PROBLEM_MISSING : PROBLEM_DOUBLED;
    problems_add(&answers->problems, kind, self->end,
                 "listener %s ends here with %zu trial%s%s, where %zu are usual",
                 answers_name(answers, LABEL_LISTENER, self->listener), self->row_count,
                 plural(self->row_count), where, self->usual_count);
}

bool sessions_arrange(answer_set *answers, session_list *out) {
    *out = (session_list){0};
    size_t first = 0;
    while (first < answers->count) {
        out->rows = arena_grow(answers->pool, out->rows, out->count, sizeof *out->rows);
        if (!out->rows)
            return FAIL_MEMORY(answers->log);

        size_t count = answers_run_length(answers, first, LABEL_CONDITION);
        out->rows[out->count] = make_session(answers, &answers->rows[first], count);
        out->count++;
        first += count;
    }

    double *counts = ARENA_NEW(answers->pool, double, out->count);
    if (!counts)
        return FAIL_MEMORY(answers->log);
    for (size_t i = 0; i < answers_label_count(answers, LABEL_CONDITION); i++)
        set_usual_count(answers, out, i, counts);

    for (size_t i = 0; i < out->count; i++)
        tell_odd_count(answers, &out->rows[i]);
    return true;
}
