#include "hrtf/ring_table.h"

#include "hrtf/sphere.h"
#include "hrtf/table/near_field.h"

static const hrtf_tuning TUNING = {.threads = 1};

/* Adds to the phases of one ear of a row the delay that brings them nearest to the sphere's true
 * ones. That delay is the slope of a least-squares line through the origin, over the ITD's band. */
static void restore_delay(const fft *plan, int rate_hz, double radius_m, double cosine,
                          float *turns) {
    double products = 0;
    double squares = 0;
    for (size_t slot = 0; slot < plan->bins; slot++) {
        double hz = fft_bin_hz(plan, plan->bin_of_slot[slot], rate_hz);
        if (hz < ITD_LOW_HZ || hz > ITD_HIGH_HZ)
            continue;

        double true_turns = carg(sphere_pressure(sphere_ka(hz, radius_m), cosine)) / (2 * PI);
        double error_turns = remainder(true_turns - plan->sign_of_slot[slot] * turns[slot], 1);
        products += hz * error_turns;
        squares += hz * hz;
    }

    for (size_t slot = 0; slot < plan->bins; slot++) {
        double hz = fft_bin_hz(plan, plan->bin_of_slot[slot], rate_hz);
        turns[slot] += plan->sign_of_slot[slot] * (float)(hz * products / squares);
    }
}

static void restore_delays(hrtf_table *table, const hrtf_set *set, int rate_hz, double radius_m) {
    const fft *plan = &table->shaper.plan;
    for (size_t i = 0; i < set->count; i++) {
        float *left = table->rows + i * hrtf_row_floats(&table->shaper);
        float *right = left + plan->size;
        double rightward = set->directions[i].x;
        restore_delay(plan, rate_hz, radius_m, -rightward, left + plan->bins);
        restore_delay(plan, rate_hz, radius_m, rightward, right + plan->bins);
    }
}

static hrtf_table *build(arena *pool, const hrtf_set *sphere, const kernels *cpu, int rate_hz,
                         double radius_m, diag *log) {
    hrtf_table *table = hrtf_table_build(pool, sphere, cpu, rate_hz, TUNING, log);
    if (!table)
        return NULL;
    restore_delays(table, sphere, rate_hz, radius_m);
    table->head_radius_m = (float)radius_m;

    /* The cells were made from the rows as they were before. */
    if (!hrtf_table_fill_cells(table, pool)) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    return table;
}

const hrtf_table *ring_table_build(arena *pool, const kernels *cpu, int rate_hz, double radius_m,
                                   bool has_near_field, diag *log) {
    hrtf_set set = {0};
    hrtf_table *table = NULL;
    if (sphere_make_set(&set, radius_m, log))
        table = build(pool, &set, cpu, rate_hz, radius_m, log);
    if (table && has_near_field && !near_field_add(table, pool, &set, rate_hz, TUNING, log))
        table = NULL;
    arena_free(&set.pool);
    return table;
}
