/* pinna_check(): is a master fit to deliver? */
#include "tools/check/check.h"

#include "base/arguments.h"
#include "load/scene.h"
#include "settings/setting_table.h"
#include "tools/check/findings/rules.h"
#include "tools/check/results.h"
#include "tools/check/summary_table.h"

/* A master must get the same figures from everybody, so the binaural render is the default one,
 * whatever the caller likes to listen with. Only what changes no figure is kept. */
static pinna_settings *reference_settings(const pinna_settings *given, arena *pool) {
    pinna_settings *reference = ARENA_NEW(pool, pinna_settings, 1);
    if (!reference)
        return NULL;

    *reference = *settings_or_defaults(NULL);
    reference->threads = given->threads;
    reference->dialect = given->dialect;
    pinna_settings_set_callbacks(reference, given->on_warning, given->on_progress, given->user);
    return reference;
}

static void warn_of_ignored_settings(const pinna_settings *settings, diag *log) {
    for (size_t i = 0; i < setting_row_count(); i++) {
        const setting_row *row = setting_row_at(i);
        bool is_taken = row->info.part == PINNA_SETTING_SCENE || (row->jobs & JOB_CHECK) != 0;
        if (settings->given[i] && !is_taken)
            diag_warn(log, "{%s} has no effect on a check, which measures the master as it is",
                      row->info.name);
    }
}

static bool check_scene(page_job *job, pinna_scene *input, page_forms forms) {
    diag *log = &job->log;
    const delivery_profile *profile = profile_of((profile_choice)job->settings->profile);
    const pinna_settings *reference = reference_settings(job->settings, &job->pool);
    if (!reference)
        return FAIL_MEMORY(log);

    master_measures measures;
    diag_adopt(log, &input->warnings);
    if (!pass_measure(&measures, &job->pool, input, reference, profile_ceiling_dbtp(profile), log))
        return false;

    finding_list found = findings_make(&job->pool, &measures, profile, log->warnings);
    check_write_figures(&found, &job->draft);
    check_write_page(&found, forms, &job->draft);
    if (job->pool.failed)
        return FAIL_MEMORY(log);

    warn_of_ignored_settings(job->settings, log);
    return true;
}

static pinna_status check_file(const char *path, const pinna_settings *settings, page_forms forms,
                               pinna_report **report, pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(path, error))
        return PINNA_ERROR_ARGUMENT;

    page_job job;
    pinna_scene *input = NULL;
    if (page_job_begin(&job, settings, error))
        input = load_scene(path, job.settings, &job.log);

    if (input) {
        job.log.file = input->name;
        if (!check_scene(&job, input, forms))
            (void)FAIL_UNEXPLAINED(&job.log);
    }

    pinna_status status = page_job_end(&job, report);
    pinna_scene_close(input);
    return status;
}

pinna_status check_without_page(const char *path, const pinna_settings *settings,
                                pinna_report **report, pinna_error *error) {
    return check_file(path, settings, PAGE_TERMINAL, report, error);
}

pinna_status pinna_check(const char *path, const pinna_settings *settings, pinna_report **report,
                         pinna_error *error) {
    return check_file(path, settings, PAGE_BOTH, report, error);
}

pinna_status check_tabulate(const json_t *files, pinna_report **report, pinna_error *error) {
    table rows = summary_table_begin();
    for (size_t i = 0; i < json_array_size(files); i++) {
        const json_t *file = json_array_get(files, i);
        if (json_object_get(file, "passed") || json_object_get(file, "error"))
            summary_table_add(&rows, file);
    }

    diag log = {.error = error};
    pinna_report draft = report_begin();
    page_csv(&draft, &rows);
    report_seal(&draft, report, &log);
    return log.status;
}
