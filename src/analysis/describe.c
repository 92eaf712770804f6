#include "analysis/describe.h"

#include <string.h>

#include "analysis/page.h"
#include "io/sniff.h"

void describe_line(text *out, const char *label, const char *foreign) {
    text_add(out, "%-12s", label);
    text_add_printable(out, foreign, 0);
    text_add(out, "\n");
}

/* Only a regular file is looked at: a pipe's first bytes can be read just once. */
static bool is_sofa(const char *path) {
    struct stat status;
    if (!strcmp(path, "-") || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    arena pool = {0};
    input_file file;
    diag quiet = {0};
    bool found = input_file_open(&file, &pool, path, &quiet) && sniff_kind(&file) == FILE_SOFA;
    input_file_close(&file);
    arena_free(&pool);
    return found || text_ends_with(path, ".sofa");
}

static bool fill(const char *const *paths, size_t count, const pinna_settings *settings,
                 pinna_report *draft, diag *log) {
    (void)count;
    log->file = paths[0];
    return is_sofa(paths[0]) ? describe_sofa(paths[0], draft, log)
                             : describe_audio(paths[0], settings, draft, log);
}

pinna_status pinna_describe(const char *path, const pinna_settings *settings, pinna_report **report,
                            pinna_error *error) {
    return page_make_report(fill, &path, 1, settings, report, error);
}
