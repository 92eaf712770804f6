/* The faults that a track can have by itself, for the findings and for the plot that marks them. */
#ifndef PINNA_TOOLS_CHECK_FINDINGS_TRACK_RULES_H
#define PINNA_TOOLS_CHECK_FINDINGS_TRACK_RULES_H

#include "tools/check/findings/findings.h"

typedef struct track_rule {
    const char *name;  /* as in the JSON */
    const char *title; /* the fault, as a noun */
    severity severity;

    /* Where the track has the fault. The count is 0 if it has not. */
    occurrences (*find)(const track_survey *track);

    /* What follows the track's name in a finding. */
    const char *(*describe)(const finding_list *list, size_t track, const occurrences *found);
} track_rule;

enum { TRACK_RULE_COUNT = 5 };

extern const track_rule TRACK_RULES[TRACK_RULE_COUNT];

#endif
