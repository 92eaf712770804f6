#include "formats/tables/head_walk.h"

#include "base/limits.h"
#include "base/numeric.h"

enum { TIME, X, Y, Z, COLUMNS };
enum { AXES = 3 };

static const csv_unit LENGTHS[] = {
    {"m", 1},       {"metres", 1},    {"meters", 1},  {"cm", 0.01},       {"mm", 0.001},
    {"ft", 0.3048}, {"feet", 0.3048}, {"in", 0.0254}, {"inches", 0.0254}, {NULL, 0}};

/* Each starts with its bare name and a bar, which a bare quaternion leaves out. */
static const char *const NAMES[AXES] = {"x|pos_x|posx|position_x|positionx|px|tx",
                                        "y|pos_y|posy|position_y|positiony|py|ty",
                                        "z|pos_z|posz|position_z|positionz|pz|tz"};
enum { BARE_NAME_BYTES = 2 };

static bool parse_table(const char *utf8, csv_column time, bool has_bare_quaternion, arena *pool,
                        csv_table *out, diag *log) {
    csv_column columns[COLUMNS] = {[TIME] = time};
    for (size_t axis = 0; axis < AXES; axis++) {
        const char *names = NAMES[axis] + (has_bare_quaternion ? BARE_NAME_BYTES : 0);
        columns[X + axis] = (csv_column){.name = names, .units = LENGTHS, .need = CSV_OR_BLANK};
    }
    return csv_parse(utf8, columns, COLUMNS, false, pool, out, log);
}

static bool has_coordinate(const char *utf8, csv_column time) {
    for (size_t axis = 0; axis < AXES; axis++) {
        const csv_column columns[] = {time, {.name = NAMES[axis], .units = LENGTHS}};
        if (csv_has_columns(utf8, columns, COUNT_OF(columns)))
            return true;
    }
    return false;
}

bool head_walk_is_all(const char *utf8, csv_column time) {
    if (!has_coordinate(utf8, time))
        return false;

    /* If a row is wrong, reading the table again will say so. */
    arena scratch = {0};
    csv_table table;
    diag unheard = {0};
    parse_table(utf8, time, false, &scratch, &table, &unheard);

    bool has_other_numbers = false;
    for (size_t i = 0; i < table.other_count; i++)
        if (table.others[i].has_number)
            has_other_numbers = true;
    arena_free(&scratch);
    return !has_other_numbers;
}

static bool is_absent(const csv_table *table, size_t column) {
    for (size_t row = 0; row < table->rows; row++)
        if (!isnan(table->values[row * COLUMNS + column]))
            return false;
    return true;
}

/* A column that is absent becomes zeros. One with a gap is refused, since 0 would be a leap. */
static bool check_column(csv_table *table, size_t column, diag *log) {
    bool is_zero = is_absent(table, column);
    char name = NAMES[column - X][0];
    for (size_t row = 0; row < table->rows; row++) {
        double *value_m = &table->values[row * COLUMNS + column];
        if (is_zero)
            *value_m = 0;
        if (isnan(*value_m))
            return FAIL_INPUT(log, "line %zu has no %c, though other lines have", table->lines[row],
                              name);
        if (fabs(*value_m) > LIMIT_WALK_M)
            return FAIL_INPUT(log, "line %zu: %c is %g m, and the limit is %d m", table->lines[row],
                              name, *value_m, LIMIT_WALK_M);
    }
    return true;
}

/* No table names its axes, and few name their units. */
static void warn_of_unlikely_walk(const head_recording *self, diag *log) {
    enum { FEWEST_ROWS = 20, FASTEST_USUAL_M_PER_S = 12, HIGHEST_USUAL_CLIMB_M = 2 };
    size_t rows = self->table.rows;
    if (rows < FEWEST_ROWS)
        return;

    double length_m = 0;
    float farthest_y_m = 0;
    float farthest_z_m = 0;
    for (size_t row = 1; row < rows; row++) {
        vec3 position_m = self->positions_m[row];
        length_m += vec3_length(vec3_sub(position_m, self->positions_m[row - 1]));
        farthest_y_m = fmaxf(farthest_y_m, fabsf(position_m.y - self->positions_m[0].y));
        farthest_z_m = fmaxf(farthest_z_m, fabsf(position_m.z - self->positions_m[0].z));
    }

    double duration_s = self->times_s[rows - 1] - self->times_s[0];
    if (duration_s > 0 && length_m / duration_s > FASTEST_USUAL_M_PER_S)
        diag_warn(log,
                  "this listener goes at %.0f m/s; if its positions are centimetres, head their "
                  "columns \"x (cm)\" and so on",
                  length_m / duration_s);
    else if (farthest_z_m > HIGHEST_USUAL_CLIMB_M && farthest_z_m > farthest_y_m)
        diag_warn(log, "this listener climbs further than it walks ahead; the axes are taken as x "
                       "right, y front and z up");
}

static bool take_positions(head_recording *self, csv_table *table, arena *pool, diag *log) {
    for (size_t column = X; column <= Z; column++)
        if (!check_column(table, column, log))
            return false;

    vec3 *positions_m = ARENA_NEW(pool, vec3, table->rows);
    if (!positions_m)
        return FAIL_MEMORY(log);

    bool leaves_seat = false;
    for (size_t row = 0; row < table->rows; row++) {
        const double *cells = table->values + row * COLUMNS;
        positions_m[row] = (vec3){(float)cells[X], (float)cells[Y], (float)cells[Z]};
        if (!vec3_is_zero(positions_m[row]))
            leaves_seat = true;
    }
    if (!leaves_seat)
        return true;

    if (table->rows != self->table.rows)
        return FAIL_INPUT(log, "its positions and its poses are not under one header");
    self->positions_m = positions_m;
    warn_of_unlikely_walk(self, log);
    return true;
}

bool head_walk_parse(head_recording *self, const char *utf8, csv_column time,
                     bool has_bare_quaternion, arena *pool, diag *log) {
    arena scratch = {0};
    csv_table table;
    bool is_read = parse_table(utf8, time, has_bare_quaternion, &scratch, &table, log) &&
                   take_positions(self, &table, pool, log);
    arena_free(&scratch);
    return is_read;
}
