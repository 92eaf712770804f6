#include "render/ears.h"

#include <string.h>
#include <unistd.h>

#include "hrtf/sphere.h"
#include "io/sofa/sofa.h"

const char *ears_path(const pinna_settings *settings) {
    if (!strcmp(settings->hrtf, "sphere"))
        return NULL;
    if (settings->hrtf[0])
        return settings->hrtf;
    return access(PINNA_DEFAULT_HRTF, F_OK) == 0 ? PINNA_DEFAULT_HRTF : NULL;
}

bool ears_read_set(const pinna_settings *settings, hrtf_set *set, diag *log) {
    const char *outer_file = log->file;
    log->file = ears_path(settings);
    if (!log->file && !settings->hrtf[0])
        diag_warn(log,
                  "%s is missing, so a plain sphere stands in for the head; install libmysofa1 or "
                  "give --hrtf",
                  PINNA_DEFAULT_HRTF);
    bool read = log->file ? sofa_read_hrtf(log->file, set, log)
                          : sphere_make_set(set, SPHERE_RADIUS_M, log);
    log->file = outer_file;
    return read;
}

const hrtf_table *ears_load(arena *pool, const pinna_settings *settings, int rate_hz, diag *log) {
    const char *outer_file = log->file;
    const hrtf_table *table = NULL;
    hrtf_set set = {0};
    log->file = ears_path(settings);
    if (ears_read_set(settings, &set, log))
        table = hrtf_table_build(pool, &set, kernels_find(settings->simd), rate_hz,
                                 (hrtf_tuning){settings->hrtf_eq == HRTF_EQ_AUTO,
                                               settings->head_radius_cm / 100,
                                               (size_t)settings->threads},
                                 log);
    if (table && settings->head_radius_cm > 0 && table->own_radius_m <= SPHERE_RADIUS_M / 4)
        diag_warn(log, "it has next to no ITD, so --head-radius has nothing to rescale");
    arena_free(&set.pool);
    log->file = outer_file;
    return table;
}
