#include "tools/compare_hrtfs/compare_hrtfs.h"

#include "formats/file/sniff.h"
#include "platform/files.h"
#include "tools/compare_hrtfs/report.h"

static bool is_regular_file(const char *path) {
    file_status status;
    return file_status_of_path(path, &status) == 0 && status.type == FILE_TYPE_REGULAR;
}

/* A recording may be called "default" or "sphere" too, so such a file decides nothing. */
static bool is_surely_hrtf(const char *path) {
    return sniff_is_sofa(path) || (hrtf_pair_is_built_in(path) && !is_regular_file(path));
}

/* NULL if there is none. */
static const char *first_hrtf(const char *const *paths, size_t pairs) {
    for (size_t i = 0; i < COMPARED_SETS * pairs; i++)
        if (is_surely_hrtf(paths[i]))
            return paths[i];
    return NULL;
}

bool compare_hrtfs_is_meant(const char *const *paths, size_t pairs) {
    return first_hrtf(paths, pairs) != NULL;
}

/* A file that is missing is left to its reader, which says so. */
static bool check_all_are_hrtfs(const char *const *paths, size_t pairs, diag *log) {
    for (size_t i = 0; i < COMPARED_SETS * pairs; i++) {
        const char *path = paths[i];
        if (!hrtf_pair_is_built_in(path) && is_regular_file(path) && !sniff_is_sofa(path))
            return FAIL_INPUT(log,
                              "%s is no SOFA file, so it cannot be compared beside %s; give only "
                              "HRTFs, or only recordings",
                              path, first_hrtf(paths, pairs));
    }
    return true;
}

static bool measure_all(const char *const *paths, size_t count, const pinna_settings *settings,
                        hrtf_pair *pairs, arena *pool, diag *log) {
    for (size_t i = 0; i < count; i++) {
        if (!settings_go_on(settings, (double)i, (double)count, log))
            return false;
        if (!hrtf_pair_measure(&pairs[i], pool, paths + COMPARED_SETS * i, log))
            return false;
    }
    return true;
}

bool compare_hrtfs_fill(const char *const *paths, size_t pairs, const pinna_settings *settings,
                        pinna_report *draft, diag *log) {
    if (!check_all_are_hrtfs(paths, pairs, log))
        return false;

    arena pool = {0};
    hrtf_pair *results = ARENA_NEW(&pool, hrtf_pair, pairs);
    if (!results)
        return FAIL_MEMORY(log);

    bool is_measured = measure_all(paths, pairs, settings, results, &pool, log);
    if (is_measured) {
        hrtf_pairs_report(results, pairs, draft);
        page_end(draft, log->warnings);
    }
    arena_free(&pool);
    return is_measured;
}
