#include "tools/simulate/solver/plan.h"

#include "dsp/kernels/wave.h"

/* A pinna rings for two or three milliseconds, and the wave takes one to get round the head. */
#define DURATION_S 0.004

/* Cells in a wavelength. docs/scans.md has the errors that were measured up to the first. */
#define VALID_CELLS 20.0
#define FEWEST_CELLS 8.0
#define HIGHEST_VALID_HZ 20000.0
#define HIGHEST_SIMULATED_HZ 21000.0

/* The pulse is a Gaussian that is 14 dB down at the top frequency. What recording it at this rate
 * folds back is then over 60 dB under that. */
#define PULSE_WIDTH_RADIANS 1.8 /* its standard deviation, at the top frequency */
#define PULSE_DELAY_WIDTHS 5.5
#define RECORDING_RATE_TOPS 3.3

static void lay_out_cells(wave_plan *plan) {
    const size_t padding = LAYER_CELLS + SHELLS;
    float cell_mm = plan->nodes.cell_mm;
    plan->cells = (lattice){.first_mm = plan->nodes.first_mm, .cell_mm = cell_mm};

    for (size_t axis = 0; axis < AXES; axis++) {
        size_t solid_cells = plan->nodes.counts[axis] - 1;
        size_t count = solid_cells + 2 * padding;
        if (axis == AXIS_X)
            count = round_up_to(count, WAVE_BLOCK);
        plan->cells.counts[axis] = count;
        plan->solid_offsets[axis] = (count - solid_cells) / 2;

        vec3 shift_mm = step_along(axis, (0.5F - (float)plan->solid_offsets[axis]) * cell_mm);
        plan->cells.first_mm = vec3_add(plan->cells.first_mm, shift_mm);
    }
}

wave_plan wave_plan_of(lattice nodes) {
    double cell_s = nodes.cell_mm / 1000 / SPEED_OF_SOUND_M_S;
    wave_plan plan = {.nodes = nodes,
                      .step_s = cell_s * sqrt((double)WAVE_COURANT_SQUARED),
                      .valid_hz = fmin(1 / (VALID_CELLS * cell_s), HIGHEST_VALID_HZ),
                      .top_hz = fmin(1 / (FEWEST_CELLS * cell_s), HIGHEST_SIMULATED_HZ)};
    lay_out_cells(&plan);

    plan.bins = (size_t)(plan.top_hz * SIMULATED_TAPS / SIMULATED_RATE_HZ);
    plan.pass_steps = (size_t)(1 / (RECORDING_RATE_TOPS * plan.top_hz * plan.step_s));
    plan.passes = (size_t)ceil(DURATION_S / plan.step_s / (double)plan.pass_steps);
    return plan;
}

double wave_plan_pulse(const wave_plan *plan, size_t step) {
    double width_s = PULSE_WIDTH_RADIANS / (2 * PI * plan->top_hz);
    double widths = (double)step * plan->step_s / width_s - PULSE_DELAY_WIDTHS;
    return widths < PULSE_DELAY_WIDTHS ? exp(-widths * widths / 2) : 0;
}
