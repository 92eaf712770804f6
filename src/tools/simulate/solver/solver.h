/* A head's HRTF, by finite differences in time. By reciprocity, one pulse at an ear gives that
 * ear's response from every direction (Mokhtari and others, 2007):
 *
 *     plan.c          the grid, the times and the pulse
 *     cut_cells.c     the head on that grid
 *     field.c         the wave, step by step, with the kernels of dsp/kernels/wave.h
 *     recorder.c      the wave on a box round the head
 *     far_field.c     from there to each direction, with response.c */
#ifndef PINNA_TOOLS_SIMULATE_SOLVER_SOLVER_H
#define PINNA_TOOLS_SIMULATE_SOLVER_SOLVER_H

#include "hrtf/set.h"
#include "settings/settings.h"
#include "tools/simulate/scan/head.h"
#include "tools/simulate/solver/plan.h"

typedef struct solver_task {
    const triangle_mesh *mesh;
    const placed_head *head;
    wave_plan plan;
    const pinna_settings *settings; /* for the threads, the kernels and progress */
} solver_task;

/* False if the grid has too many cells for their indices, whatever memory there is. */
bool solver_can_number(const solver_task *task);

/* The most memory that the job has at one time, as an estimate. */
double solver_bytes(const solver_task *task);

/* The set has its directions, and the plan's rate and taps. `cells_per_s` gets the speed of the
 * steps, in cells of air. */
bool solver_run(const solver_task *task, hrtf_set *set, double *cells_per_s, diag *log);

#endif
