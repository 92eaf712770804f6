#include "live/page/api_parts.h"

enum { FULL_HEIGHT = 1000 };

size_t api_waveform_version(const desk *self) {
    if (!self->survey)
        return 0;

    survey_progress progress = survey_progress_of(self->survey);
    size_t has_ended = progress.stage == SURVEY_READING ? 0 : 1;
    return progress.sketched + progress.exact + has_ended + self->hearing_changes;
}

/* Each column's RMS, in thousandths of the highest. */
static json_t *heights_of(const double powers[SURVEY_COLUMNS], double highest_power) {
    json_t *heights = json_array();

    for (size_t i = 0; i < SURVEY_COLUMNS; i++) {
        double height = highest_power > 0 ? sqrt(fmin(powers[i] / highest_power, 1)) : 0;
        json_array_append_new(heights, json_integer(llround(ceil(FULL_HEIGHT * height))));
    }
    return heights;
}

json_t *api_waveform(const desk *self) {
    static const char *const stages[] = {
        [SURVEY_READING] = "reading", [SURVEY_FINISHED] = "finished", [SURVEY_FAILED] = "failed"};
    if (!self->survey)
        return json_pack("{s:s, s:i, s:[], s:[]}", "stage", "none", "exact", 0, "all", "heard");

    bool heard_tracks[LIMIT_TRACKS];
    for (size_t i = 0; i < self->track_count; i++)
        heard_tracks[i] = desk_track_is_heard(self, i);

    survey_progress progress = survey_progress_of(self->survey);
    double all[SURVEY_COLUMNS];
    double heard[SURVEY_COLUMNS];
    survey_powers(self->survey, heard_tracks, heard);
    survey_powers(self->survey, NULL, all);

    double highest_power = 0;
    for (size_t i = 0; i < SURVEY_COLUMNS; i++)
        highest_power = fmax(highest_power, all[i]);

    const json_member members[] = {
        {"stage", json_string(stages[progress.stage])},
        {"exact", json_integer((json_int_t)progress.exact)},
        {"all", heights_of(all, highest_power)},
        {"heard", heights_of(heard, highest_power)},
    };
    return api_object_of(members, COUNT_OF(members));
}
