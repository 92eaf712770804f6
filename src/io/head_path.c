#include "io/head_path.h"

#include "base/numeric.h"

enum { TIME, YAW, PITCH, ROLL, COLUMNS };

static const csv_unit TIMES[] = {{"s", 1},     {"sec", 1},     {"seconds", 1},
                                 {"ms", 1e-3}, {"msec", 1e-3}, {"milliseconds", 1e-3},
                                 {NULL, 0}};
static const double *row_of(const head_path *self, size_t row) {
    return self->table.values + row * COLUMNS;
}

bool head_path_read(head_path *self, const char *path, arena *pool, diag *log) {
    static const csv_column columns[COLUMNS] = {{"time", TIMES},
                                                {"yaw", CSV_ANGLES},
                                                {"pitch", CSV_ANGLES, CSV_OR_ZERO},
                                                {"roll", CSV_ANGLES, CSV_OR_ZERO}};
    const char *outer_file = log->file;
    log->file = path;
    bool read = csv_read(path, columns, COLUMNS, pool, &self->table, log);
    for (size_t row = 0; read && row < self->table.rows; row++) {
        const double *now = row_of(self, row);
        if (fabs(now[TIME]) + fabs(now[YAW]) + fabs(now[PITCH]) + fabs(now[ROLL]) > 1e8)
            read = FAIL_INPUT(
                log, "line %zu: a value is too large; time counts in seconds from the first sample",
                self->table.lines[row]);
        else if (row && now[TIME] < now[TIME - COLUMNS])
            read = FAIL_INPUT(log, "line %zu: the time goes back, from %g to %g s",
                              self->table.lines[row], now[TIME - COLUMNS], now[TIME]);
    }
    log->file = outer_file;
    return read;
}

static rotation pose_of(const double *row) {
    return rotation_of_head((float)fmod(row[YAW], 360), (float)fmod(row[PITCH], 360),
                            (float)fmod(row[ROLL], 360));
}

rotation head_path_at(const head_path *self, double time_s) {
    size_t rows = self->table.rows, later = 0;
    if (!rows)
        return ROTATION_NONE;
    for (size_t end = rows; later < end;) {
        size_t middle = later + (end - later) / 2;
        if (row_of(self, middle)[TIME] > time_s)
            end = middle;
        else
            later = middle + 1;
    }
    if (later == 0 || later == rows)
        return pose_of(row_of(self, later ? rows - 1 : 0));
    const double *from = row_of(self, later - 1), *to = row_of(self, later);
    return rotation_between(pose_of(from), pose_of(to),
                            (float)((time_s - from[TIME]) / (to[TIME] - from[TIME])));
}
