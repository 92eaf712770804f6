/* One line of Equalizer APO's text, taken word by word. */
#ifndef PINNA_IO_EQ_WORDS_H
#define PINNA_IO_EQ_WORDS_H

#include "io/eq/eq_file.h"

typedef struct eq_words {
    const char *rest;
    char word[64]; /* the current one; empty at the end of the line */
    size_t line;
    diag *log;
} eq_words;

/* Moves on to the next word. A number and its unit are two, even with no space between. */
void eq_words_next(eq_words *self);

/* Takes the current word if it is this one, in any case. */
bool eq_words_take(eq_words *self, const char *word);

/* Takes a number with either decimal mark, or fails with `what` in the message. */
bool eq_words_number(eq_words *self, const char *what, double *value);

/* What follows "Filter:". A filter that is off adds nothing. */
bool eq_parse_filter(eq_words *words, unsigned ears, eq_recipe *recipe);

#endif
