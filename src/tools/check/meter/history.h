/* Levels over time, in a fixed amount of memory. Each column holds the highest value of its
 * stretch, and when the columns run out, neighbours are joined. */
#ifndef PINNA_TOOLS_CHECK_METER_HISTORY_H
#define PINNA_TOOLS_CHECK_METER_HISTORY_H

#include <stdint.h>

#include "base/arena.h"

enum { HISTORY_MOST_COLUMNS = 1024 };

typedef struct history {
    size_t rows;
    size_t columns; /* that are in use */
    int64_t column_frames;
    float *values; /* [column][row]; none is negative */
} history;

/* False when memory runs out. */
bool history_init(history *self, arena *pool, size_t rows, int64_t column_frames);

/* `values` is [rows]. */
void history_note(history *self, int64_t frame, const float *values);

static inline float history_at(const history *self, size_t row, size_t column) {
    return self->values[column * self->rows + row];
}

#endif
