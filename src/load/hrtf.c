#include "load/hrtf.h"

#include <string.h>

#include "formats/responses/sofa/sofa.h"
#include "hrtf/sphere.h"
#include "hrtf/table/near_field.h"

const char *load_hrtf_path(const pinna_settings *settings) {
    if (!strcmp(settings->hrtf, "sphere"))
        return NULL;
    if (settings->hrtf[0])
        return settings->hrtf;
    return file_exists(PINNA_DEFAULT_HRTF) ? PINNA_DEFAULT_HRTF : NULL;
}

bool load_hrtf_set(const pinna_settings *settings, hrtf_set *set, diag *log) {
    const char *outer_file = log->file;
    log->file = load_hrtf_path(settings);
    if (!log->file && !settings->hrtf[0])
        diag_warn(log,
                  "%s is missing, so a plain sphere stands in for the head; {+hrtf}give {hrtf}",
                  PINNA_DEFAULT_HRTF);

    bool is_read = false;
    if (!log->file)
        is_read = sphere_make_set(set, SPHERE_RADIUS_M, log);
    else if (settings->distance_model == DISTANCE_PHYSICAL)
        is_read = sofa_read_hrtf_shells(log->file, set, log);
    else
        is_read = sofa_read_hrtf(log->file, set, log);
    log->file = outer_file;
    return is_read;
}

static hrtf_tuning tuning_of(const pinna_settings *settings) {
    return (hrtf_tuning){.equalise = settings->hrtf_eq == HRTF_EQ_AUTO,
                         .head_radius_m = settings->head_radius_cm / 100,
                         .threads = (size_t)settings->threads,
                         .is_for_near_field = settings->distance_model == DISTANCE_PHYSICAL};
}

/* NULL on failure. */
static const hrtf_table *build_table(arena *pool, const hrtf_set *set,
                                     const pinna_settings *settings, int rate_hz, diag *log) {
    hrtf_tuning tuning = tuning_of(settings);
    hrtf_table *table =
        hrtf_table_build(pool, set, kernels_find(settings->simd), rate_hz, tuning, log);
    if (!table || !tuning.is_for_near_field)
        return table;
    return near_field_add(table, pool, set, rate_hz, tuning, log) ? table : NULL;
}

const hrtf_table *load_hrtf_table(arena *pool, const pinna_settings *settings, int rate_hz,
                                  diag *log) {
    const char *outer_file = log->file;
    const hrtf_table *table = NULL;
    hrtf_set set = {0};
    log->file = load_hrtf_path(settings);
    if (load_hrtf_set(settings, &set, log))
        table = build_table(pool, &set, settings, rate_hz, log);
    if (table && settings->head_radius_cm > 0 && table->natural_radius_m <= SPHERE_RADIUS_M / 4)
        diag_warn(log, "it has next to no ITD, so {head-radius} has nothing to rescale");
    arena_free(&set.pool);
    log->file = outer_file;
    return table;
}

hrtf_recipe hrtf_recipe_of(const pinna_settings *settings, int rate_hz) {
    const char *path = load_hrtf_path(settings);
    hrtf_recipe recipe = {.is_sphere = path == NULL,
                          .cpu = kernels_find(settings->simd),
                          .rate_hz = rate_hz,
                          .tuning = tuning_of(settings)};
    if (path)
        file_status_of_path(path, &recipe.file);
    return recipe;
}

static bool have_same_set(const hrtf_recipe *a, const hrtf_recipe *b) {
    if (a->is_sphere || b->is_sphere)
        return a->is_sphere == b->is_sphere;
    return file_is_same(&a->file, &b->file) && a->file.bytes == b->file.bytes &&
           a->file.modified_s == b->file.modified_s;
}

bool hrtf_recipes_agree(const hrtf_recipe *a, const hrtf_recipe *b) {
    bool is_tuned_alike = a->tuning.equalise == b->tuning.equalise &&
                          a->tuning.head_radius_m == b->tuning.head_radius_m &&
                          a->tuning.is_for_near_field == b->tuning.is_for_near_field;
    return have_same_set(a, b) && is_tuned_alike && a->cpu == b->cpu && a->rate_hz == b->rate_hz;
}
