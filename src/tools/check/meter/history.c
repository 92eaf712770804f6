#include "tools/check/meter/history.h"

#include <string.h>

#include "base/numeric.h"

bool history_init(history *self, arena *pool, size_t rows, int64_t column_frames) {
    *self = (history){.rows = rows,
                      .column_frames = column_frames,
                      .values = ARENA_NEW(pool, float, HISTORY_MOST_COLUMNS *rows)};
    return self->values != NULL;
}

static void join_neighbours(history *self) {
    const size_t kept = HISTORY_MOST_COLUMNS / 2;
    for (size_t column = 0; column < kept; column++)
        for (size_t row = 0; row < self->rows; row++)
            self->values[column * self->rows + row] =
                MAX(history_at(self, row, 2 * column), history_at(self, row, 2 * column + 1));

    memset(self->values + kept * self->rows, 0, kept * self->rows * sizeof(float));
    self->columns = (self->columns + 1) / 2;
    self->column_frames *= 2;
}

void history_note(history *self, int64_t frame, const float *values) {
    while (frame / self->column_frames >= HISTORY_MOST_COLUMNS)
        join_neighbours(self);

    size_t column = (size_t)(frame / self->column_frames);
    float *highest = self->values + column * self->rows;
    for (size_t row = 0; row < self->rows; row++)
        highest[row] = MAX(highest[row], values[row]);
    self->columns = MAX(self->columns, column + 1);
}
