/* Finds the head in a mesh: its units, its axes and its ears. It takes under a second, and refuses
 * what cannot be a head or would give a wrong HRTF. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_PLACEMENT_H
#define PINNA_TOOLS_SIMULATE_SCAN_PLACEMENT_H

#include "tools/simulate/scan/head.h"

/* Ends a refusal of a scan whose axes are in doubt. It is part of a format. */
#define ALIGNMENT_ADVICE                                                                           \
    "a scan must have x to the front, y to the left, z up and the origin between the ears, or "    \
    "else be aligned by {left-ear}, {right-ear} and {nose}"

bool head_place(placed_head *head, const triangle_mesh *mesh, const landmarks *given, arena *pool,
                diag *log);

/* Its steps after the survey, in orientation.c and fitness.c. */

/* Turns the head upright, or refuses to guess how. `survey` is the solid in its present frame. */
bool head_orient(placed_head *head, const solid *survey, arena *scratch, diag *log);

/* Cuts an upright head off at the neck, and judges its shape, its holes and its ears. */
bool head_judge(placed_head *head, diag *log);

#endif
