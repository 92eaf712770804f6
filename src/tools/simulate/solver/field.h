/* The sound field round the head, for a pulse at each ear, marched on in time. */
#ifndef PINNA_TOOLS_SIMULATE_SOLVER_FIELD_H
#define PINNA_TOOLS_SIMULATE_SOLVER_FIELD_H

#include "base/workers.h"
#include "dsp/kernels/kernels.h"
#include "tools/simulate/solver/cut_cells.h"

typedef struct ear_field {
    wave_source source;
    float *pressures[2];          /* after an even number of steps, and after an odd number */
    wave_stagger *memories[AXES]; /* of the absorbing layer */
} ear_field;

typedef struct wave_field {
    const wave_plan *plan;
    const cut_grid *head;
    const kernels *cpu;

    /* The layer's decays: for the two ends of a row, and for each row or plane that it has. */
    wave_stagger row_decays[2];
    wave_stagger side_decays[2 * LAYER_CELLS];

    ear_field ears[EARS];
    size_t steps; /* taken so far */
} wave_field;

/* The memory that wave_field_init() takes. */
double wave_field_bytes(const wave_plan *plan);

/* The plan and the head must outlast it. False when memory runs out. */
bool wave_field_init(wave_field *self, const wave_plan *plan, const cut_grid *head,
                     const wave_source sources[EARS], const kernels *cpu, arena *pool);

/* Takes the steps of one pass. The number of threads changes no value. */
void wave_field_pass(wave_field *self, workers *team);

static inline const float *wave_field_pressures(const wave_field *self, size_t ear) {
    return self->ears[ear].pressures[self->steps % 2];
}

#endif
