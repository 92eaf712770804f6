/* pinna_listen_analyse(): reads the tables, and hands them to their design. */
#include "pinna/analysis.h"

#include "base/arguments.h"
#include "report/page.h"
#include "tools/listen/gather.h"
#include "tools/listen/mushra.h"
#include "tools/listen/plausibility.h"
#include "tools/listen/pointing.h"
#include "tools/listen/saqi.h"

static bool fill_mushra(answer_set *answers, pinna_report *draft) {
    mushra_result result;
    if (!mushra_analyse(answers, &result))
        return false;
    mushra_report(answers, &result, draft);
    return true;
}

static bool fill_plausibility(answer_set *answers, pinna_report *draft) {
    plausibility_result result;
    if (!plausibility_analyse(answers, &result))
        return false;
    plausibility_report(answers, &result, draft);
    return true;
}

static bool fill_saqi(answer_set *answers, pinna_report *draft) {
    saqi_result result;
    if (!saqi_analyse(answers, &result))
        return false;
    saqi_report(answers, &result, draft);
    return true;
}

static bool fill_localisation(answer_set *answers, pinna_report *draft) {
    pointing_result result;
    if (!pointing_analyse(answers, &result))
        return false;
    pointing_report(answers, &result, draft);
    return true;
}

typedef bool (*design_filler)(answer_set *answers, pinna_report *draft);

static const design_filler FILLERS[] = {[DESIGN_MUSHRA] = fill_mushra,
                                        [DESIGN_PLAUSIBILITY] = fill_plausibility,
                                        [DESIGN_SAQI] = fill_saqi,
                                        [DESIGN_LOCALISATION] = fill_localisation};

static bool fill(const char *const *paths, size_t count, const pinna_settings *settings,
                 pinna_report *draft, diag *log) {
    (void)settings;
    arena pool = {0};
    answer_set *answers = answers_gather(paths, count, &pool, log);
    bool is_filled = false;
    if (answers)
        is_filled = FILLERS[answers->design->kind](answers, draft);

    /* A problem or a plot that found no memory has only marked the pool. */
    if (pool.failed)
        is_filled = FAIL_MEMORY(log);
    arena_free(&pool);
    return is_filled;
}

pinna_status pinna_listen_analyse(const char *const *paths, size_t count,
                                  const pinna_settings *settings, pinna_report **report,
                                  pinna_error *error) {
    CLEAR_RESULT(report);
    if (!PATHS_ARE_GIVEN(paths, count, error))
        return PINNA_ERROR_ARGUMENT;

    return page_make_report(fill, paths, count, settings, report, error);
}
