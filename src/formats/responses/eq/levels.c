/* A table whose headings name its columns, as AutoEq's do, is read as any other CSV. The rest go to
 * level_rows.c. */
#include "formats/responses/eq/levels.h"

#include "base/numeric.h"
#include "formats/file/sniff.h"
#include "formats/file/text_file.h"
#include "formats/responses/eq/commands.h"
#include "formats/responses/eq/level_rows.h"
#include "formats/tables/csv_header.h"

#define LARGEST_LEVEL_DB 200.0

#define MEASURED_NAMES "raw|spl|dbspl|level|magnitude|amplitude|response"

enum { NAMED_COLUMNS = 2 };

static const csv_unit LEVEL_UNITS[] = {{"dB", 1},   {"dB SPL", 1}, {"dBSPL", 1},
                                       {"dBFS", 1}, {"dBr", 1},    {NULL, 0}};

/* Between spaces, "Freq (Hz) SPL (dB)" would be four headings, so such a header names nothing. */
static bool has_column(const char *utf8, const char *names) {
    const csv_column columns[NAMED_COLUMNS] = {EQ_FREQUENCY_COLUMN,
                                               {.name = names, .units = LEVEL_UNITS}};
    arena scratch = {0};
    csv_header *header = ARENA_NEW(&scratch, csv_header, 1);
    if (!header)
        return false;
    header->columns = columns;
    header->count = NAMED_COLUMNS;

    diag unheard = {0};
    bool is_found = csv_find_header(header, utf8, false, &unheard) && header->separator != ' ';
    arena_free(&scratch);
    return is_found;
}

static bool parse_column(eq_points *out, const char *utf8, const char *names, arena *pool,
                         diag *log) {
    const csv_column columns[NAMED_COLUMNS] = {
        EQ_FREQUENCY_COLUMN, {.name = names, .units = LEVEL_UNITS, .need = CSV_OR_BLANK}};
    csv_table table;
    if (!csv_parse(utf8, columns, NAMED_COLUMNS, false, pool, &table, log))
        return false;

    *out = (eq_points){.values = table.values, .count = table.rows, .lines = table.lines};
    return true;
}

/* For a text with no column that is named as a measurement's. A clean table with a column "dB" may
 * have that anywhere; in any other text the frequency comes first. */
static bool parse_rows(level_rows *out, const char *utf8, arena *pool, diag *log) {
    diag unheard = {0};
    *out = (level_rows){0};
    if (has_column(utf8, "db") && parse_column(&out->points, utf8, "db", pool, &unheard))
        return true;
    return level_rows_parse(out, utf8, pool, log);
}

/* Drops the points that have no level. */
static bool keep_levels(eq_points *points, diag *log) {
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++) {
        double hz = points->values[2 * i];
        double level_db = points->values[2 * i + 1];
        if (isnan(level_db))
            continue;
        if (hz < 0 || hz > EQ_HIGHEST_HZ || fabs(level_db) > LARGEST_LEVEL_DB)
            return FAIL_INPUT(log, "line %zu: %g dB at %g Hz is no level of a sound",
                              points->lines[i], level_db, hz);

        points->values[2 * kept] = hz;
        points->values[2 * kept + 1] = level_db;
        kept++;
    }

    *points = (eq_points){.values = points->values, .count = kept};
    if (kept == 0)
        return FAIL_INPUT(log, "none of its rows has a level");
    return true;
}

/* `names` are those of the column that is wanted. The points come sorted. */
static bool parse_points(eq_points *out, const char *utf8, const char *names, arena *pool,
                         diag *log) {
    if (has_column(utf8, names)) {
        if (!parse_column(out, utf8, names, pool, log))
            return false;
    } else {
        level_rows rows;
        if (!parse_rows(&rows, utf8, pool, log))
            return false;
        *out = rows.points;
    }
    return keep_levels(out, log) && eq_points_sort(out, log);
}

/* No correction has a phase beside it, or stands so high throughout. */
static bool rows_look_measured(const char *utf8) {
    arena scratch = {0};
    diag unheard = {0};
    level_rows rows = {0};
    bool is_read = parse_rows(&rows, utf8, &scratch, &unheard);

    size_t high_count = 0;
    for (size_t i = 0; i < rows.points.count; i++)
        if (rows.points.values[2 * i + 1] > EQ_LARGEST_BOOST_DB)
            high_count++;
    arena_free(&scratch);
    if (!is_read)
        return false;

    bool is_headed_as_gain = has_column(utf8, "db");
    return 2 * high_count > rows.points.count || (rows.has_phase && !is_headed_as_gain);
}

static bool has_spl_heading(const char *utf8) {
    return text_contains(utf8, "SPL(dB)") || text_contains(utf8, "SPL (dB)");
}

bool levels_are_headed_as_correction(const char *utf8) {
    const csv_column correction[NAMED_COLUMNS] = {
        EQ_FREQUENCY_COLUMN, {.name = EQ_CORRECTION_NAMES, .units = LEVEL_UNITS}};
    return csv_has_columns(utf8, correction, NAMED_COLUMNS);
}

bool levels_are_measurement(const char *utf8) {
    if (levels_are_headed_as_correction(utf8))
        return false;

    /* The notes above a measurement may name anything, a filter's commands too. */
    if (eq_text_is_meant(utf8))
        return has_spl_heading(utf8) && rows_look_measured(utf8);
    return has_spl_heading(utf8) || has_column(utf8, MEASURED_NAMES) || rows_look_measured(utf8);
}

bool levels_parse_measurement(headphone_measurement *out, const char *utf8, diag *log) {
    arena scratch = {0};
    eq_points points;
    bool is_read = parse_points(&points, utf8, MEASURED_NAMES, &scratch, log) &&
                   headphones_of_points(out, points.values, points.count, log);
    arena_free(&scratch);
    return is_read;
}

static bool read_target(level_curve *out, const char *path, arena *scratch, diag *log) {
    const char *utf8 = "";
    bool is_table = !sniff_is_sofa(path) && !sniff_is_audio(path);
    if (is_table)
        utf8 = text_file_read(path, scratch, log);
    if (!utf8)
        return false;
    if (!is_table || (eq_text_is_meant(utf8) && !has_spl_heading(utf8)))
        return FAIL_INPUT(log, "{headphone-target} takes a table of frequency and level; a filter "
                               "or a headphone's measurement belongs with {headphone-eq}");

    /* AutoEq heads a target on its own "raw", and one beside a measurement "target". */
    const char *names = MEASURED_NAMES;
    if (has_column(utf8, "target"))
        names = "target";
    else if (!has_column(utf8, MEASURED_NAMES))
        names = "gain";

    eq_points points;
    if (!parse_points(&points, utf8, names, scratch, log))
        return false;
    level_curve_of_points(out, points.values, points.count);
    return true;
}

bool levels_read_target(level_curve *out, const char *path, diag *log) {
    const char *outer_file = log->file;
    log->file = path;
    arena scratch = {0};
    bool is_read = read_target(out, path, &scratch, log);
    arena_free(&scratch);
    log->file = outer_file;
    return is_read;
}
