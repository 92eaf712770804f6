#include "formats/tables/head_recording.h"

#include <string.h>

#include "base/number.h"
#include "base/numeric.h"
#include "formats/file/text_file.h"
#include "formats/tables/head_walk.h"

#define LARGEST_VALUE 1e8
#define LATEST_FIRST_STAMP_S 60.0 /* a later one is a clock's reading, not a place in the audio */
#define LATEST_UNIX_TIME_S 1e11

enum { TIME, YAW, PITCH, ROLL, ANGLE_COLUMNS };
enum { QW = TIME + 1, QX, QY, QZ, QUATERNION_COLUMNS };

static const csv_unit TIMES[] = {{"s", 1},     {"sec", 1},          {"seconds", 1},
                                 {"ms", 1e-3}, {"msec", 1e-3},      {"milliseconds", 1e-3},
                                 {"us", 1e-6}, {"\xC2\xB5s", 1e-6}, {"ns", 1e-9},
                                 {NULL, 0}};
static const csv_unit NO_UNIT[] = {{"plain numbers", 1}, {NULL, 0}};

/* How a table gives the head's pose, in the order of preference. Bare x, y and z come last, since
 * beside qx, qy and qz they are a position. A table of positions alone has none. */
typedef enum pose_form { POSE_ANGLES, POSE_QUATERNION, POSE_BARE_QUATERNION, POSE_NONE } pose_form;

/* One way of laying the table out. */
typedef struct table_form {
    pose_form pose;
    bool has_stamps; /* its times may be a clock's readings */
    size_t count;
    csv_column columns[QUATERNION_COLUMNS];
} table_form;

static table_form form_of(pose_form pose, bool has_stamps) {
    static const csv_column angles[ANGLE_COLUMNS] = {
        [YAW] = {.name = "yaw", .units = CSV_ANGLES},
        [PITCH] = {.name = "pitch", .units = CSV_ANGLES, .need = CSV_OR_ZERO},
        [ROLL] = {.name = "roll", .units = CSV_ANGLES, .need = CSV_OR_ZERO}};
    static const csv_column quaternion[QUATERNION_COLUMNS] = {
        [QW] = {.name = "qw|w|q_w|q0|quatw|quat_w|quaternionw|quaternion_w", .units = NO_UNIT},
        [QX] = {.name = "qx|q_x|q1|quatx|quat_x|quaternionx|quaternion_x", .units = NO_UNIT},
        [QY] = {.name = "qy|q_y|q2|quaty|quat_y|quaterniony|quaternion_y", .units = NO_UNIT},
        [QZ] = {.name = "qz|q_z|q3|quatz|quat_z|quaternionz|quaternion_z", .units = NO_UNIT}};

    table_form form = {.pose = pose, .has_stamps = has_stamps};
    if (pose == POSE_ANGLES) {
        form.count = ANGLE_COLUMNS;
        memcpy(form.columns, angles, sizeof angles);
    } else if (pose == POSE_NONE) {
        form.count = TIME + 1;
    } else {
        form.count = QUATERNION_COLUMNS;
        memcpy(form.columns, quaternion, sizeof quaternion);
    }

    if (pose == POSE_BARE_QUATERNION) {
        form.columns[QX].name = "x";
        form.columns[QY].name = "y";
        form.columns[QZ].name = "z";
    }

    const char *time_names = has_stamps ? "timestamp|time_stamp|t" : "time";
    form.columns[TIME] = (csv_column){.name = time_names, .units = TIMES};
    return form;
}

/* A log may have the columns of several forms. "time" wins over a timestamp. */
static table_form find_form(const char *utf8) {
    for (pose_form pose = POSE_ANGLES; pose < POSE_NONE; pose++) {
        const table_form forms[] = {form_of(pose, false), form_of(pose, true)};
        for (size_t i = 0; i < COUNT_OF(forms); i++)
            if (csv_has_columns(utf8, forms[i].columns, forms[i].count))
                return forms[i];
    }

    const table_form walks[] = {form_of(POSE_NONE, false), form_of(POSE_NONE, true)};
    for (size_t i = 0; i < COUNT_OF(walks); i++)
        if (head_walk_is_all(utf8, walks[i].columns[TIME]))
            return walks[i];

    /* Reading it in the usual form will say what is missing. */
    return form_of(POSE_ANGLES, false);
}

/* The seconds in one unit of a clock that counts from 1970. Its size gives the unit away. */
static double unix_unit_s(double reading) {
    double unit_s = 1;
    while (reading * unit_s > LATEST_UNIX_TIME_S)
        unit_s /= 1000;
    return unit_s;
}

static void warn_of_milliseconds(const head_recording *self, diag *log) {
    enum { FEWEST_ROWS = 20, LONGEST_USUAL_STEP_S = 4 };
    size_t rows = self->table.rows;
    if (rows < FEWEST_ROWS)
        return;

    double step_s = (self->times_s[rows - 1] - self->times_s[0]) / (double)(rows - 1);
    if (step_s > LONGEST_USUAL_STEP_S)
        diag_warn(log,
                  "its rows are %.0f s apart; if its times are milliseconds, head their column "
                  "\"time (ms)\"",
                  step_s);
}

static bool take_times(head_recording *self, const table_form *form, diag *log) {
    const csv_table *table = &self->table;
    double first = table->values[TIME];
    double latest_first = form->has_stamps ? LATEST_FIRST_STAMP_S : LARGEST_VALUE;

    double origin = 0;
    double unit_s = 1;
    if (first > latest_first) {
        origin = first;
        unit_s = unix_unit_s(first);
        diag_warn(log, "its times are a clock's, so its first row is taken as the first sample");
    }

    for (size_t row = 0; row < table->rows; row++) {
        double time_s = (table->values[row * form->count + TIME] - origin) * unit_s;
        if (fabs(time_s) > LARGEST_VALUE)
            return FAIL_INPUT(
                log, "line %zu: the time is too large; it counts in seconds from the first sample",
                table->lines[row]);
        if (row > 0 && time_s < self->times_s[row - 1])
            return FAIL_INPUT(log, "line %zu: the time goes back, from %g to %g s",
                              table->lines[row], self->times_s[row - 1], time_s);
        self->times_s[row] = time_s;
    }
    warn_of_milliseconds(self, log);
    return true;
}

static bool take_angles(head_recording *self, diag *log) {
    for (size_t row = 0; row < self->table.rows; row++) {
        const double *cells = self->table.values + row * ANGLE_COLUMNS;
        if (fabs(cells[YAW]) + fabs(cells[PITCH]) + fabs(cells[ROLL]) > LARGEST_VALUE)
            return FAIL_INPUT(log, "line %zu: an angle is too large", self->table.lines[row]);
        self->poses[row] =
            rotation_of_head((float)fmod(cells[YAW], 360), (float)fmod(cells[PITCH], 360),
                             (float)fmod(cells[ROLL], 360));
    }
    return true;
}

static bool take_quaternions(head_recording *self, diag *log) {
    /* A quaternion's part along an axis is the sine of half its turn: this is 45 degrees. */
    const float largest_usual_roll = 0.38F;
    float most_roll = 0;
    float most_yaw = 0;
    for (size_t row = 0; row < self->table.rows; row++) {
        const double *cells = self->table.values + row * QUATERNION_COLUMNS;
        rotation *pose = &self->poses[row];
        if (!rotation_of_quaternion(cells[QW], cells[QX], cells[QY], cells[QZ], pose))
            return FAIL_INPUT(log, "line %zu: this quaternion is no rotation",
                              self->table.lines[row]);
        most_roll = fmaxf(most_roll, fabsf(pose->axis.y));
        most_yaw = fmaxf(most_yaw, fabsf(pose->axis.z));
    }

    /* No table names its axes, and game engines have y up, which makes each turn a roll. */
    if (most_roll > largest_usual_roll && most_roll > most_yaw)
        diag_warn(log, "this head rolls further than it turns; a quaternion's axes are taken as x "
                       "right, y front and z up, so if y is up there, give yaw, pitch and roll");
    return true;
}

static bool check_version(const char *utf8, diag *log) {
    size_t length = strlen(HEAD_RECORDING_TITLE);
    if (strncmp(utf8, HEAD_RECORDING_TITLE, length) != 0)
        return true;

    double version = 0;
    if (number_scan(utf8 + length, &version) && version > HEAD_RECORDING_VERSION)
        return FAIL_INPUT(log, "it is of version %g, and this Pinna reads up to version %d",
                          version, HEAD_RECORDING_VERSION);
    return true;
}

static bool take_poses(head_recording *self, pose_form pose, diag *log) {
    if (pose == POSE_ANGLES)
        return take_angles(self, log);
    if (pose != POSE_NONE)
        return take_quaternions(self, log);

    for (size_t row = 0; row < self->table.rows; row++)
        self->poses[row] = ROTATION_NONE;
    return true;
}

static bool parse(head_recording *self, const char *utf8, bool walks, arena *pool, diag *log) {
    if (!check_version(utf8, log))
        return false;

    table_form form = find_form(utf8);
    if (!csv_parse(utf8, form.columns, form.count, false, pool, &self->table, log))
        return false;

    self->times_s = ARENA_NEW(pool, double, self->table.rows);
    self->poses = ARENA_NEW(pool, rotation, self->table.rows);
    self->positions_m = NULL;
    if (!self->times_s || !self->poses)
        return FAIL_MEMORY(log);
    if (!take_times(self, &form, log) || !take_poses(self, form.pose, log))
        return false;

    diag unheard = {0};
    bool has_walk =
        head_walk_parse(self, utf8, form.columns[TIME], form.pose == POSE_BARE_QUATERNION, pool,
                        walks ? log : &unheard);
    return has_walk || !walks;
}

static bool read_file(head_recording *self, const char *path, bool walks, arena *pool, diag *log) {
    const char *outer_file = log->file;
    log->file = path;

    arena scratch = {0};
    const char *utf8 = text_file_read(path, &scratch, log);
    bool is_read = false;
    if (utf8)
        is_read = parse(self, utf8, walks, pool, log);
    arena_free(&scratch);

    log->file = outer_file;
    return is_read;
}

bool head_recording_read(head_recording *self, const char *path, arena *pool, diag *log) {
    return read_file(self, path, false, pool, log);
}

bool head_recording_read_walk(head_recording *self, const char *path, arena *pool, diag *log) {
    return read_file(self, path, true, pool, log);
}

/* The rows on each side of a time. Before the first and after the last they are the same row. */
typedef struct row_span {
    size_t from;
    size_t to;
    float progress;
} row_span;

static row_span span_at(const head_recording *self, double time_s) {
    /* The first row that is later than the time. */
    size_t rows = self->table.rows;
    size_t later = 0;
    for (size_t end = rows; later < end;) {
        size_t middle = later + (end - later) / 2;
        if (self->times_s[middle] > time_s)
            end = middle;
        else
            later = middle + 1;
    }
    if (later == 0)
        return (row_span){.from = 0, .to = 0};
    if (later == rows)
        return (row_span){.from = rows - 1, .to = rows - 1};

    double from_s = self->times_s[later - 1];
    double progress = (time_s - from_s) / (self->times_s[later] - from_s);
    return (row_span){.from = later - 1, .to = later, .progress = (float)progress};
}

rotation head_recording_at(const head_recording *self, double time_s) {
    if (self->table.rows == 0)
        return ROTATION_NONE;

    row_span span = span_at(self, time_s);
    return rotation_between(self->poses[span.from], self->poses[span.to], span.progress);
}

vec3 head_recording_position_at(const head_recording *self, double time_s) {
    if (!self->positions_m)
        return (vec3){0};

    row_span span = span_at(self, time_s);
    return vec3_between(self->positions_m[span.from], self->positions_m[span.to], span.progress);
}
