/* The table is built in two passes over the measurements.
 *
 * The first, the survey, finds what belongs to the whole set: its diffuse-field power, the slope of
 * its ITD and its largest ITD. They settle the equaliser, the ITD's scale and the filters' length.
 * The second pass writes a row for each measurement. The rows for the grid's holes and for the
 * cells are then mixed from those. */
#include "hrtf/table/table.h"

#include "base/numeric.h"
#include "base/workers.h"
#include "hrtf/sphere.h"

/* The measurements are always cut into this many batches, so that the number of threads changes the
 * order of no sum. */
enum { BATCHES = 8 };

/* A set with no ITD has a head of next to no size, and so no near field. */
#define SMALLEST_HEAD_M 0.001F
#define LARGEST_HEAD_M 0.13F

/* Within this distance, the ears differ by some decibels even at 0 Hz. */
#define NEAR_SET_M 0.9F

typedef struct survey {
    float *diffuse; /* area-weighted powers, in the set's own bins */
    float largest_itd_s;

    /* Area-weighted sums, whose ratio is the least-squares slope of the ITD against the leftward
     * component of the direction. */
    float itd_products;
    float leftward_squares;
} survey;

typedef struct builder {
    const hrtf_set *set;
    hrtf_table *table;
    workers *workers;
    hrtf_analyser analysers[BATCHES]; /* one for each thread */
    survey surveys[BATCHES];
    hrtf_equaliser curve;
    const hrtf_equaliser *equaliser; /* that curve, or NULL */
    arena scratch;
} builder;

static size_t batch_start(const builder *self, size_t batch) {
    return self->set->count * batch / BATCHES;
}

static void survey_batch(void *context, size_t batch, size_t thread_index) {
    builder *self = context;
    hrtf_analyser *analyser = &self->analysers[thread_index];
    survey *found = &self->surveys[batch];
    size_t bins = analyser->native.bins;

    for (size_t i = batch_start(self, batch); i < batch_start(self, batch + 1); i++) {
        float itd_s = hrtf_analyse_powers(analyser, i);
        float area = self->table->grid.areas[i];
        float leftward = -self->set->directions[i].x;

        found->largest_itd_s = fmaxf(found->largest_itd_s, fabsf(itd_s));
        found->itd_products += area * leftward * itd_s;
        found->leftward_squares += area * leftward * leftward;
        for (size_t ear = 0; ear < 2; ear++)
            analyser->native.cpu->add_ramp(found->diffuse, analyser->native_powers + ear * bins,
                                           area, 0, bins);
    }
}

/* NULL when memory runs out. */
static const survey *survey_all(builder *self) {
    const fft *native = &self->analysers[0].native;
    for (size_t batch = 0; batch < BATCHES; batch++)
        self->surveys[batch].diffuse = ARENA_NEW(&self->scratch, float, native->bins);
    if (self->scratch.failed)
        return NULL;

    workers_run(self->workers, survey_batch, self, BATCHES);

    survey *whole = &self->surveys[0];
    for (size_t batch = 1; batch < BATCHES; batch++) {
        const survey *part = &self->surveys[batch];
        native->cpu->add_ramp(whole->diffuse, part->diffuse, 1, 0, native->bins);
        whole->largest_itd_s = fmaxf(whole->largest_itd_s, part->largest_itd_s);
        whole->itd_products += part->itd_products;
        whole->leftward_squares += part->leftward_squares;
    }
    return whole;
}

/* Gives the analysers the ITD's slope, and the scale that suits the listener's head. Returns that
 * scale. */
static float settle_itd(builder *self, const survey *found, hrtf_tuning tuning) {
    float leftward_itd_s = found->itd_products / (found->leftward_squares + 1e-9F);
    float set_radius_m = sphere_radius_of_itd(leftward_itd_s);
    self->table->natural_radius_m = set_radius_m;

    /* A set with next to no ITD has nothing to scale. */
    float itd_scale = 1;
    if (tuning.shell_of)
        itd_scale = tuning.shell_of->itd_scale;
    else if (tuning.head_radius_m > 0 && set_radius_m > SPHERE_RADIUS_M / 4)
        itd_scale = (float)tuning.head_radius_m / set_radius_m;
    self->table->itd_scale = itd_scale;
    self->table->head_radius_m = clampf(set_radius_m * itd_scale, SMALLEST_HEAD_M, LARGEST_HEAD_M);

    for (size_t i = 0; i < BATCHES; i++) {
        self->analysers[i].leftward_itd_s = leftward_itd_s;
        self->analysers[i].itd_scale = itd_scale;
    }
    return itd_scale;
}

/* False when memory runs out. */
static bool design_equaliser(builder *self, const float *native_diffuse) {
    const hrtf_analyser *analyser = &self->analysers[0];
    size_t bins = analyser->fine.bins;
    double *diffuse = ARENA_NEW(&self->scratch, double, bins);
    if (!diffuse)
        return false;

    hrtf_analyser_resample(analyser, native_diffuse, analyser->levels);
    for (size_t bin = 0; bin < bins; bin++)
        diffuse[bin] = analyser->levels[bin];

    double bin_hz = analyser->rate_hz / (double)analyser->fine.size;
    return hrtf_equaliser_init(&self->curve, &self->scratch, diffuse, bins, bin_hz,
                               self->set->rate_hz);
}

static void fill_batch(void *context, size_t batch, size_t thread_index) {
    builder *self = context;
    hrtf_analyser *analyser = &self->analysers[thread_index];
    hrtf_table *table = self->table;
    size_t floats = hrtf_row_floats(&table->shaper);

    for (size_t i = batch_start(self, batch); i < batch_start(self, batch + 1); i++) {
        hrtf_analyse(analyser, i, self->equaliser);
        hrtf_shaper_take_row(&table->shaper, analyser, table->rows + i * floats);
    }
}

static void fill_holes(hrtf_table *table) {
    const hrtf_grid *grid = &table->grid;
    size_t floats = hrtf_row_floats(&table->shaper);

    for (size_t hole = grid->measured; hole < grid->count; hole++) {
        const float *weights = hrtf_grid_hole_weights(grid, hole);
        float *row = table->rows + hole * floats;
        for (size_t i = 0; i < grid->measured; i++)
            table->shaper.plan.cpu->add_ramp(row, table->rows + i * floats, weights[i], 0, floats);
    }
}

/* False when memory runs out. */
static bool fill_rows(builder *self, arena *pool, hrtf_tuning tuning) {
    hrtf_table *table = self->table;
    const survey *found = survey_all(self);
    if (!found)
        return false;

    float itd_scale = settle_itd(self, found, tuning);
    if (!design_equaliser(self, found->diffuse))
        return false;
    level_curve_of_equaliser(&table->diffuse_field, &self->curve, self->analysers[0].rate_hz);
    self->equaliser = tuning.equalise ? &self->curve : NULL;

    float distance_m = self->set->distance_m;
    self->curve.holds_bass = tuning.is_for_near_field && distance_m > 0 && distance_m < NEAR_SET_M;
    if (tuning.shell_of) {
        table->shaper = tuning.shell_of->shaper;
    } else if (!hrtf_shaper_fit(&table->shaper, pool, &self->analysers[0], self->equaliser,
                                found->largest_itd_s * itd_scale)) {
        return false;
    }

    table->rows = ARENA_NEW(pool, float, (table->grid.count * hrtf_row_floats(&table->shaper)));
    if (!table->rows)
        return false;

    workers_run(self->workers, fill_batch, self, BATCHES);
    fill_holes(table);
    return true;
}

/* False when memory runs out. */
static bool make_analysers(builder *self, const kernels *cpu, int rate_hz) {
    hrtf_analyser *first = &self->analysers[0];
    if (!hrtf_analyser_init(first, &self->scratch, self->set, cpu, rate_hz))
        return false;

    for (size_t i = 1; i < workers_count(self->workers); i++)
        if (!hrtf_analyser_copy(&self->analysers[i], &self->scratch, first))
            return false;
    return true;
}

static bool build(builder *self, arena *pool, const kernels *cpu, int rate_hz, hrtf_tuning tuning,
                  diag *log) {
    if (!self->table || !self->workers)
        return FAIL_MEMORY(log);
    if (!hrtf_grid_build(&self->table->grid, pool, self->set, log))
        return false;

    if (!make_analysers(self, cpu, rate_hz))
        return FAIL_MEMORY(log);
    if (!fill_rows(self, pool, tuning))
        return FAIL_MEMORY(log);
    if (!hrtf_table_fill_cells(self->table, pool))
        return FAIL_MEMORY(log);
    return true;
}

hrtf_table *hrtf_table_build(arena *pool, const hrtf_set *set, const kernels *cpu, int rate_hz,
                             hrtf_tuning tuning, diag *log) {
    builder self = {.set = set,
                    .table = ARENA_NEW(pool, hrtf_table, 1),
                    .workers = workers_create_at_most(tuning.threads, BATCHES)};
    bool is_built = build(&self, pool, cpu, rate_hz, tuning, log);

    workers_destroy(self.workers);
    arena_free(&self.scratch);
    return is_built ? self.table : NULL;
}
