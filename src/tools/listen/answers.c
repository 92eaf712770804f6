#include "tools/listen/answers.h"

#include <string.h>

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
