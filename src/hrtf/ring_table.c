#include "hrtf/ring_table.h"

#include "hrtf/sphere.h"

/* One ear of a row. Its phase is turned by the delay that best fits the true one in the bass. */
static void restore_delay(const fft *plan, int rate_hz, double radius_m, double cosine,
                          float *turns) {
    double moment = 0, inertia = 0;
    for (size_t slot = 0; slot < plan->bins; slot++) {
        double hz = fft_bin_hz(plan, plan->bin_of_slot[slot], rate_hz);
        if (hz < ITD_LOW_HZ || hz > ITD_HIGH_HZ)
            continue;
        double wanted = carg(sphere_pressure(sphere_ka(hz, radius_m), cosine)) / (2 * PI);
        moment += hz * remainder(wanted - plan->sign_of_slot[slot] * turns[slot], 1);
        inertia += hz * hz;
    }
    for (size_t slot = 0; slot < plan->bins; slot++)
        turns[slot] +=
            plan->sign_of_slot[slot] *
            (float)(fft_bin_hz(plan, plan->bin_of_slot[slot], rate_hz) * moment / inertia);
}

const hrtf_table *ring_table_build(arena *pool, const kernels *cpu, int rate_hz, double radius_m,
                                   diag *log) {
    hrtf_set set = {0};
    hrtf_table *table =
        sphere_make_set(&set, radius_m, log)
            ? hrtf_table_build(pool, &set, cpu, rate_hz, (hrtf_tuning){.threads = 1}, log)
            : NULL;
    for (size_t i = 0; table && i < 2 * set.count; i++) {
        const fft *plan = &table->shaper.plan;
        restore_delay(plan, rate_hz, radius_m, (i % 2 ? 1.0 : -1.0) * set.directions[i / 2].x,
                      table->rows + i * plan->size + plan->bins);
    }
    arena_free(&set.pool);
    return table && (hrtf_table_fill_cells(table, pool) || FAIL_MEMORY(log)) ? table : NULL;
}
