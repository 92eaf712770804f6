#include "live/listening.h"

#include <unistd.h>

#include "formats/tables/csv_cells.h"
#include "support/heads.h"

const char *save_test(const char *design, const char *lines) {
    toy_options();
    return save("test.conf", blob_text(formatted("version = 1\ndesign = %s\nhrtf = toy.sofa\n"
                                                 "hrtf-eq = none\nroom = off\n%s",
                                                 design, lines)));
}

test_plan *read_plan(const char *path) {
    test_plan *plan = ARENA_NEW(&test_pool, test_plan, 1);
    pinna_error error;
    if (!test_plan_read(plan, path, &test_pool, &(diag){.error = &error}))
        fail_msg("%s", error.message);
    return plan;
}

void save_tone(const char *path, double hz, double length_s) {
    size_t frames = (size_t)lround(length_s * RATE);
    save_wave(path, tone(frames, hz, 0.2), 1, frames, RATE);
}

const char *table_cell(const char *path, size_t row, const char *column) {
    static csv_row header;
    static csv_row wanted;
    csv_cursor cursor = {.at = load_file(path).data, .line = 1};
    assert_true(csv_next_row(&cursor, ',', &header));
    for (size_t i = 0; i < row; i++)
        assert_true(csv_next_row(&cursor, ',', &wanted));

    for (size_t i = 0; i < header.count; i++)
        if (strcmp(header.cells[i], column) == 0)
            return formatted("%s", wanted.cells[i]);
    fail_msg("%s has no column %s", path, column);
    return "";
}

size_t table_row_count(const char *path) {
    if (access(path, F_OK) != 0)
        return 0;

    size_t lines = 0;
    for (const char *at = load_file(path).data; *at != '\0'; at++)
        if (*at == '\n')
            lines++;
    return lines - 1;
}
