#include "tools/personal/sweeps/room_plan.h"

#include <string.h>

#include "base/numeric.h"

#define SAME_DIRECTION 0.01F /* between unit vectors, which is about half a degree */
#define SAME_YAW_DEG 0.1F
#define LARGEST_YAW_DEG 360.001

typedef enum room_column {
    COLUMN_AZIMUTH,
    COLUMN_ELEVATION,
    COLUMN_YAW,
    COLUMN_FILE,
    COLUMN_COUNT
} room_column;

static const double *row_of(const take_list *list, size_t take) {
    return list->table.values + take * COLUMN_COUNT;
}

/* A blank is 0, and straight back is +180. */
static float yaw_deg_of(const double *row) {
    if (isnan(row[COLUMN_YAW]))
        return 0;
    float yaw_deg = wrap_deg((float)row[COLUMN_YAW]);
    return yaw_deg < SAME_YAW_DEG - 180 ? 180 : yaw_deg;
}

/* The index that this yaw has, or would have if it were added. */
static size_t find_yaw(const room_plan *self, float yaw_deg) {
    size_t yaw = 0;
    while (yaw < self->yaws && self->yaws_deg[yaw] < yaw_deg - SAME_YAW_DEG)
        yaw++;
    return yaw;
}

static bool add_yaw(room_plan *self, const double *row, size_t line, diag *log) {
    if (fabs(row[COLUMN_YAW]) > LARGEST_YAW_DEG)
        return FAIL_INPUT(log, "line %zu: yaw is %g; the limit is 360 degrees", line,
                          row[COLUMN_YAW]);

    float yaw_deg = yaw_deg_of(row);
    size_t yaw = find_yaw(self, yaw_deg);
    if (yaw < self->yaws && self->yaws_deg[yaw] <= yaw_deg + SAME_YAW_DEG)
        return true;
    if (self->yaws == ROOM_PLAN_MOST_YAWS)
        return FAIL_INPUT(log, "line %zu: it has more yaws than the limit of %d", line,
                          ROOM_PLAN_MOST_YAWS);

    memmove(self->yaws_deg + yaw + 1, self->yaws_deg + yaw, (self->yaws - yaw) * sizeof(float));
    self->yaws_deg[yaw] = yaw_deg;
    self->yaws++;
    return true;
}

static bool add_speaker(room_plan *self, const double *row, size_t line, size_t *out, diag *log) {
    vec3 direction;
    if (!csv_direction(row[COLUMN_AZIMUTH], row[COLUMN_ELEVATION], line, &direction, log))
        return false;

    size_t speaker = 0;
    while (speaker < self->speakers &&
           vec3_length(vec3_sub(direction, self->directions[speaker])) >= SAME_DIRECTION)
        speaker++;
    *out = speaker;
    if (speaker < self->speakers)
        return true;
    if (speaker == BRIR_MOST_SPEAKERS)
        return FAIL_INPUT(log, "line %zu: it has more speakers than the limit of %d", line,
                          BRIR_MOST_SPEAKERS);

    self->directions[speaker] = direction;
    self->speakers++;
    return true;
}

static bool check_grid(const room_plan *self, take_list *list) {
    diag *log = &list->job.log;
    size_t *lines = ARENA_NEW(&list->job.pool, size_t, self->yaws * self->speakers);
    if (!lines)
        return FAIL_MEMORY(log);

    for (size_t take = 0; take < list->table.rows; take++) {
        size_t *line = &lines[self->places[take].yaw * self->speakers + self->places[take].speaker];
        if (*line > 0)
            return FAIL_INPUT(log,
                              "lines %zu and %zu are the same speaker at the same yaw; keep one",
                              *line, list->table.lines[take]);
        *line = list->table.lines[take];
    }

    for (size_t i = 0; i < self->yaws * self->speakers; i++) {
        vec3 direction = self->directions[i % self->speakers];
        if (lines[i] == 0)
            return FAIL_INPUT(log,
                              "the speaker at azimuth %g and elevation %g has no take at yaw %g; "
                              "each needs one at every yaw, and its azimuth is its place in the "
                              "room, however the head is turned",
                              round_to(azimuth_deg_of(direction), 1),
                              round_to(elevation_deg_of(direction), 1),
                              round_to(self->yaws_deg[i / self->speakers], 1));
    }
    return true;
}

bool room_plan_read(room_plan *self, take_list *list) {
    static const csv_column columns[COLUMN_COUNT] = {
        [COLUMN_AZIMUTH] = {.name = CSV_AZIMUTH, .units = CSV_ANGLES},
        [COLUMN_ELEVATION] = {.name = CSV_ELEVATION, .units = CSV_ANGLES, .need = CSV_OR_ZERO},
        [COLUMN_YAW] = {.name = "yaw|head_yaw", .units = CSV_ANGLES, .need = CSV_OR_BLANK},
        [COLUMN_FILE] = {.name = CSV_FILE}};
    if (!take_list_read(list, columns, COLUMN_COUNT))
        return false;

    diag *log = &list->job.log;
    size_t count = list->table.rows;
    *self = (room_plan){.places = ARENA_NEW(&list->job.pool, room_place, count)};
    if (!self->places)
        return FAIL_MEMORY(log);

    for (size_t take = 0; take < count; take++) {
        const double *row = row_of(list, take);
        size_t line = list->table.lines[take];
        if (!add_speaker(self, row, line, &self->places[take].speaker, log))
            return false;
        if (!add_yaw(self, row, line, log))
            return false;
    }

    /* The yaws' indices are settled only when all are known. */
    for (size_t take = 0; take < count; take++)
        self->places[take].yaw = find_yaw(self, yaw_deg_of(row_of(list, take)));
    return check_grid(self, list);
}
