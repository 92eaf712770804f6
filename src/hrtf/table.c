#include "hrtf/table.h"

#include "base/numeric.h"
#include "hrtf/sphere.h"

/* The first pass: what all directions share, and the ITD's slope and largest value. */
static float survey(hrtf_analyser *analyser, const float *areas, double *diffuse) {
    size_t bins = analyser->fine.bins;
    float largest_itd_s = 0, moment = 0, inertia = 1e-9F;
    for (size_t i = 0; i < analyser->set->count; i++) {
        float itd_s = hrtf_analyse_powers(analyser, i), leftward = -analyser->set->directions[i].x;
        largest_itd_s = fmaxf(largest_itd_s, fabsf(itd_s));
        moment += areas[i] * leftward * itd_s;
        inertia += areas[i] * leftward * leftward;
        for (size_t bin = 0; bin < bins; bin++)
            diffuse[bin] += areas[i] * (analyser->levels[bin] + analyser->levels[bins + bin]);
    }
    analyser->leftward_itd_s = moment / inertia;
    return largest_itd_s;
}

static void fill_holes(hrtf_table *table) {
    const hrtf_grid *grid = &table->grid;
    size_t floats = hrtf_row_floats(&table->shaper);
    const float *weight = grid->fill_weights;
    for (size_t hole = grid->measured; hole < grid->count; hole++)
        for (size_t i = 0; i < grid->measured; i++)
            table->shaper.plan.cpu->add_ramp(table->rows + hole * floats, table->rows + i * floats,
                                             *weight++, 0, floats);
}

static bool fill_rows(hrtf_table *table, arena *pool, arena *scratch, hrtf_analyser *analyser,
                      hrtf_tuning tuning) {
    const hrtf_set *set = analyser->set;
    double *diffuse = ARENA_NEW(scratch, double, analyser->fine.bins);
    if (!diffuse)
        return false;
    float largest_itd_s = survey(analyser, table->grid.areas, diffuse);
    table->own_radius_m = sphere_radius_of_itd(analyser->leftward_itd_s);
    /* A set with next to no ITD has nothing to scale. */
    if (tuning.head_radius_m > 0 && table->own_radius_m > SPHERE_RADIUS_M / 4)
        analyser->itd_scale = (float)tuning.head_radius_m / table->own_radius_m;
    largest_itd_s *= analyser->itd_scale;
    hrtf_equaliser curve;
    const hrtf_equaliser *equaliser = tuning.equalise ? &curve : NULL;
    if (!hrtf_equaliser_init(&curve, scratch, diffuse, analyser->fine.bins,
                             analyser->rate_hz / (double)analyser->fine.size, set->rate_hz) ||
        !hrtf_shaper_fit(&table->shaper, pool, analyser, equaliser, largest_itd_s))
        return false;
    size_t floats = hrtf_row_floats(&table->shaper);
    table->rows = ARENA_NEW(pool, float, table->grid.count *floats);
    if (!table->rows)
        return false;
    for (size_t i = 0; i < set->count; i++) {
        hrtf_analyse(analyser, i, equaliser);
        hrtf_shaper_take_row(&table->shaper, analyser, table->rows + i * floats);
    }
    fill_holes(table);
    return true;
}

hrtf_table *hrtf_table_build(arena *pool, const hrtf_set *set, const kernels *cpu, int rate_hz,
                             hrtf_tuning tuning, diag *log) {
    arena scratch = {0};
    hrtf_analyser analyser;
    hrtf_table *table = ARENA_NEW(pool, hrtf_table, 1);
    bool built = table && hrtf_grid_build(&table->grid, pool, set, log) &&
                 hrtf_analyser_init(&analyser, &scratch, set, cpu, rate_hz) &&
                 fill_rows(table, pool, &scratch, &analyser, tuning) &&
                 hrtf_table_fill_cells(table, pool);
    arena_free(&scratch);
    if (!built)
        (void)FAIL_MEMORY(log);
    return built ? table : NULL;
}
