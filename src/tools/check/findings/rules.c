#include "tools/check/findings/rules.h"

finding_list findings_make(arena *pool, const master_measures *measures,
                           const delivery_profile *profile, const warning_list *file_warnings) {
    finding_list self = {.pool = pool, .measures = measures, .profile = profile};
    judge_damage(&self, file_warnings);
    judge_whole_silence(&self);
    if (!self.is_silent)
        judge_levels(&self);
    judge_format(&self);

    judge_each_track(&self);
    if (!self.is_silent) {
        judge_gaps(&self);
        judge_silent_tracks(&self);
    }
    judge_duplicates(&self);
    judge_modes(&self);
    judge_file_warnings(&self, file_warnings);
    return self;
}
