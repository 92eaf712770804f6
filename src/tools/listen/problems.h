/* What is wrong with single answers. None of it stops an analysis, and all of it is told. */
#ifndef PINNA_TOOLS_LISTEN_PROBLEMS_H
#define PINNA_TOOLS_LISTEN_PROBLEMS_H

#include "base/arena.h"
#include "base/diag.h"

/* Where a row was read. */
typedef struct origin {
    const char *file;
    size_t line;
} origin;

typedef enum problem_kind {
    PROBLEM_MISSING,
    PROBLEM_IMPOSSIBLE,
    PROBLEM_DOUBLED,
    PROBLEM_DOUBTFUL
} problem_kind;

typedef struct problem {
    problem_kind kind;
    origin at;
    const char *message;
} problem;

/* Only the first few become warnings, so that those about the test as a whole still have room. */
enum { PROBLEMS_WARNED = 20, PROBLEMS_KEPT = 1000 };

typedef struct problem_list {
    size_t count; /* which may pass PROBLEMS_KEPT */
    size_t kept;
    problem rows[PROBLEMS_KEPT];
    arena *pool; /* its `failed` tells if memory ran out */
    diag *log;
} problem_list;

void problems_add(problem_list *self, problem_kind kind, origin at, const char *format, ...)
    PRINTF_LIKE(4);

const char *problem_kind_name(problem_kind kind);

/* The ending of a regular noun for that many. */
static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
