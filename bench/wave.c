/* wave [THREADS]: the solver's speed on a grid of a head's size at 1 mm, beside what the memory
 * would allow a solver that took one step at a time. That has to read two pressures of each cell
 * and write one. It prints billions of cells a second, and the memory's GB a second, at their best.
 */
#include <stdio.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "tools/simulate/solver/field.h"

enum { TRIALS = 12, STREAM_JOBS = 64, BYTES_PER_CELL = 3 * sizeof(float) };

/* The least that a step could do: next += now. */
static void stream(void *context, size_t job, size_t thread_index) {
    (void)thread_index;
    const wave_field *field = context;
    float *const *pressures = field->ears[job % EARS].pressures;
    size_t count = lattice_size(&field->plan->cells) / (STREAM_JOBS / EARS);
    size_t first = job / EARS * count;
    field->cpu->add_ramp(pressures[0] + first, pressures[1] + first, 1, 0, count);
}

static void measure(wave_field *field, workers *team) {
    /* As late in a run, when the pulse has ended and no row is skipped. */
    field->steps = field->plan->passes * field->plan->pass_steps;

    double pass_s = INFINITY;
    double stream_s = INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
        double began_s = clock_now_s();
        wave_field_pass(field, team);
        double between_s = clock_now_s();
        workers_run(team, stream, field, STREAM_JOBS);
        pass_s = fmin(pass_s, between_s - began_s);
        stream_s = fmin(stream_s, clock_now_s() - between_s);
    }

    double billions = EARS * (double)lattice_size(&field->plan->cells) / 1e9;
    printf("%zu | %.1f | %.1f | %.0f\n", workers_count(team),
           billions * (double)field->plan->pass_steps / pass_s, billions / stream_s,
           billions * BYTES_PER_CELL / stream_s);
}

int main(int argc, char **argv) {
    bounds head_mm = {{-95, -100, -125}, {130, 100, 160}};
    wave_plan plan = wave_plan_of(solid_lattice(head_mm, 1));
    size_t cells = lattice_size(&plan.cells);

    /* Zeros make every block air. */
    arena pool = {.packs = true};
    cut_grid air = {.kinds = ARENA_NEW(&pool, uint8_t, cells / WAVE_BLOCK),
                    .first_cuts = ARENA_NEW(&pool, uint32_t, cells / plan.cells.counts[AXIS_X]),
                    .cuts = ARENA_NEW(&pool, wave_cut, 1)};
    const wave_source silent[EARS] = {0};
    wave_field field;
    workers *team = workers_create(argc > 1 ? strtoul(argv[1], NULL, 10) : 0);
    bool is_ready =
        team && wave_field_init(&field, &plan, &air, silent, kernels_find("auto"), &pool);
    if (is_ready)
        measure(&field, team);

    workers_destroy(team);
    arena_free(&pool);
    return is_ready ? 0 : 1;
}
