/* An HRTF's directions, at the best of its distances. */
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "io/sofa/sofa.h"

#define PREFERRED_RADIUS_M 1.5F
#define SHELL_GAP 1.04F /* radii further apart than this ratio are different distances */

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
    const sofa_pose *poses = sofa_read_poses(file, set->count, 1);
    float *radii = poses ? ARENA_NEW(&file->pool, float, 2 * set->count) : NULL;
    if (!radii)
        return FAIL_MEMORY(file->log);
    for (size_t i = 0; i < set->count; i++) {
        set->directions[i] = poses[i].heard;
        radii[i] = poses[i].radius_m;
    }
    keep_best_shell(set, radii, radii + set->count, keep);
    return true;
}
