#include "io/eq/words.h"

#include <string.h>

#include "io/csv_cells.h"

#define MINUS_SIGN "\xE2\x88\x92"

void eq_words_next(eq_words *self) {
    self->rest += strspn(self->rest, " \t");
    const char *end = self->rest + (strncmp(self->rest, MINUS_SIGN, 3) ? 0 : 3);
    end += strspn(end, "+-.,0123456789");
    if (end > self->rest && (*end == 'e' || *end == 'E'))
        end += 1 + strspn(end + 1, "+-0123456789");
    if (end == self->rest && *end)
        end += *end == ';' ? 1 : strcspn(end, " \t;");
    text_format(self->word, sizeof self->word, "%.*s", (int)(end - self->rest), self->rest);
    self->rest = end;
}

bool eq_words_take(eq_words *self, const char *word) {
    bool same = text_same(self->word, word);
    if (same)
        eq_words_next(self);
    return same;
}

bool eq_words_number(eq_words *self, const char *what, double *value) {
    if (!csv_number(self->word, value, &(char){0}))
        return FAIL_INPUT(self->log, "line %zu: %s is \"%s\", which is not a number", self->line,
                          what, self->word);
    eq_words_next(self);
    return true;
}
