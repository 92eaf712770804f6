/* Records the field on the shells round the head, as point sources that radiate the same sound. */
#ifndef PINNA_TOOLS_SIMULATE_SOLVER_RECORDER_H
#define PINNA_TOOLS_SIMULATE_SOLVER_RECORDER_H

#include "tools/simulate/solver/field.h"

enum { BOX_FACES = 2 * AXES };

/* One axis of the box that the inner shell is the outside of. */
typedef struct box_axis {
    size_t first_cell;
    size_t cell_count;
    size_t point_count;        /* of the sources along it; even */
    const float *weights;      /* [point][cell]: how much of a cell goes to a point */
    const float **cell_shares; /* [cell][point, padded]: the same */
} box_axis;

typedef struct recorder {
    const wave_plan *plan;
    box_axis axes[AXES];
    size_t first_sources[BOX_FACES];

    size_t source_count; /* a multiple of WAVE_SOURCES */
    vec3 *sources_mm;
    float *signals; /* [source][ear][pass] */

    struct recorder_scratch *scratch; /* for each thread */
} recorder;

size_t recorder_source_count(const wave_plan *plan);

/* The plan must outlast it. False when memory runs out. */
bool recorder_init(recorder *self, const wave_plan *plan, size_t threads, arena *pool);

/* Records the field after the pass that it has just made. */
void recorder_take(recorder *self, const wave_field *field, workers *team);

#endif
