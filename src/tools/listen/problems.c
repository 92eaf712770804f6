#include "tools/listen/problems.h"

static void warn(const problem_list *self, origin at, const char *message) {
    const char *file = self->log->file;
    self->log->file = at.file;
    diag_warn(self->log, "line %zu: %s", at.line, message);
    self->log->file = file;
}

void problems_add(problem_list *self, problem_kind kind, origin at, const char *format, ...) {
    self->count++;
    if (self->kept == PROBLEMS_KEPT)
        return;

    char message[WARNING_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(message, sizeof message, format, arguments);
    va_end(arguments);

    if (self->count <= PROBLEMS_WARNED)
        warn(self, at, message);

    const char *copy = arena_copy_text(self->pool, message);
    if (!copy)
        return;
    self->rows[self->kept] = (problem){.kind = kind, .at = at, .message = copy};
    self->kept++;
}

const char *problem_kind_name(problem_kind kind) {
    static const char *const names[] = {[PROBLEM_MISSING] = "missing",
                                        [PROBLEM_IMPOSSIBLE] = "impossible",
                                        [PROBLEM_DOUBLED] = "doubled",
                                        [PROBLEM_DOUBTFUL] = "doubtful"};
    return names[kind];
}
