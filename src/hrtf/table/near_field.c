/* Each shell has a table, and a sphere that brings its rows to other distances. Between two shells
 * both are brought to the source's distance, and mixed by curvature. So a source at a measured
 * distance gets that measurement, and the model only fills in between and beyond. */
#include "hrtf/table/near_field.h"

#include "base/numeric.h"

/* The band in which the shells' levels are matched. */
#define MATCHED_LOW_HZ 300.0
#define MATCHED_HIGH_HZ 3000.0

typedef struct shell {
    const hrtf_table *table;
    float gain; /* takes out the level that the file gave its distance */
    near_sphere sphere;
} shell;

struct near_field {
    size_t count;
    shell *shells;    /* from the farthest to the nearest */
    const shell *own; /* the table's own */
};

/* A set that states no distance, or one inside the head, is taken as far. */
static float curvature_of(const hrtf_set *set) {
    return set->distance_m > 0.5F * NEAR_CLOSEST_M ? 1 / set->distance_m : 0;
}

/* The power in a diffuse field, over that which the sphere gains from the shell's distance. */
static double far_power(const shell *self, int rate_hz) {
    const hrtf_shaper *shaper = &self->table->shaper;
    const fft *plan = &shaper->plan;
    double power = 0;
    for (size_t slot = 0; slot < plan->bins; slot++) {
        double hz = fft_bin_hz(plan, plan->bin_of_slot[slot], rate_hz);
        if (hz < MATCHED_LOW_HZ || hz > MATCHED_HIGH_HZ)
            continue;
        for (size_t ear_row = 0; ear_row < (size_t)2 * HRTF_CELLS; ear_row++)
            power += self->table->cell_rows[ear_row * plan->size + slot];
    }

    /* At low frequencies, order n of the series has a mean power of (2n + 1) / (n + 1)^2 times the
     * ratio to the 2n. */
    double ratio = self->sphere.radius_m * self->sphere.set_curvature_per_m;
    return power / (1 + 3.0 / 4 * pow(ratio, 2) + 5.0 / 9 * pow(ratio, 4));
}

/* Keeps the shells in order. False when memory runs out. */
static bool insert_shell(near_field *self, arena *pool, const hrtf_table *table, float radius_m,
                         float curvature_per_m, int rate_hz) {
    size_t index = self->count;
    while (index > 0 && self->shells[index - 1].sphere.set_curvature_per_m > curvature_per_m) {
        self->shells[index] = self->shells[index - 1];
        index--;
    }
    self->count++;

    shell *added = &self->shells[index];
    added->table = table;
    return near_sphere_init(&added->sphere, pool, &table->shaper.plan, rate_hz, radius_m,
                            curvature_per_m);
}

/* Some files keep the 1/d in their levels and some do not, so it is taken out of all. */
static void match_levels(near_field *self, const hrtf_table *table, int rate_hz) {
    size_t own = 0;
    while (self->shells[own].table != table)
        own++;
    self->own = &self->shells[own];

    double own_power = far_power(self->own, rate_hz);
    for (size_t i = 0; i < self->count; i++) {
        double power = far_power(&self->shells[i], rate_hz);
        self->shells[i].gain = power > 0 ? (float)sqrt(own_power / power) : 1;
    }
}

bool near_field_add(hrtf_table *table, arena *pool, const hrtf_set *set, int rate_hz,
                    hrtf_tuning tuning, diag *log) {
    near_field *self = ARENA_NEW(pool, near_field, 1);
    shell *shells = ARENA_NEW(pool, shell, 1 + set->shell_count);
    if (!self || !shells)
        return FAIL_MEMORY(log);
    self->shells = shells;
    if (!insert_shell(self, pool, table, table->head_radius_m, curvature_of(set), rate_hz))
        return FAIL_MEMORY(log);

    tuning.shell_of = table;
    for (size_t i = 0; i < set->shell_count; i++) {
        const hrtf_set *other = &set->shells[i];
        const hrtf_table *rows =
            hrtf_table_build(pool, other, table->shaper.plan.cpu, rate_hz, tuning, log);
        if (!rows)
            return false;
        if (!insert_shell(self, pool, rows, table->head_radius_m, curvature_of(other), rate_hz))
            return FAIL_MEMORY(log);
    }

    match_levels(self, table, rate_hz);
    table->near_field = self;
    return true;
}

float near_field_curvature_per_m(const near_field *self) {
    return self->own->sphere.set_curvature_per_m;
}

/* The near field belongs to a point. It fades as a source widens or diverges, and one that is all
 * round has none. */
static float focused_curvature(const lobe *lobes, size_t count, float curvature_per_m,
                               float own_curvature_per_m) {
    float focus = 0;
    for (size_t i = 0; i < count; i++) {
        float narrowness = 1 - MAX(lobes[i].width_deg, lobes[i].height_deg) / 360;
        focus += lobes[i].power * narrowness * vec3_dot(lobes[i].direction, lobes[0].direction);
    }
    return lerpf(own_curvature_per_m, curvature_per_m, clampf(focus, 0, 1));
}

static void shell_row(const shell *self, const lobe *lobes, size_t count, float curvature_per_m,
                      float *row, float *scratch) {
    const fft *plan = &self->table->shaper.plan;
    for (size_t ear = 0; ear < 2; ear++) {
        lobe seen[SPREAD_LOBES];
        for (size_t i = 0; i < count; i++) {
            vec3 direction =
                near_sphere_parallax(&self->sphere, lobes[i].direction, curvature_per_m, ear);
            seen[i] = spread_turn_lobe(&lobes[i], direction);
        }

        float *ear_row = row + ear * plan->size;
        hrtf_table_ear_row(self->table, ear, seen, count, ear_row, scratch);
        near_sphere_correct(&self->sphere, lobes[0].direction, curvature_per_m, ear, ear_row,
                            scratch);
        if (self->gain != 1)
            plan->cpu->mix(ear_row, &(const float *){ear_row}, &self->gain, 1, plan->bins);
    }
}

void near_field_row(const near_field *self, const lobe *lobes, size_t count, float curvature_per_m,
                    float *row, float *scratch) {
    float curvature =
        focused_curvature(lobes, count, curvature_per_m, near_field_curvature_per_m(self));
    const shell *last = &self->shells[self->count - 1];
    const shell *outer = self->shells;
    while (outer < last && outer[1].sphere.set_curvature_per_m <= curvature)
        outer++;
    shell_row(outer, lobes, count, curvature, row, scratch);

    float beyond_outer = curvature - outer->sphere.set_curvature_per_m;
    if (outer == last || beyond_outer <= 0)
        return;

    const shell *inner = outer + 1;
    const hrtf_shaper *shaper = &inner->table->shaper;
    float *inner_row = scratch + SPREAD_LOBES * hrtf_row_floats(shaper);
    shell_row(inner, lobes, count, curvature, inner_row, scratch);

    float gap = inner->sphere.set_curvature_per_m - outer->sphere.set_curvature_per_m;
    const float *rows[2] = {row, inner_row};
    const float weights[2] = {1 - beyond_outer / gap, beyond_outer / gap};
    shaper->plan.cpu->mix(row, rows, weights, 2, hrtf_row_floats(shaper));
}

void near_field_ear_gains(const near_field *self, const lobe *lobes, size_t count,
                          float curvature_per_m, float own_curvature_per_m, float gains[2]) {
    gains[0] = 1;
    gains[1] = 1;
    if (curvature_per_m <= own_curvature_per_m)
        return;

    const near_sphere *sphere = &self->own->sphere;
    vec3 direction = lobes[0].direction;
    float curvature = focused_curvature(lobes, count, curvature_per_m, own_curvature_per_m);
    for (size_t ear = 0; ear < 2; ear++)
        gains[ear] = near_sphere_bass_gain(sphere, direction, curvature, ear) /
                     near_sphere_bass_gain(sphere, direction, own_curvature_per_m, ear);
}
