#include "settings/conditions.h"

#include "settings/setting_table.h"
#include "settings/settings.h"

/* Each ends the sentence "{name} has no effect". It becomes part of a format, so that its marks are
 * spelt, and so it must hold no percent sign. */
static const char *const REASONS[IDLE_CONDITION_COUNT] = {
    [IDLE_WITHOUT_RING] = "without {layout mtb}",
    [IDLE_WITHOUT_RING_EQ] = "with {mtb-eq off}",
    [IDLE_WITHOUT_LFE] = "on a file with no LFE",
    [IDLE_WITH_LOUDNESS] = "with {loudness}",
    [IDLE_ON_RING] = "on an MTB ring",
    [IDLE_ON_BINAURAL] = "on a file that is binaural already",
    [IDLE_AT_BLEND_0] = "with {blend 0}",
    [IDLE_MODE_AT_BLEND_0] = "with {blend 0}",
    [IDLE_BEDS_AT_BLEND_0] = "with {blend 0}",
    [IDLE_WITH_MODE_OFF] = "with {binaural-mode off}",
    [IDLE_ON_PANNED_BEDS] = "when beds are panned and there is nothing else",
    [IDLE_WITHOUT_MODELLED_ROOM] = "between near, mid and far unless a room is modelled",
    [IDLE_TRACK_WITHOUT_MODELLED_ROOM] = "between near, mid and far unless a room is modelled",
    [IDLE_WITH_NOTHING_TO_ENCODE] = "on a file with no objects or speakers",
    [IDLE_WITH_NOTHING_TO_PLACE] = "on a file with no objects or speakers",
    [IDLE_ON_SOUND_FIELD] = "on a sound field, which keeps its own",
    [IDLE_WITH_MEASURED_EARS] = "with a measured {room}, which has its own ears",
    [IDLE_AMBISONIC_IN_MEASURED_ROOM] = "with a measured {room}, which has its own speakers",
    [IDLE_WITH_MEASURED_SPEAKERS] = "with a measured {room}, which has its own speakers",
    [IDLE_WITHOUT_SPEAKERS] = "without {method speakers}",
    [IDLE_WITHOUT_ENCODING] = "without {method ambisonic}",
    [IDLE_WITHOUT_DECODING] = "without {method ambisonic}",
    [IDLE_WITHOUT_BED] = "on a file with no bed",
    [IDLE_WITHOUT_OBJECTS] = "on a file with no objects",
    [IDLE_AT_BLEND_1] = "with {blend 1}",
    [IDLE_WITH_NOTHING_PANNED] = "with {blend 1}",

    [IDLE_WITHOUT_TIMELINE] = "on live inputs",
    [IDLE_WITHOUT_FILE] = "on live inputs",
    [IDLE_WITHOUT_OUTPUT] = "where no file is written",
    [IDLE_ON_FIT] = "on a fit",
    [IDLE_WITH_NAMED_SETS] = "when sets are named",
    [IDLE_EVALUATING_SETS] = "without {layout mtb}",
    [IDLE_WITHOUT_SET_DIRECTIONS] = "on an MTB ring",
    [IDLE_EVALUATING_RING] = "on an MTB ring",
    [IDLE_WITHOUT_PINNA_HEIGHT] = "without {pinna-height} or {measurements}",
    [IDLE_ON_DRY_RECORDING] = "on a recording with {room off}",
    [IDLE_WITH_NOTHING_TO_WINDOW] = "without {reference}, unless the takes are of an HRTF",
};

static bool lists_condition(const setting_row *row, idle_condition condition) {
    for (size_t i = 0; i < MOST_IDLE_CONDITIONS; i++)
        if (row->idle_when[i] == condition)
            return true;
    return false;
}

void settings_warn_idle(const pinna_settings *settings, idle_condition condition, diag *log) {
    char format[WARNING_BYTES];
    text_format(format, sizeof format, "{%%s} has no effect %s", REASONS[condition]);

    for (size_t i = 0; i < setting_row_count(); i++) {
        const setting_row *row = setting_row_at(i);
        if (settings->given[i] && lists_condition(row, condition))
            diag_warn(log, format, row->info.name);
    }
}
