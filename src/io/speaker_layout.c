#include "io/speaker_layout.h"

#include "base/numeric.h"
#include "io/csv.h"
#include "scene/layout.h"

#define SAME_PLACE 0.017F /* one degree */

enum { AZIMUTH, ELEVATION, COLUMNS };

static bool take_rows(speaker_layout *out, const csv_table *table, diag *log) {
    if (table->rows > SPEAKER_LAYOUT_MOST)
        return FAIL_INPUT(log, "it has %zu speakers; the limit is %d", table->rows,
                          SPEAKER_LAYOUT_MOST);
    for (; out->count < table->rows; out->count++) {
        size_t row = out->count;
        const double *angles = table->values + row * COLUMNS;
        if (!csv_direction(angles[AZIMUTH], angles[ELEVATION], table->lines[row],
                           &out->directions[row], log))
            return false;
        for (size_t other = 0; other < row; other++)
            if (vec3_length(vec3_sub(out->directions[other], out->directions[row])) < SAME_PLACE)
                return FAIL_INPUT(log,
                                  "lines %zu and %zu put two speakers in the same direction; "
                                  "remove one (an LFE needs no row)",
                                  table->lines[other], table->lines[row]);
    }
    return true;
}

static bool read_table(speaker_layout *out, const char *path, diag *log) {
    static const csv_column columns[COLUMNS] = {{CSV_AZIMUTH, CSV_ANGLES},
                                                {CSV_ELEVATION, CSV_ANGLES, CSV_OR_ZERO}};
    arena pool = {0};
    csv_table table;
    bool read = csv_read(path, columns, COLUMNS, &pool, &table, log) && take_rows(out, &table, log);
    arena_free(&pool);
    return read;
}

static void take_named(speaker_layout *out, const char *labels) {
    char label[LAYOUT_LABEL_BYTES];
    place speaker;
    while (layout_next_label(&labels, label))
        if (layout_place_of_label(label, &speaker) && place_has_position(&speaker))
            out->directions[out->count++] = direction_of(speaker.position[0], speaker.position[1]);
}

static bool can_pan(const speaker_layout *self, diag *log) {
    float leftmost = 1, rightmost = -1;
    for (size_t i = 0; i < self->count; i++) {
        leftmost = fminf(leftmost, self->directions[i].x);
        rightmost = fmaxf(rightmost, self->directions[i].x);
    }
    if (self->count < 2)
        return FAIL_INPUT(log,
                          "this layout is degenerate: it has %s, and panning needs at least two",
                          self->count ? "only one speaker" : "no speakers");
    if (leftmost > -SAME_PLACE || rightmost < SAME_PLACE)
        return FAIL_INPUT(log,
                          "this layout is degenerate: it has no speaker on the %s (azimuth is in "
                          "degrees, and positive to the left)",
                          leftmost > -SAME_PLACE ? "left" : "right");
    return true;
}

bool speaker_layout_load(speaker_layout *out, const char *name_or_path, diag *log) {
    const layout *named = layout_named(name_or_path);
    const char *outer_file = log->file;
    log->file = name_or_path;
    out->count = 0;
    if (named)
        take_named(out, named->labels);
    bool loaded = (named || read_table(out, name_or_path, log)) && can_pan(out, log);
    log->file = outer_file;
    return loaded;
}
