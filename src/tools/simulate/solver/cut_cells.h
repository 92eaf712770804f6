/* The head as the solver's kernel sees it: blocks of air, of solid, and of cells that the skin
 * cuts.
 */
#ifndef PINNA_TOOLS_SIMULATE_SOLVER_CUT_CELLS_H
#define PINNA_TOOLS_SIMULATE_SOLVER_CUT_CELLS_H

#include "dsp/kernels/wave.h"
#include "tools/simulate/scan/solid.h"
#include "tools/simulate/solver/plan.h"

typedef struct cut_grid {
    uint8_t *kinds;       /* [row][block]: wave_block_kind */
    uint32_t *first_cuts; /* [row]: where its cut blocks start */
    wave_cut *cuts;
    size_t air_cells; /* in blocks that are not solid */
} cut_grid;

/* False when memory runs out. */
bool cut_grid_build(cut_grid *self, const solid *body, const wave_plan *plan, arena *pool);

enum { SOURCE_CELLS = 8 };

/* A point source, spread over the cells around it. */
typedef struct wave_source {
    size_t cells[SOURCE_CELLS]; /* the lowest comes first */
    float gains[SOURCE_CELLS];  /* from its strength to each cell's next pressure */
} wave_source;

/* The point must lie a cell or more inside the solid's lattice. False if no air touches it. */
bool wave_source_at(wave_source *self, const solid *body, const wave_plan *plan, vec3 point_mm);

#endif
