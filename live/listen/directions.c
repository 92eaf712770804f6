/* The targets of a localisation test. */
#include "live/listen/groups.h"

#include <string.h>

#include "base/number.h"
#include "formats/tables/csv.h"

/* All lie on the grid of the MIT KEMAR set. Half are behind, and most are near the median plane,
 * where ears differ most. */
#define USUAL_DIRECTIONS                                                                           \
    "0,0 180,0 20,0 -160,0 -45,0 135,0 70,0 -110,0 0,30 180,30 -24,30 156,30 0,60 180,60 "         \
    "-18,-30 162,-30"

/* Reads "AZ,EL", and returns what follows. NULL if that is no direction. */
static const char *scan_direction(const char *at, double angles_deg[2]) {
    at = number_scan(at, &angles_deg[0]);
    if (!at || *at != ',')
        return NULL;

    at = number_scan(at + 1 + strspn(at + 1, " "), &angles_deg[1]);
    if (!at || !strchr(" \t;", *at) || !csv_angles_are_direction(angles_deg[0], angles_deg[1]))
        return NULL;
    return at;
}

/* NULL if memory runs out. */
static const test_section *make_direction(arena *pool, const double angles_deg[2], size_t line) {
    char name[TEST_NAME_BYTES];
    text_format(name, sizeof name, "%g,%g", angles_deg[0], angles_deg[1]);
    const char *kept_name = arena_copy_text(pool, name);
    test_section *section = ARENA_NEW(pool, test_section, 1);
    test_entry *position = ARENA_NEW(pool, test_entry, 1);
    if (pool->failed)
        return NULL;

    *position = (test_entry){.name = "position", .value = kept_name, .line = line};
    *section = (test_section){.kind = SECTION_DIRECTION,
                              .group = "direction",
                              .name = kept_name,
                              .line = line,
                              .entries = position,
                              .entry_count = 1};
    return section;
}

bool directions_read(section_group *out, const test_file *file, arena *pool, diag *log) {
    const test_entry *entry = test_section_find(&file->sections[0], "directions");
    const char *rest = test_entry_text(entry, USUAL_DIRECTIONS);
    size_t line = entry ? entry->line : 1;
    section_group group = {.members = ARENA_NEW(pool, const test_section *, TEST_MOST_TRIALS)};
    if (!group.members)
        return FAIL_MEMORY(log);

    while (*rest) {
        double angles_deg[2];
        const char *after = scan_direction(rest, angles_deg);
        if (!after)
            return FAIL_AT(log, line,
                           "\"directions\" takes azimuths and elevations in degrees, as in "
                           "\"30,0 -110,20\"; not \"%.20s\"",
                           rest);
        if (group.count == TEST_MOST_TRIALS)
            return FAIL_AT(log, line, "a test can have %d trials", TEST_MOST_TRIALS);

        group.members[group.count] = make_direction(pool, angles_deg, line);
        if (!group.members[group.count])
            return FAIL_MEMORY(log);
        group.count++;
        rest = after + strspn(after, " \t;");
    }

    *out = group;
    return true;
}

void test_panel_direction(const test_panel *self, double angles_deg[2]) {
    number_parse_list(layers_find(&self->layers, "direction")->name, angles_deg, 2);
}
