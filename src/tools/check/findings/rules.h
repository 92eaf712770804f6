/* The rules of a check. Each adds its findings to the list. docs/checking.md states them. */
#ifndef PINNA_TOOLS_CHECK_FINDINGS_RULES_H
#define PINNA_TOOLS_CHECK_FINDINGS_RULES_H

#include "tools/check/findings/findings.h"

/* Applies every rule. `file_warnings` are those that reading the file has given. */
finding_list findings_make(arena *pool, const master_measures *measures,
                           const delivery_profile *profile, const warning_list *file_warnings);

/* file_rules.c */
void judge_damage(finding_list *self, const warning_list *file_warnings);
void judge_file_warnings(finding_list *self, const warning_list *file_warnings);
void judge_format(finding_list *self);
void judge_modes(finding_list *self);

/* level_rules.c */
void judge_levels(finding_list *self);

/* silence_rules.c; the first sets `is_silent` */
void judge_whole_silence(finding_list *self);
void judge_gaps(finding_list *self);
void judge_silent_tracks(finding_list *self);

/* track_rules.c */
void judge_each_track(finding_list *self);

/* pair_rules.c */
void judge_duplicates(finding_list *self);

/* Whether two tracks are the left and the right of one pair of speakers, or the two ears. */
bool tracks_are_a_pair(const scene *model, size_t a, size_t b);

#endif
