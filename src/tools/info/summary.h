/* What the description of any file opens with. */
#ifndef PINNA_TOOLS_INFO_SUMMARY_H
#define PINNA_TOOLS_INFO_SUMMARY_H

#include "report/page.h"

/* Begins the page, and gives its verdict: what the file is, with no full stop. All warnings must
 * have been given, since they are counted in it. */
void summary_give_verdict(pinna_report *draft, const diag *log, const char *name, report_tone mood,
                          const char *what);

/* Follows the headlines: the warnings on the page, and the file's name in the terminal. */
void summary_begin_facts(pinna_report *draft, const diag *log, const char *name);

/* A log that passes warnings on and keeps a failure to itself, since a file that cannot be used
 * can still be described. */
diag summary_trial(const diag *log, pinna_error *why);

/* A message without the name of the file, if it starts with that. */
const char *summary_cause(const pinna_error *why, const char *path);

static inline const char *plural_of(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
