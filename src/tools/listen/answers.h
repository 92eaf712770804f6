/* The answers of one listening test, gathered from any number of tables. */
#ifndef PINNA_TOOLS_LISTEN_ANSWERS_H
#define PINNA_TOOLS_LISTEN_ANSWERS_H

#include "tools/listen/circumstances.h"
#include "tools/listen/design.h"
#include "tools/listen/factors.h"
#include "tools/listen/labels.h"

enum { MOST_ANSWERS = 2000000 };

/* Every bootstrap starts from this, so the same answers always give the same intervals. */
enum { ANALYSIS_SEED = 1 };

/* A corrected p value under this is a difference. */
#define SIGNIFICANCE_LEVEL 0.05

typedef struct answer {
    size_t labels[LABEL_KINDS]; /* indices into the set's lists */
    double values[MOST_VALUES];
    double trial; /* its number, or NaN */
    trial_setup setup;

    /* False if a value is missing or impossible. The problem has been told. */
    bool is_valid;

    origin at;
    size_t table;   /* counts the files, and the tables that were joined in one */
    size_t arrival; /* counts the rows of them all */
} answer;

/* A listener who counts towards no figure. */
typedef struct exclusion {
    size_t listener;
    const char *reason;
} exclusion;

typedef struct answer_set {
    const design *design;
    const char *const *paths;
    size_t path_count;
    label_list labels[LABEL_KINDS];
    factor_list factors;
    circumstances noted;
    bool *has_stopped; /* [listeners]: before the last trial that their table says is due */

    /* Sorted by listener, then item, condition, and arrival. */
    size_t count;
    answer *rows;

    problem_list problems;
    size_t exclusion_count;
    exclusion *exclusions;

    arena *pool;
    diag *log;
} answer_set;

/* The set lives in `pool`. NULL on failure. */
answer_set *answers_read(const char *const *paths, size_t count, arena *pool, diag *log);

/* How many rows from `first` on have its labels, from the listener's up to `last_shared`. */
size_t answers_run_length(const answer_set *self, size_t first, label_kind last_shared);

/* Of the one among these rows that was read last. */
origin answers_last_origin(const answer *rows, size_t count);

/* One who gave under half as many answers as is usual has not finished. */
static inline bool answers_are_unfinished(size_t count, size_t usual_count) {
    return 2 * count < usual_count;
}

/* Notes that a listener is left out. The reason completes a sentence that starts with their code.
 * The pool tells if memory ran out. */
void answers_exclude(answer_set *self, size_t listener, const char *format, ...) PRINTF_LIKE(3);

static inline size_t answers_label_count(const answer_set *self, label_kind kind) {
    return self->labels[kind].count;
}

static inline const char *answers_name(const answer_set *self, label_kind kind, size_t index) {
    return self->labels[kind].rows[index].name;
}

#endif
