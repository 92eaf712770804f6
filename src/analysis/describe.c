#include "analysis/describe.h"

#include "analysis/page.h"
#include "io/sniff.h"

void describe_line(text *out, const char *label, const char *foreign) {
    text_add(out, "%-12s", label);
    text_add_printable(out, foreign, 0);
    text_add(out, "\n");
}

static bool fill(const char *const *paths, size_t count, const pinna_settings *settings,
                 pinna_report *draft, diag *log) {
    (void)count;
    log->file = paths[0];
    return sniff_is_sofa(paths[0]) ? describe_sofa(paths[0], draft, log)
                                   : describe_audio(paths[0], settings, draft, log);
}

pinna_status pinna_describe(const char *path, const pinna_settings *settings, pinna_report **report,
                            pinna_error *error) {
    return page_make_report(fill, &path, 1, settings, report, error);
}
