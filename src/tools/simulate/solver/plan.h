/* The solver's grid and its times, which follow from the head's bounds and the cell. Along each
 * axis the grid is
 *
 *     | absorbing layer | outer shell | inner shell | the solid's cells | ...and the same again
 *
 * The shells are one cell thick. They close round the head, and the field is recorded on them. */
#ifndef PINNA_TOOLS_SIMULATE_SOLVER_PLAN_H
#define PINNA_TOOLS_SIMULATE_SOLVER_PLAN_H

#include "tools/simulate/scan/space.h"

enum {
    LAYER_CELLS = 10, /* of the absorbing layer, with the grid's outermost cell */
    SHELLS = 2,
    SIMULATED_RATE_HZ = 48000,
    SIMULATED_TAPS = 256,
    SIMULATED_BINS = SIMULATED_TAPS / 2,
    ONSET_TAPS = 48 /* when the wave would pass the head's centre */
};

/* From the head's centre to each source. It is the distance that sofa_write() states. */
#define SOURCE_DISTANCE_MM 1000.0F

typedef struct wave_plan {
    lattice nodes;              /* of the solid */
    lattice cells;              /* their centres; a row is a whole number of blocks */
    size_t solid_offsets[AXES]; /* of the cell whose lowest corner is the solid's first node */

    double step_s;
    size_t pass_steps; /* the field is recorded once in a *pass* of this many steps */
    size_t passes;

    double valid_hz; /* the result is sound up to here */
    double top_hz;   /* and is simulated up to here */
    size_t bins;     /* of the responses, below that */
} wave_plan;

wave_plan wave_plan_of(lattice nodes);

/* The strength of the source at the ear in one step. */
double wave_plan_pulse(const wave_plan *plan, size_t step);

/* As dsp/fft.h has them. */
static inline double simulated_bin_hz(size_t bin) {
    return ((double)bin + 0.5) * SIMULATED_RATE_HZ / SIMULATED_TAPS;
}

#endif
