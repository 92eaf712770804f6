/* The syntax of a test file: lines of "name = value", as in the settings file, under headings such
 * as "[condition plain]". test_plan.h gives them their meaning. */
#ifndef PINNA_LIVE_LISTEN_TEST_FILE_H
#define PINNA_LIVE_LISTEN_TEST_FILE_H

#include "base/arena.h"
#include "base/diag.h"

enum { TEST_FILE_VERSION = 1, TEST_NAME_BYTES = 60, TEST_MOST_SECTIONS = 1000 };

typedef enum section_kind {
    SECTION_TOP, /* the lines above the first heading */
    SECTION_ITEM,
    SECTION_TRAINING,
    SECTION_FACTOR,
    SECTION_COMBINATION,
    SECTION_LOUDSPEAKER,
    SECTION_CONDITION,
    SECTION_REFERENCE,
    SECTION_QUALITY,
    SECTION_DIRECTION /* has no heading: the plan makes one for each of the "directions" */
} section_kind;

typedef struct test_entry {
    const char *name;
    const char *value; /* an empty one takes back what an earlier section has said */
    size_t line;
} test_entry;

typedef struct test_section {
    section_kind kind;
    const char *group; /* what it is one of: "item", "condition", or a factor's name */
    const char *name;
    size_t line;
    test_entry *entries;
    size_t entry_count;
} test_section;

typedef struct test_file {
    const char *path;
    test_section *sections; /* the first is the top */
    size_t section_count;
} test_file;

bool test_file_read(test_file *out, const char *path, arena *pool, diag *log);

/* NULL if the section has no such line. */
const test_entry *test_section_find(const test_section *self, const char *name);

/* The first word of its heading. */
const char *section_kind_word(section_kind kind);

/* Adds its heading, as the file has it. */
void test_section_describe(const test_section *self, text *out);

#define FAIL_AT(log, line, format, ...) FAIL_INPUT((log), "line %zu: " format, (line), __VA_ARGS__)

#endif
