/* The two halves of pinna_describe(). */
#ifndef PINNA_ANALYSIS_DESCRIBE_H
#define PINNA_ANALYSIS_DESCRIBE_H

#include "base/report.h"
#include "io/settings.h"

bool describe_audio(const char *path, const pinna_settings *settings, pinna_report *draft,
                    diag *log);
bool describe_sofa(const char *path, pinna_report *draft, diag *log);

/* A line of the summary: a label, and someone else's text. */
void describe_line(text *out, const char *label, const char *foreign);

#endif
