#include "analysis/describe.h"

#include <string.h>

#include "io/sniff.h"

void describe_line(text *out, const char *label, const char *foreign) {
    text_add(out, "%-12s", label);
    text_add_printable(out, foreign, 0);
    text_add(out, "\n");
}

/* Only a regular file is looked at: a pipe's first bytes can be read just once. */
static bool is_sofa(const char *path, arena *pool) {
    struct stat status;
    if (!strcmp(path, "-") || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    input_file file;
    diag quiet = {0};
    bool found = input_file_open(&file, pool, path, &quiet) && sniff_kind(&file) == FILE_SOFA;
    input_file_close(&file);
    return found || text_ends_with(path, ".sofa");
}

pinna_status pinna_describe(const char *path, const pinna_settings *settings, pinna_report **report,
                            pinna_error *error) {
    arena pool = {0};
    settings = settings_or_defaults(settings);
    diag log = settings_diag(settings, path, ARENA_NEW(&pool, warning_list, 1), error);
    pinna_report draft = report_begin();
    *report = NULL;
    if (pool.failed)
        (void)FAIL_MEMORY(&log);
    else if (is_sofa(path, &pool))
        describe_sofa(path, &draft, &log);
    else
        describe_audio(path, settings, &draft, &log);
    report_seal(&draft, report, &log);
    arena_free(&pool);
    return log.status;
}
