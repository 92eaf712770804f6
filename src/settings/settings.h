/* The settings as the library reads them. setting_table.c has the table that names them. */
#ifndef PINNA_SETTINGS_SETTINGS_H
#define PINNA_SETTINGS_SETTINGS_H

#include <stdint.h>

#include "base/diag.h"
#include "engine/sound.h"
#include "formats/output/audio_output.h"
#include "hrtf/ring.h"
#include "pinna/scene.h"
#include "pinna/settings.h"
#include "scene/scene.h"
#include "scene/shoebox.h"
#include "scene/track_set.h"

/* Each follows the order of its values in the table. */
typedef enum hrtf_eq_choice { HRTF_EQ_AUTO, HRTF_EQ_NONE } hrtf_eq_choice;
typedef enum limiter_choice { LIMITER_AUTO, LIMITER_ON, LIMITER_OFF } limiter_choice;
typedef enum blend_law_choice { BLEND_LAW_MIX, BLEND_LAW_SPECTRAL } blend_law_choice;
typedef enum beds_choice { BEDS_BINAURAL, BEDS_PANNED } beds_choice;
typedef enum distance_choice { DISTANCE_NONE, DISTANCE_INVERSE, DISTANCE_PHYSICAL } distance_choice;
typedef enum preset_choice { PRESET_REFERENCE, PRESET_BLEND15 } preset_choice;
typedef enum mtb_eq_choice { MTB_EQ_AUTO, MTB_EQ_OFF, MTB_EQ_FRONT } mtb_eq_choice;
typedef enum profile_choice { PROFILE_MUSIC, PROFILE_BROADCAST, PROFILE_NONE } profile_choice;
typedef enum fit_by_choice { FIT_BY_REGRESSION, FIT_BY_NEAREST } fit_by_choice;
typedef enum measure_as_choice {
    MEASURE_AS_HRTF,
    MEASURE_AS_ROOM,
    MEASURE_AS_HEADPHONES,
    MEASURE_AS_RING
} measure_as_choice;
typedef enum directions_choice {
    DIRECTIONS_ALL,
    DIRECTIONS_UPPER,
    DIRECTIONS_HORIZONTAL
} directions_choice;

enum { SETTING_TEXT_BYTES = 4096, SETTING_WORD_BYTES = 32, MOST_SETTINGS = 96 };

typedef struct room_setting {
    room_kind kind;
    shoebox box;
    char path[SETTING_TEXT_BYTES]; /* the value as it was given; a path if the room is measured */
} room_setting;

typedef struct track_modes {
    uint8_t of_track[LIMIT_TRACKS]; /* pinna_binaural_mode; unset leaves a track as it is */
} track_modes;

/* load/excerpt.c says which a time with colons is. */
typedef enum start_form { START_AS_SECONDS, START_AS_CLOCK, START_AS_TIMECODE } start_form;

typedef struct start_setting {
    start_form form;
    timecode_label label;
    char written[2 * TIMECODE_BYTES];
} start_setting;

/* Plain data, so that it can be copied. An empty text and a NaN mean "not given". One parser stores
 * every choice, so each is an int, and its comment names the enum. Every number is a double. */
struct pinna_settings {
    /* How the input is read. */
    char layout[SETTING_TEXT_BYTES];
    char programme[SETTING_TEXT_BYTES];
    char track[SETTING_TEXT_BYTES];
    double position[3]; /* azimuth and elevation in degrees, and distance */

    /* The listener and the room. */
    char hrtf[SETTING_TEXT_BYTES];
    int hrtf_eq;           /* hrtf_eq_choice */
    double head_radius_cm; /* 0 keeps the set's */
    char headphone_eq[SETTING_TEXT_BYTES];
    char headphone_target[SETTING_TEXT_BYTES]; /* empty for "auto"; "flat", or a path */
    room_setting room;

    /* The spatialiser. */
    int method; /* render_method */
    char speakers[SETTING_TEXT_BYTES];
    int compensation; /* comb_compensation */
    double order;
    int decoder; /* decoder_kind */

    /* The routes to the ears. */
    int preset; /* preset_choice */
    double blend;
    int blend_law;      /* blend_law_choice */
    int panner;         /* panner_law */
    int beds;           /* beds_choice */
    int distance_model; /* distance_choice */
    int binaural_mode;  /* pinna_binaural_mode; unset follows the file */

    /* Single tracks. */
    track_set solo;
    track_set mute;
    track_modes track_modes;

    /* The head's pose, and the file of its recording. */
    double yaw_deg;
    double pitch_deg;
    double roll_deg;
    char head[SETTING_TEXT_BYTES];

    /* A ring of microphones. */
    int mtb_method; /* mtb_method */
    int mtb_eq;     /* mtb_eq_choice */
    char mtb_responses[SETTING_TEXT_BYTES];
    char mtb_trim[SETTING_TEXT_BYTES];
    double mtb_radius_cm;
    double mtb_first_deg;
    int mtb_clockwise; /* 0 or 1 */
    double microphones;

    /* Levels. */
    double lfe_gain_db;
    double gain_db;

    /* Processing. */
    double block_frames; /* 0 lets the library choose */
    double threads;      /* likewise */
    char simd[SETTING_TEXT_BYTES];

    /* The output. */
    int format;  /* sample_format */
    int limiter; /* limiter_choice */
    double loudness_lufs;
    start_setting start;
    double duration_s;
    int tail; /* 0 or 1 */

    /* Checking a master. */
    int profile; /* profile_choice */

    /* Evaluating and fitting an HRTF. */
    int directions; /* directions_choice */
    char model[SETTING_TEXT_BYTES];
    char measurements[SETTING_TEXT_BYTES];
    int fit_by; /* fit_by_choice */
    char weights[SETTING_TEXT_BYTES];
    double pinna_height_cm;
    double set_pinna_height_cm;

    /* Measuring an HRTF. */
    double rate_hz;
    double sweep_s;
    char sweep[SETTING_TEXT_BYTES];
    char reference[SETTING_TEXT_BYTES];
    double window_ms;
    int measure_as; /* measure_as_choice */

    /* Simulating an HRTF. Each point is three numbers with commas between. */
    double cell_mm;
    char left_ear[SETTING_TEXT_BYTES];
    char right_ear[SETTING_TEXT_BYTES];
    char nose[SETTING_TEXT_BYTES];

    /* Where the values came from. */
    char file_path[SETTING_TEXT_BYTES];   /* the listener's file, if one was read */
    char loaded_from[SETTING_TEXT_BYTES]; /* the same, if it supplied anything */
    bool given[MOST_SETTINGS];            /* for each row of the table */
    bool saved[MOST_SETTINGS];            /* likewise: its value is the listener's file's */
    const char *saved_room_yields_to;     /* the given setting that ruled that room out, or NULL */

    /* Where messages and progress go. */
    pinna_warning_fn on_warning;
    pinna_warning_fn on_note; /* see dialect.h */
    pinna_progress_fn on_progress;
    void *user;
    const dialect *dialect; /* NULL for the library's own */
};

/* `settings`, or the defaults if it is NULL. */
const pinna_settings *settings_or_defaults(const pinna_settings *settings);

/* The index of the row with that name, or the count of rows if there is none. */
size_t settings_find_row(const char *name);

/* A value is given by the caller, or saved in the listener's file. Either way it is stated. */
bool settings_was_given(const pinna_settings *settings, const char *name);
bool settings_was_saved(const pinna_settings *settings, const char *name);
bool settings_was_stated(const pinna_settings *settings, const char *name);

/* Whether the caller has given it, itself or through a preset. */
bool settings_is_decided(const pinna_settings *settings, const char *name);

/* After any change: fills in the preset, and drops what is saved if a given setting rules it out.
 */
void settings_settle(pinna_settings *settings, diag *log);

/* Sets it unless it was given, and does not count as giving it. The name must be in the table. */
bool settings_set_default(pinna_settings *settings, const char *name, const char *value, diag *log);

/* The value of a setting that takes one of several words. The name must be in the table. */
const char *settings_choice(const pinna_settings *settings, const char *name,
                            char out[SETTING_WORD_BYTES]);

/* The files that the settings name, and the one that they were read from. NULL names none. */
named_files settings_files(const pinna_settings *settings);

/* The ring that the settings describe. Where they are silent, the shape that a file has `stated`
 * counts; one with no radius was not stated. */
microphone_ring settings_ring(const pinna_settings *settings, size_t count, ring_shape stated);

/* Reports progress. Fails if the caller cancels. */
bool settings_go_on(const pinna_settings *settings, double done, double total, diag *log);

/* A diag that warns through these settings, and speaks their dialect. */
diag settings_diag(const pinna_settings *settings, const char *file, warning_list *warnings,
                   pinna_error *error);

#endif
