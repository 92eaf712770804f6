/* When a setting is idle: it was given, and has no effect.
 *
 * Each such condition has a name here and a reason in conditions.c. A setting's row in
 * setting_table.c lists the conditions that make it idle. So the code that finds a condition to
 * hold names no setting, and a new setting needs no code. */
#ifndef PINNA_SETTINGS_CONDITIONS_H
#define PINNA_SETTINGS_CONDITIONS_H

#include "base/diag.h"

typedef enum idle_condition {
    IDLE_NEVER, /* fills the rest of a row's list */

    /* These follow from the scene and the settings, and scene_conditions.c tests them. */
    IDLE_WITHOUT_RING,
    IDLE_WITHOUT_RING_EQ,
    IDLE_WITHOUT_LFE,
    IDLE_WITH_LOUDNESS,
    IDLE_ON_RING,
    IDLE_ON_BINAURAL,
    IDLE_AT_BLEND_0,
    IDLE_MODE_AT_BLEND_0, /* unless the mode is off, which pans at any blend */
    IDLE_BEDS_AT_BLEND_0,
    IDLE_WITH_MODE_OFF,
    IDLE_ON_PANNED_BEDS,
    IDLE_WITHOUT_MODELLED_ROOM,
    IDLE_TRACK_WITHOUT_MODELLED_ROOM,
    IDLE_WITH_NOTHING_TO_ENCODE,
    IDLE_WITH_NOTHING_TO_PLACE,
    IDLE_ON_SOUND_FIELD,
    IDLE_WITH_MEASURED_EARS,
    IDLE_AMBISONIC_IN_MEASURED_ROOM,
    IDLE_WITH_MEASURED_SPEAKERS,
    IDLE_WITHOUT_SPEAKERS,
    IDLE_WITHOUT_ENCODING,
    IDLE_WITHOUT_DECODING, /* nothing is encoded, and the scene has no sound field */
    IDLE_WITHOUT_BED,
    IDLE_WITHOUT_OBJECTS,
    IDLE_AT_BLEND_1,
    IDLE_WITH_NOTHING_PANNED,

    /* Each of these belongs to one job, which tests it. */
    IDLE_WITHOUT_TIMELINE,
    IDLE_WITHOUT_FILE,
    IDLE_WITHOUT_OUTPUT,
    IDLE_ON_FIT,
    IDLE_WITH_NAMED_SETS,
    IDLE_EVALUATING_SETS,
    IDLE_WITHOUT_SET_DIRECTIONS,
    IDLE_EVALUATING_RING,
    IDLE_WITHOUT_PINNA_HEIGHT,
    IDLE_ON_DRY_RECORDING,
    IDLE_WITH_NOTHING_TO_WINDOW,

    IDLE_CONDITION_COUNT
} idle_condition;

/* Call it when the condition holds. It warns of each given setting whose row lists the condition,
 * in the order of the rows. */
void settings_warn_idle(const pinna_settings *settings, idle_condition condition, diag *log);

#endif
