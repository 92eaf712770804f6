/* Where each measurement was made, as the listener has it. */
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "io/sofa/sofa.h"

#define PREFERRED_RADIUS_M 1.5F
#define SHELL_GAP 1.04F /* radii further apart than this ratio are different distances */

/* A position or vector that is given once, or for each measurement. */
typedef struct positions {
    const float *values; /* NULL if absent */
    size_t step, stride;
    bool spherical;
    vec3 fallback;
} positions;

static bool read_positions(netcdf_file *file, const char *name, const char *typed_like,
                           size_t count, positions *out) {
    netcdf_variable variable = netcdf_find(file, name), typed = netcdf_find(file, typed_like);
    char type[NETCDF_TEXT_BYTES] = "", units[NETCDF_TEXT_BYTES] = "";
    if (!variable.count)
        return true;
    if (variable.count != 3 && variable.count != 3 * count)
        return FAIL_INPUT(file->log, "%s has %zu values for %zu measurements", name, variable.count,
                          count);
    if (typed.count) {
        netcdf_text(file, &typed, "Type", type);
        netcdf_text(file, &typed, "Units", units);
    }
    /* Emitters are [E][C][M], and the others [M][C]. */
    bool by_coordinate = variable.rank == 3 && variable.count > 3;
    out->values = netcdf_read(file, &variable);
    out->step = variable.count == 3 ? 0 : (by_coordinate ? 1 : 3);
    out->stride = by_coordinate ? count : 1;
    out->spherical = *type ? text_contains(type, "spherical") : text_contains(units, "deg");
    if (out->values && !*type && !*units && !strcmp(name, "SourcePosition")) {
        for (size_t i = 0; i < variable.count; i++)
            out->spherical |= fabsf(out->values[i]) > 20;
        diag_warn(file->log, "SourcePosition has no Type or Units; by its values it is %s",
                  out->spherical ? "spherical" : "cartesian");
    }
    return out->values != NULL;
}

/* In our axes; SOFA's are x front, y left, z up. Some files give every source a radius of 0. */
static vec3 position_at(const positions *list, size_t index, float zero_radius) {
    if (!list->values)
        return list->fallback;
    const float *v = list->values + index * list->step;
    float a = v[0], b = v[list->stride], c = v[2 * list->stride];
    return list->spherical ? vec3_scale(direction_of(wrap_deg(a), b), c != 0 ? c : zero_radius)
                           : (vec3){-b, a, c};
}

static int by_size(const void *a, const void *b) {
    float x = *(const float *)a, y = *(const float *)b;
    return (x > y) - (x < y);
}

/* Which of 27 parts of the sphere the measurements between two radii reach. */
static int coverage(const hrtf_set *set, const float *radii, float low, float high) {
    uint32_t parts = 0;
    for (size_t i = 0; i < set->count; i++) {
        vec3 d = set->directions[i];
        if (radii[i] >= low && radii[i] <= high)
            parts |= 1U << (13 + lroundf(d.x) + 3 * lroundf(d.y) + 9 * lroundf(d.z));
    }
    return __builtin_popcount(parts);
}

/* Of several full grids, the one nearest 1.5 m. If no distance has a full grid, as when a rig is
 * not round, all are kept. */
static void keep_best_shell(const hrtf_set *set, const float *radii, float *sorted, bool *keep) {
    size_t count = set->count;
    qsort(memcpy(sorted, radii, count * sizeof *sorted), count, sizeof *sorted, by_size);
    int everything = coverage(set, radii, 0, INFINITY);
    float low = 0, high = INFINITY, least_miss = INFINITY;
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        while (last + 1 < count && sorted[last + 1] <= sorted[last] * SHELL_GAP)
            last++;
        float miss = fabsf(sorted[(first + last) / 2] - PREFERRED_RADIUS_M);
        if (miss < least_miss &&
            10 * coverage(set, radii, sorted[first], sorted[last]) >= 9 * everything) {
            least_miss = miss;
            low = sorted[first];
            high = sorted[last];
        }
    }
    for (size_t i = 0; i < count; i++)
        keep[i] = radii[i] >= low && radii[i] <= high;
}

bool sofa_read_directions(netcdf_file *file, hrtf_set *set, bool *keep) {
    positions source = {0}, emitter = {0}, listener = {0}, view = {.fallback = {0, 1, 0}},
              up = {.fallback = {0, 0, 1}};
    size_t count = set->count;
    if (!read_positions(file, "SourcePosition", "SourcePosition", count, &source) ||
        !read_positions(file, "EmitterPosition", "EmitterPosition", count, &emitter) ||
        !read_positions(file, "ListenerPosition", "ListenerPosition", count, &listener) ||
        !read_positions(file, "ListenerView", "ListenerView", count, &view) ||
        !read_positions(file, "ListenerUp", "ListenerView", count, &up))
        return false;
    if (!source.values)
        return FAIL_INPUT(file->log, "it has no SourcePosition");
    float *radii = ARENA_NEW(&file->pool, float, 2 * count);
    if (!radii)
        return FAIL_MEMORY(file->log);
    for (size_t i = 0; i < count; i++) {
        vec3 offset = vec3_sub(vec3_add(position_at(&source, i, 1), position_at(&emitter, i, 0)),
                               position_at(&listener, i, 0));
        vec3 front = position_at(&view, i, 1);
        front = vec3_length(front) > 1e-6F ? vec3_unit(front) : view.fallback;
        vec3 right = vec3_cross(front, position_at(&up, i, 1));
        right = vec3_length(right) > 1e-6F ? right : vec3_cross(front, up.fallback);
        radii[i] = vec3_length(offset);
        if (radii[i] < 1e-6F || vec3_length(right) < 1e-6F)
            return FAIL_INPUT(file->log,
                              "measurement %zu has no direction: its source is on the listener, or "
                              "ListenerUp lies along ListenerView",
                              i + 1);
        right = vec3_unit(right);
        set->directions[i] = vec3_unit((vec3){vec3_dot(offset, right), vec3_dot(offset, front),
                                              vec3_dot(offset, vec3_cross(right, front))});
    }
    keep_best_shell(set, radii, radii + count, keep);
    return true;
}
