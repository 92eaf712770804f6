/* pinna_hrtf_evaluate(), which evaluates either a method against HRTF sets, or an MTB ring. */
#include "pinna/hrtf.h"

#include <string.h>

#include "base/arguments.h"
#include "load/notices.h"
#include "report/page.h"
#include "tools/evaluate/ring_report.h"
#include "tools/evaluate/set_report.h"

enum { DEFAULT_BLOCK_FRAMES = 512 };

/* The settings hold the default set as an empty name, and a path may spell it as their word. */
static void choose_set(pinna_settings *settings, const char *path) {
    text_format(settings->hrtf, sizeof settings->hrtf, "%s",
                strcmp(path, "default") == 0 ? "" : path);
}

static bool fill_for_ring(const char *const *paths, size_t count, const pinna_settings *given,
                          pinna_report *draft, diag *log) {
    bool has_other_layout = given->layout[0] != '\0' && !text_same(given->layout, "mtb");
    if (count > 1 || has_other_layout)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "the only {layout} to evaluate is mtb, beside one set");

    pinna_settings settings = *given;
    text_format(settings.layout, sizeof settings.layout, "mtb");
    choose_set(&settings, paths[0]);
    ring_evaluation result;
    if (!evaluate_ring(&settings, &result, log))
        return false;

    ring_report_fill(&result, &settings, draft);
    page_end(draft, log->warnings);
    return true;
}

/* An empty path stands for the default set. `settings` is a copy that this may change. */
static bool evaluate_sets(const char *const *paths, size_t count, pinna_settings *settings,
                          set_evaluation *results, diag *log) {
    /* The engine is compared with the responses as they are stored, so it must add nothing. */
    settings->hrtf_eq = HRTF_EQ_NONE;
    settings->room.kind = ROOM_OFF;
    if (settings->block_frames <= 0)
        settings->block_frames = DEFAULT_BLOCK_FRAMES;

    for (size_t i = 0; i < count; i++) {
        choose_set(settings, paths[i]);
        if (!evaluate_set(settings, &results[i], log))
            return false;

        /* The name must not point into the settings, which the next set overwrites. */
        if (paths[i][0] != '\0')
            results[i].name = paths[i];
    }
    return true;
}

static bool fill_for_sets(const char *const *paths, size_t count, const pinna_settings *given,
                          pinna_report *draft, diag *log) {
    arena pool = {0};
    set_evaluation *results = ARENA_NEW(&pool, set_evaluation, count);
    pinna_settings *settings = ARENA_NEW(&pool, pinna_settings, 1);
    if (pool.failed) {
        arena_free(&pool);
        return FAIL_MEMORY(log);
    }

    *settings = *given;
    bool is_evaluated = evaluate_sets(paths, count, settings, results, log);
    if (is_evaluated) {
        set_report_fill(results, count, given, draft);
        page_end(draft, log->warnings);
    }
    arena_free(&pool);
    return is_evaluated;
}

static bool asks_for_ring(const pinna_settings *settings) {
    return settings->layout[0] != '\0' || settings_was_given(settings, "microphones") ||
           settings_was_given(settings, "mtb-method");
}

static void warn_of_idle_settings(const pinna_settings *settings, size_t named_sets) {
    diag log = settings_diag(settings, NULL, NULL, NULL);
    if (named_sets > 0)
        settings_warn_idle(settings, IDLE_WITH_NAMED_SETS, &log);
    if (asks_for_ring(settings)) {
        settings_warn_idle(settings, IDLE_WITHOUT_SET_DIRECTIONS, &log);
        settings_warn_idle(settings, IDLE_EVALUATING_RING, &log);
        return;
    }

    settings_warn_idle(settings, IDLE_EVALUATING_SETS, &log);
    const scene any_scene = {0};
    settings_warn_idle_on_scene(settings, &any_scene, false, &log);
}

pinna_status pinna_hrtf_evaluate(const char *const *paths, size_t count,
                                 const pinna_settings *settings, pinna_report **report,
                                 pinna_error *error) {
    CLEAR_RESULT(report);
    if (!PATHS_ARE_GIVEN(paths, count, error))
        return PINNA_ERROR_ARGUMENT;

    settings = settings_or_defaults(settings);
    warn_of_idle_settings(settings, count);

    page_filler fill = asks_for_ring(settings) ? fill_for_ring : fill_for_sets;
    if (count > 0)
        return page_make_report(fill, paths, count, settings, report, error);
    const char *path_in_settings = settings->hrtf;
    return page_make_report(fill, &path_in_settings, 1, settings, report, error);
}
