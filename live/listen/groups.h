/* Sorts a test's sections into groups, and checks that they make a test of its design. A *group* is
 * the sections of which each panel takes one, such as the items, or one factor's levels. */
#ifndef PINNA_LIVE_LISTEN_GROUPS_H
#define PINNA_LIVE_LISTEN_GROUPS_H

#include "live/listen/test_plan.h"

enum { MOST_ANCHORS = 2 };

typedef struct section_group {
    const test_section **members;
    size_t count;
} section_group;

typedef struct anchor_plan {
    const char *name;
    double low_pass_hz;
} anchor_plan;

typedef struct test_groups {
    test_plan *plan;
    arena *pool;

    section_group groups[TEST_MOST_LAYERS]; /* in the order of the layers */
    size_t group_count;
    section_group conditions;      /* among the groups too, except in MUSHRA */
    section_group combinations;    /* never among them */
    const test_section *reference; /* NULL if the file has none */
    anchor_plan anchors[MOST_ANCHORS];
    size_t anchor_count;
} test_groups;

/* The caller sets the plan and the pool, and zeroes the rest. The plan gets its loudspeakers. */
bool test_groups_find(test_groups *self, diag *log);

/* Whether the layers hold every section that the combination's heading names. */
bool combination_applies(const test_section *combination, const layer_list *layers);

/* In directions.c. A section for each of the file's "directions", which gives its position. */
bool directions_read(section_group *out, const test_file *file, arena *pool, diag *log);

#endif
