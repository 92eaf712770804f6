/* Rows for points and for patches of directions.
 *
 * A point's row is a mix of the three rows at the corners of its triangle. A wide source is heard
 * from many directions whose powers add, and mixing all their rows would be slow. So the sphere is
 * cut into cells of equal area, each with a ready "power row": a row whose magnitudes are squared.
 * A patch mixes the cells that it covers, and the square root of the mix is its row. */
#include "hrtf/table/table.h"

#include "base/numeric.h"

enum { SAMPLES_PER_CELL = 7 };
#define CELL_RADIUS 0.12F    /* radians; the ring of samples that stands for a cell */
#define EDGE_DEG 15.0F       /* half the width of a patch's soft edge: about one cell */
#define FULLY_WIDE_DEG 40.0F /* a narrower patch is partly a point, as the cells are too coarse */

/* The part of a row that is wanted: both ears, or one. */
typedef struct row_part {
    size_t first_ear;
    size_t ears;
} row_part;

static const row_part BOTH_EARS = {.first_ear = 0, .ears = 2};

/* The nearest need not be a corner of the direction's triangle, so all are tried. */
static mesh_mix nearest_measurement(const hrtf_grid *grid, vec3 direction) {
    uint32_t nearest = 0;
    float largest_cosine = -INFINITY;
    for (uint32_t i = 0; i < grid->measured; i++) {
        float cosine = vec3_dot(grid->mesh.points[i], direction);
        if (cosine > largest_cosine) {
            largest_cosine = cosine;
            nearest = i;
        }
    }
    return (mesh_mix){.points = {nearest, nearest, nearest}, .weights = {1, 0, 0}};
}

static inline void point_row(const hrtf_table *table, row_part part, vec3 direction, float *row) {
    const fft *plan = &table->shaper.plan;
    const float *first_row = table->rows + part.first_ear * plan->size;
    mesh_mix mix = table->takes_nearest ? nearest_measurement(&table->grid, direction)
                                        : mesh_locate(&table->grid.mesh, direction);
    const float *rows[3];
    for (size_t i = 0; i < 3; i++)
        rows[i] = first_row + mix.points[i] * hrtf_row_floats(&table->shaper);
    plan->cpu->mix(row, rows, mix.weights, 3, part.ears * plan->size);
}

static void point_power_row(const hrtf_table *table, row_part part, vec3 direction, float *row) {
    const fft *plan = &table->shaper.plan;
    point_row(table, part, direction, row);
    for (size_t ear = 0; ear < part.ears; ear++) {
        float *magnitudes = row + ear * plan->size;
        plan->cpu->multiply(magnitudes, magnitudes, magnitudes, plan->bins);
    }
}

/* A Fibonacci spiral round the ears' axis, mirrored so that left and right are alike. */
static vec3 cell_centre(size_t cell) {
    size_t pair = cell / 2;
    float x = (2 * (float)pair + 1) / HRTF_CELLS;
    float radius = sqrtf(1 - x * x);
    float angle = (float)pair * PI_F * (3 - sqrtf(5)); /* the golden angle for each pair */
    return (vec3){cell % 2 == 0 ? x : -x, radius * cosf(angle), radius * sinf(angle)};
}

/* Adds to `row` the mean power row of a cell's centre and a ring round it. `scratch` is one row. */
static void sample_cell(const hrtf_table *table, vec3 centre, float *row, float *scratch) {
    size_t floats = hrtf_row_floats(&table->shaper);
    vec3 tangent = vec3_unit(vec3_cross(centre, (vec3){1, 0, 0}));
    vec3 bitangent = vec3_cross(centre, tangent);

    for (int i = 0; i < SAMPLES_PER_CELL; i++) {
        float radius = i == 0 ? 0 : CELL_RADIUS;
        float angle = 2 * PI_F * (float)i / (SAMPLES_PER_CELL - 1);
        vec3 outward =
            vec3_add(vec3_scale(tangent, cosf(angle)), vec3_scale(bitangent, sinf(angle)));

        point_power_row(table, BOTH_EARS, vec3_add(centre, vec3_scale(outward, radius)), scratch);
        table->shaper.plan.cpu->add_ramp(row, scratch, 1.0F / SAMPLES_PER_CELL, 0, floats);
    }
}

bool hrtf_table_fill_cells(hrtf_table *table, arena *pool) {
    size_t floats = hrtf_row_floats(&table->shaper);
    table->cell_rows = ARENA_NEW(pool, float, (HRTF_CELLS + 1) * floats);
    if (!table->cell_rows)
        return false;

    float *scratch = table->cell_rows + HRTF_CELLS * floats;
    for (size_t cell = 0; cell < HRTF_CELLS; cell++) {
        vec3 centre = cell_centre(cell);
        table->cell_x[cell] = centre.x;
        table->cell_y[cell] = centre.y;
        table->cell_z[cell] = centre.z;
        sample_cell(table, centre, table->cell_rows + cell * floats, scratch);
    }
    return true;
}

/* Divides `power` among the cells of a patch, and adds it to their `weights`. The patch is all that
 * lies within a radius of an arc, and the arc runs along its longer side:
 *
 *      .-----------------.
 *     (   o-----+-----o   )      + its direction      o the ends of the arc
 *      '-----------------'
 */
static void add_patch(const hrtf_table *table, const lobe *patch, float power, float *weights) {
    vec3 ahead = patch->direction;
    bool is_level = patch->width_deg >= patch->height_deg;
    vec3 along = is_level ? patch->side : vec3_cross(patch->side, ahead);
    float radius_deg = MIN(patch->width_deg, patch->height_deg) / 2;
    float half_arc_deg = MAX(patch->width_deg, patch->height_deg) / 2 - radius_deg;
    float arc_cosine = cosf(half_arc_deg * RADIANS_PER_DEGREE);
    float arc_sine = sinf(half_arc_deg * RADIANS_PER_DEGREE);

    /* A cell counts fully inside the inner angle from the arc, and not at all beyond the outer one.
     * The inner reaches 180 degrees as the radius does, and the outer always takes in some cell. */
    float inner_deg = radius_deg * (1 + EDGE_DEG / 180) - EDGE_DEG;
    float outer_deg = clampf(inner_deg + 2 * EDGE_DEG, 1.5F * EDGE_DEG, 180);
    float inner_cosine = cosf(MAX(inner_deg, 0) * RADIANS_PER_DEGREE);
    float outer_cosine = cosf(outer_deg * RADIANS_PER_DEGREE) - 1e-3F; /* never the inner one */
    float slope = 1 / (inner_cosine - outer_cosine);

    float coverage[HRTF_CELLS];
    for (size_t i = 0; i < HRTF_CELLS; i++) {
        vec3 cell = {table->cell_x[i], table->cell_y[i], table->cell_z[i]};
        float x = vec3_dot(cell, ahead);
        float y = fabsf(vec3_dot(cell, along));

        /* The cosines of the cell's angles from the arc's great circle, and from its nearer end. */
        float to_circle = sqrtf(x * x + y * y);
        float to_end = x * arc_cosine + y * arc_sine;
        float to_arc = x >= to_circle * arc_cosine ? to_circle : to_end;
        coverage[i] = smoothstepf((to_arc - outer_cosine) * slope);
    }

    /* The sum has a loop to itself, so that the one above can be vectorised. */
    float sum = 0;
    for (size_t i = 0; i < HRTF_CELLS; i++)
        sum += coverage[i];
    table->shaper.plan.cpu->add_ramp(weights, coverage, power / sum, 0, HRTF_CELLS);
}

/* The fraction of a lobe's power that comes from cells. The rest comes from its direction alone. */
static float wideness(const lobe *patch) {
    return smoothstepf(MAX(patch->width_deg, patch->height_deg) / FULLY_WIDE_DEG);
}

static bool is_point(const lobe *lobes, size_t count) {
    const float negligible = 1e-5F;
    return count == 1 && wideness(lobes) < negligible;
}

static void wide_row(const hrtf_table *table, row_part part, const lobe *lobes, size_t count,
                     float *row, float *scratch) {
    const fft *plan = &table->shaper.plan;
    size_t floats = hrtf_row_floats(&table->shaper);
    const float *power_rows[SPREAD_LOBES + HRTF_CELLS];
    float weights[SPREAD_LOBES + HRTF_CELLS];
    size_t used = 0;

    float cell_weights[HRTF_CELLS] = {0};
    for (size_t i = 0; i < count; i++) {
        const lobe *patch = &lobes[i];
        float wide_fraction = wideness(patch);
        if (wide_fraction > 0)
            add_patch(table, patch, patch->power * wide_fraction, cell_weights);
        if (wide_fraction < 1) {
            float *power_row = scratch + i * floats;
            point_power_row(table, part, patch->direction, power_row);
            power_rows[used] = power_row;
            weights[used] = patch->power * (1 - wide_fraction);
            used++;
        }
    }

    /* Every cell is written, and the next overwrites one with no weight. That avoids a branch which
     * the processor could not predict. */
    const float *first_cell = table->cell_rows + part.first_ear * plan->size;
    for (size_t cell = 0; cell < HRTF_CELLS; cell++) {
        power_rows[used] = first_cell + cell * floats;
        weights[used] = cell_weights[cell];
        used += cell_weights[cell] > 0 ? 1 : 0;
    }

    plan->cpu->mix(row, power_rows, weights, used, part.ears * plan->size);
    for (size_t ear = 0; ear < part.ears; ear++)
        plan->cpu->square_root(row + ear * plan->size, plan->bins);
}

void hrtf_table_row(const hrtf_table *table, const lobe *lobes, size_t count, float *row,
                    float *scratch) {
    if (is_point(lobes, count))
        point_row(table, BOTH_EARS, lobes->direction, row);
    else
        wide_row(table, BOTH_EARS, lobes, count, row, scratch);
}

void hrtf_table_ear_row(const hrtf_table *table, size_t ear, const lobe *lobes, size_t count,
                        float *ear_row, float *scratch) {
    row_part part = {.first_ear = ear, .ears = 1};
    if (is_point(lobes, count))
        point_row(table, part, lobes->direction, ear_row);
    else
        wide_row(table, part, lobes, count, ear_row, scratch);
}
