#include "tools/directions/coverage.h"

#include "base/numeric.h"

/* How far the measurements round a direction may lie from it, on average. A grid with 30 degrees
 * between its neighbours has no hole by this measure. */
#define FURTHEST_MIX_DEG 22.0F

/* A direction on the rim of a hole, or on a lone ring, may fall a degree outside it. */
#define MOST_HOLE_WEIGHT 0.025F

static bool is_close_mix(const coverage *self, vec3 direction, const mesh_mix *mix) {
    float mean_cosine = 0;
    for (size_t i = 0; i < 3; i++)
        mean_cosine +=
            mix->weights[i] * vec3_dot(direction, self->grid.mesh.points[mix->points[i]]);
    return mean_cosine >= cosf(FURTHEST_MIX_DEG * RADIANS_PER_DEGREE);
}

bool coverage_locate(const coverage *self, vec3 direction, mesh_mix *mix) {
    *mix = mesh_locate(&self->grid.mesh, direction);
    if (!is_close_mix(self, direction, mix))
        return false;

    float hole_weight = 0;
    size_t heaviest = 0;
    for (size_t i = 0; i < 3; i++) {
        if (mix->points[i] >= self->count)
            hole_weight += mix->weights[i];
        if (mix->weights[i] > mix->weights[heaviest])
            heaviest = i;
    }
    if (hole_weight > MOST_HOLE_WEIGHT)
        return false;

    /* A corner that only fills a hole gives way to a measurement, so that any can be looked up. */
    for (size_t i = 0; i < 3; i++)
        if (mix->points[i] >= self->count)
            mix->points[i] = mix->points[heaviest];
    return true;
}

bool coverage_locate_among(const coverage *self, const bool *is_wanted, vec3 direction,
                           mesh_mix *mix) {
    if (!coverage_locate(self, direction, mix))
        return false;

    float wanted_weight = 0;
    for (size_t i = 0; i < 3; i++) {
        if (!is_wanted[mix->points[i]])
            mix->weights[i] = 0;
        wanted_weight += mix->weights[i];
    }
    if (wanted_weight < 0.5F)
        return false;

    for (size_t i = 0; i < 3; i++)
        mix->weights[i] /= wanted_weight;
    return true;
}

static bool is_covered(const coverage *self, const triangle *face) {
    vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < 3; i++) {
        if (face->corners[i] >= self->count)
            return false;
        sum = vec3_add(sum, self->directions[face->corners[i]]);
    }

    mesh_mix mix;
    return coverage_locate(self, vec3_unit(sum), &mix);
}

/* A measurement with no triangle of its own, as on a lone ring, weighs as the others do. */
static void weigh_the_lone(coverage *self) {
    double sum = 0;
    size_t weighed = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (self->weights[i] > 0) {
            sum += self->weights[i];
            weighed++;
        }
    }

    float mean = weighed > 0 ? (float)(sum / (double)weighed) : 1;
    for (size_t i = 0; i < self->count; i++)
        if (self->weights[i] <= 0)
            self->weights[i] = mean;
}

bool coverage_init(coverage *self, arena *pool, const hrtf_set *set, diag *log) {
    *self = (coverage){.count = set->count};
    if (!hrtf_grid_build(&self->grid, pool, set, log))
        return false;

    const mesh *whole = &self->grid.mesh;
    self->directions = whole->points;
    self->weights = ARENA_NEW(pool, float, set->count);
    triangle *faces = ARENA_NEW(pool, triangle, whole->triangle_count);
    if (pool->failed)
        return FAIL_MEMORY(log);

    /* The grid's own areas would hand all of a hole to the measurements on its rim. */
    mesh covered = {.points = whole->points, .triangles = faces};
    for (size_t i = 0; i < whole->triangle_count; i++) {
        if (is_covered(self, &whole->triangles[i])) {
            faces[covered.triangle_count] = whole->triangles[i];
            covered.triangle_count++;
        }
    }
    mesh_add_areas(&covered, self->weights);
    arena_release(pool, faces);

    weigh_the_lone(self);
    return true;
}
