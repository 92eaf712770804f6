/* The answers of a test in which each listener rates each condition once for each item, as in
 * MUSHRA and SAQI. Those that are doubled or absent are told. */
#ifndef PINNA_TOOLS_LISTEN_RATINGS_H
#define PINNA_TOOLS_LISTEN_RATINGS_H

#include "tools/listen/answers.h"

/* Of listeners, items and conditions, multiplied. */
enum { MOST_RATING_CELLS = 1 << 24 };

typedef struct rating_grid {
    size_t listeners;
    size_t items;
    size_t conditions;
    double *values; /* [listeners][items][conditions]; NaN where there is none */
    size_t *counts; /* [listeners]: how many they have */
} rating_grid;

bool ratings_arrange(answer_set *answers, rating_grid *out);

static inline double *ratings_at(const rating_grid *self, size_t listener, size_t item,
                                 size_t condition) {
    return &self->values[(listener * self->items + item) * self->conditions + condition];
}

/* Copies the listeners' ratings of one condition for one item, and returns how many there are. */
size_t ratings_gather(const rating_grid *self, size_t item, size_t condition, double *out);

#endif
