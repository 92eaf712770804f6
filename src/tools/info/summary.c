#include "tools/info/summary.h"

#include <string.h>

void summary_give_verdict(pinna_report *draft, const diag *log, const char *name, report_tone mood,
                          const char *what) {
    page_begin(draft, "What the file holds");
    page_subject(draft, name);

    /* A bad verdict is itself the warning that matters. */
    size_t count = log->warnings->count;
    if (count == 0 || mood == TONE_BAD)
        page_verdict(draft, PAGE_BOTH, mood, "%s.", what);
    else
        page_verdict(draft, PAGE_BOTH, TONE_CAUTION, "%s; %zu warning%s.", what, count,
                     plural_of(count));
}

void summary_begin_facts(pinna_report *draft, const diag *log, const char *name) {
    page_warnings(draft, log->warnings);
    page_fact(draft, PAGE_TERMINAL, "File", "%s", name);
}

diag summary_trial(const diag *log, pinna_error *why) {
    diag trial = *log;
    trial.error = why;
    return trial;
}

const char *summary_cause(const pinna_error *why, const char *path) {
    size_t length = strlen(path);
    bool has_name =
        strncmp(why->message, path, length) == 0 && strncmp(why->message + length, ": ", 2) == 0;
    return has_name ? why->message + length + 2 : why->message;
}
