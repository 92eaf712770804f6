/* pinna_describe(). */
#include "pinna/scene.h"

#include <string.h>

#include "base/arguments.h"
#include "formats/file/sniff.h"
#include "load/scene.h"
#include "tools/info/audio.h"
#include "tools/info/headphones.h"
#include "tools/info/sofa.h"
#include "tools/info/summary.h"

/* The largest tables that people have for their headphones are a few megabytes. */
enum { LARGEST_TRIED_TEXT_BYTES = 1 << 24 };

/* A pipe has been read already. */
static bool may_be_headphone_text(const char *path) {
    file_status status;
    file_status_of_path(path, &status);
    if (status.type != FILE_TYPE_REGULAR || strcmp(path, "-") == 0)
        return false;
    return status.bytes > 0 && status.bytes <= LARGEST_TRIED_TEXT_BYTES && !sniff_is_audio(path);
}

static bool describe_headphone_text(const char *path, pinna_report *draft, diag *log) {
    arena pool = {0};
    const headphone_study *study = headphones_study(path, HEADPHONES_USUAL_RATE_HZ, &pool, log);
    if (study) {
        headphones_add_answer(study, path, draft, log);
        summary_begin_facts(draft, log, path);
        headphones_add_details(study, NULL, draft);
    }
    arena_free(&pool);
    return study != NULL;
}

/* Fails with a message that names the file already. */
static bool fail_as(pinna_status status, const pinna_error *why, diag *log) {
    log->file = NULL;
    return FAIL(log, status, "%s", why->message);
}

/* `refusal` says why the file is no audio. That is the error unless the file is a text, which is
 * then more likely meant for headphones. */
static bool describe_other(const char *path, const pinna_error *refusal, pinna_report *draft,
                           diag *log) {
    if (!may_be_headphone_text(path))
        return fail_as(PINNA_ERROR_INPUT, refusal, log);

    arena pool = {0};
    pinna_error why = {.message = ""};
    diag quiet = {.error = &why, .dialect = log->dialect};
    bool is_usable = headphones_study(path, HEADPHONES_USUAL_RATE_HZ, &pool, &quiet) != NULL;
    arena_free(&pool);
    if (is_usable)
        return describe_headphone_text(path, draft, log);
    if (quiet.status == PINNA_ERROR_MEMORY)
        return FAIL_MEMORY(log);
    if (!text_ends_with(path, ".txt") && !text_ends_with(path, ".csv"))
        return fail_as(PINNA_ERROR_INPUT, refusal, log);

    log->file = NULL;
    return FAIL_INPUT(log, "%s; nor can {headphone-eq} use it: %s", refusal->message,
                      summary_cause(&why, path));
}

static bool describe_file(const char *path, const pinna_settings *settings, pinna_report *draft,
                          diag *log) {
    if (sniff_is_sofa(path))
        return describe_sofa(path, draft, log);

    pinna_error refusal = {.message = ""};
    diag trial = summary_trial(log, &refusal);
    pinna_scene *input = load_scene(path, settings, &trial);
    if (!input && trial.status == PINNA_ERROR_INPUT)
        return describe_other(path, &refusal, draft, log);
    if (!input)
        return fail_as(trial.status, &refusal, log);

    log->file = input->name;
    bool is_described = describe_audio(input, draft, log);
    log->file = NULL;
    pinna_scene_close(input);
    return is_described;
}

static bool fill(const char *const *paths, size_t count, const pinna_settings *settings,
                 pinna_report *draft, diag *log) {
    (void)count;
    log->file = paths[0];
    if (!describe_file(paths[0], settings, draft, log))
        return false;

    page_end(draft, log->warnings);
    return true;
}

pinna_status pinna_describe(const char *path, const pinna_settings *settings, pinna_report **report,
                            pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(path, error))
        return PINNA_ERROR_ARGUMENT;

    return page_make_report(fill, &path, 1, settings, report, error);
}
