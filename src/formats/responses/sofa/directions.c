/* A file may hold several distances, and an HRTF set has one. The measurements are grouped by
 * radius into shells, and one shell that covers the directions becomes the set. */
#include "formats/responses/sofa/directions.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "formats/responses/sofa/poses.h"

#define PREFERRED_RADIUS_M 1.5F
#define SHELL_GAP 1.04F /* radii further apart than this ratio are different distances */

/* A shell has a full grid if it reaches this much of what all the measurements reach. */
enum { FULL_GRID_PERCENT = 90 };

/* Beside the set's own. Each costs a table, and the near field is smooth between them. */
enum { MOST_OTHER_SHELLS = 15 };

typedef struct shell {
    float low_m;
    float high_m;
    float median_m;
} shell;

static const shell ALL_DISTANCES = {.low_m = 0, .high_m = INFINITY};

static bool shell_holds(shell self, float radius_m) {
    return radius_m >= self.low_m && radius_m <= self.high_m;
}

static int by_size(const void *a, const void *b) {
    float first = *(const float *)a;
    float second = *(const float *)b;
    if (first < second)
        return -1;
    return first > second ? 1 : 0;
}

/* How many parts of the sphere a shell's measurements reach. A direction's part is its coordinates,
 * each rounded to -1, 0 or 1. */
static int coverage(const hrtf_set *set, const float *radii_m, shell within) {
    bool is_reached[3][3][3] = {{{false}}};
    int parts = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (!shell_holds(within, radii_m[i]))
            continue;

        vec3 direction = set->directions[i];
        long x = 1 + lroundf(direction.x);
        long y = 1 + lroundf(direction.y);
        long z = 1 + lroundf(direction.z);
        if (!is_reached[x][y][z])
            parts++;
        is_reached[x][y][z] = true;
    }
    return parts;
}

/* The shells that have a full grid, from the nearest. */
typedef struct shell_list {
    size_t count;
    shell *shells;
} shell_list;

/* `sorted_m` is the radii in rising order. */
static void find_full_shells(const hrtf_set *set, const float *radii_m, const float *sorted_m,
                             shell_list *out) {
    int all_parts = coverage(set, radii_m, ALL_DISTANCES);
    size_t first = 0;
    while (first < set->count) {
        size_t last = first;
        while (last + 1 < set->count && sorted_m[last + 1] <= sorted_m[last] * SHELL_GAP)
            last++;

        shell candidate = {.low_m = sorted_m[first],
                           .high_m = sorted_m[last],
                           .median_m = sorted_m[(first + last) / 2]};
        if (100 * coverage(set, radii_m, candidate) >= FULL_GRID_PERCENT * all_parts) {
            out->shells[out->count] = candidate;
            out->count++;
        }
        first = last + 1;
    }
}

/* Takes the one nearest 1.5 m out of the list, which is not empty. */
static shell take_best_shell(shell_list *list) {
    size_t best = 0;
    for (size_t i = 1; i < list->count; i++) {
        float miss_m = fabsf(list->shells[i].median_m - PREFERRED_RADIUS_M);
        if (miss_m < fabsf(list->shells[best].median_m - PREFERRED_RADIUS_M))
            best = i;
    }

    shell taken = list->shells[best];
    list->count--;
    memmove(list->shells + best, list->shells + best + 1, (list->count - best) * sizeof taken);
    return taken;
}

/* False when memory runs out. */
static bool copy_shell(hrtf_set *set, const float *radii_m, shell within, hrtf_set *out) {
    size_t count = 0;
    for (size_t i = 0; i < set->count; i++)
        count += shell_holds(within, radii_m[i]) ? 1 : 0;

    *out = (hrtf_set){.rate_hz = set->rate_hz,
                      .taps = set->taps,
                      .directions = ARENA_NEW(&set->pool, vec3, count),
                      .responses = ARENA_NEW(&set->pool, float, count * 2 * set->taps),
                      .extra_itd_s = ARENA_NEW(&set->pool, float, count),
                      .distance_m = within.median_m};
    if (set->pool.failed)
        return false;

    for (size_t i = 0; i < set->count; i++) {
        if (!shell_holds(within, radii_m[i]))
            continue;
        out->directions[out->count] = set->directions[i];
        out->extra_itd_s[out->count] = set->extra_itd_s[i];
        memcpy(hrtf_set_response(out, out->count, 0), hrtf_set_response(set, i, 0),
               2 * set->taps * sizeof(float));
        out->count++;
    }
    return true;
}

/* If there are too many, they are thinned evenly. False when memory runs out. */
static bool copy_shells(hrtf_set *set, const float *radii_m, const shell_list *others) {
    size_t count = MIN(others->count, MOST_OTHER_SHELLS);
    set->shells = ARENA_NEW(&set->pool, hrtf_set, count);
    if (!set->shells)
        return false;

    set->shell_count = count;
    for (size_t i = 0; i < count; i++) {
        size_t index = count > 1 ? i * (others->count - 1) / (count - 1) : 0;
        if (!copy_shell(set, radii_m, others->shells[index], &set->shells[i]))
            return false;
    }
    return true;
}

#define SOME_ARE_UNUSED                                                                            \
    "it has several distances; the %zu measurements at %.3g m are used, and the other %zu are not"

static void warn_of_unused(const hrtf_set *set, size_t measured, shell best,
                           size_t other_full_shells, diag *log) {
    size_t used = set->count;
    for (size_t i = 0; i < set->shell_count; i++)
        used += set->shells[i].count;
    if (used == measured)
        return;

    float radius_m = (best.low_m + best.high_m) / 2;
    if (set->shell_count > 0)
        diag_warn(log,
                  "%zu of its distances are used; %zu measurements are not, since a distance needs "
                  "a full grid and %d are the most",
                  set->shell_count + 1, measured - used, MOST_OTHER_SHELLS + 1);
    else if (other_full_shells > 0)
        diag_warn(log,
                  SOME_ARE_UNUSED ", except by the direct method with {distance-model physical}",
                  used, radius_m, measured - used);
    else
        diag_warn(log, SOME_ARE_UNUSED ", since they cover too few directions", used, radius_m,
                  measured - used);
}

bool sofa_read_directions(netcdf_file *file, sofa_shape shape, bool keeps_shells, hrtf_set *set) {
    const sofa_pose *poses = sofa_read_poses(file, shape.measurements, shape.emitters);
    if (!poses)
        return false;

    size_t measured = set->count;
    float *radii_m = ARENA_NEW(&file->pool, float, measured);
    float *sorted_m = ARENA_NEW(&file->pool, float, measured);
    bool *keep = ARENA_NEW(&file->pool, bool, measured);
    shell_list full = {.shells = ARENA_NEW(&file->pool, shell, measured)};
    if (!radii_m || !sorted_m || !keep || !full.shells)
        return FAIL_MEMORY(file->log);

    for (size_t i = 0; i < measured; i++) {
        set->directions[i] = poses[i].heard;
        radii_m[i] = poses[i].radius_m;
    }
    memcpy(sorted_m, radii_m, measured * sizeof *sorted_m);
    qsort(sorted_m, measured, sizeof *sorted_m, by_size);
    find_full_shells(set, radii_m, sorted_m, &full);

    /* If no distance has a full grid, as when a rig is not round, the set takes in all of them. */
    shell best = ALL_DISTANCES;
    best.median_m = sorted_m[measured / 2];
    if (full.count > 0)
        best = take_best_shell(&full);
    if (keeps_shells && full.count > 0 && !copy_shells(set, radii_m, &full))
        return FAIL_MEMORY(file->log);

    for (size_t i = 0; i < measured; i++)
        keep[i] = shell_holds(best, radii_m[i]);
    hrtf_set_keep(set, keep);
    set->distance_m = best.median_m;
    warn_of_unused(set, measured, best, full.count, file->log);
    return true;
}
