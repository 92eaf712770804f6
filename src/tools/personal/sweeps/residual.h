/* What a take holds besides the sweep and the response that is kept of it. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_RESIDUAL_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_RESIDUAL_H

#include "tools/personal/sweeps/noise_floor.h"
#include "tools/personal/sweeps/whole_take.h"

/* One channel of a take, after its response was cut out. */
typedef struct cut_take {
    deconvolver *sweep;
    const size_t *passing_frames; /* [NOISE_BANDS]: when the sweep passes the top of each band */

    const whole_take *take;
    size_t channel;
    arrival found;

    size_t first; /* the place where the response starts */
    const decay_figures *figures;
} cut_take;

/* Levels are very low where there is nothing to measure. */
typedef struct residual {
    /* Harmonics over the response, in the octave where that is most. */
    double harmonics_db;
    double high_harmonics_db; /* from the fifth up */

    /* The loudest sudden sound, over the take's mean level during the sweep. */
    double burst_db;
    double burst_s;        /* from the start of the take */
    double burst_fraction; /* of the residual's energy */
} residual;

/* False when memory runs out. */
bool residual_measure(const cut_take *cut, residual *out);

#endif
