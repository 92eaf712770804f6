/* The word that someone meant to type. It is all in this header, since the command uses it too. */
#ifndef PINNA_BASE_NEAREST_H
#define PINNA_BASE_NEAREST_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { NEAREST_BYTES = 32 };

/* Start with `typed` alone. `word` stays empty while nothing is near. */
typedef struct nearest {
    const char *typed;
    char word[NEAREST_BYTES];
    size_t edits;
} nearest;

/* Letters added, dropped, changed or swapped; case does not count. Both are under NEAREST_BYTES. */
static inline size_t nearest_edits(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t table[NEAREST_BYTES][NEAREST_BYTES] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t k = 0; k <= b_length; k++) {
            size_t least =
                i && k ? table[i - 1][k - 1] + ((a[i - 1] | 32) != (b[k - 1] | 32)) : i + k;
            if (i && table[i - 1][k] < least)
                least = table[i - 1][k] + 1;
            if (k && table[i][k - 1] < least)
                least = table[i][k - 1] + 1;
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1] &&
                table[i - 2][k - 2] < least)
                least = table[i - 2][k - 2] + 1;
            table[i][k] = least;
        }
    }
    return table[a_length][b_length];
}

static inline void nearest_try(nearest *self, const char *word, size_t length) {
    size_t typed = strlen(self->typed);
    if (!typed || typed >= NEAREST_BYTES || length >= NEAREST_BYTES)
        return;
    size_t edits = nearest_edits(self->typed, typed, word, length), allowed = typed < 6    ? 1
                                                                              : typed < 12 ? 2
                                                                                           : 3;
    /* The start of a long word is near it too, even with a letter more. */
    if (typed >= 3 && typed < length && edits > allowed &&
        !strncmp(self->typed, word, typed - (typed > 6)))
        edits = allowed;
    if (edits > allowed || (self->word[0] && edits >= self->edits))
        return;
    snprintf(self->word, sizeof self->word, "%.*s", (int)length, word);
    self->edits = edits;
}

/* Among words with '|' or ", " between. The result is empty, or `; did you mean "word"?`. */
typedef struct nearest_hint {
    char text[NEAREST_BYTES + 20];
} nearest_hint;

static inline nearest_hint nearest_among(const char *typed, const char *words) {
    nearest best = {typed};
    nearest_hint hint = {""};
    for (size_t length = 0; *words; words += length + strspn(words + length, "|, "))
        nearest_try(&best, words, length = strcspn(words, "|, "));
    if (best.word[0] && strcmp(best.word, typed) != 0)
        snprintf(hint.text, sizeof hint.text, "; did you mean \"%s\"?", best.word);
    return hint;
}

#endif
