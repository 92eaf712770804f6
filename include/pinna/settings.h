/* Named settings, spelt as the command's options are, without the dashes.
 *
 * Calls copy what they need, so settings may be changed or destroyed afterwards. Wherever a call
 * takes settings, NULL means the defaults. */
#ifndef PINNA_SETTINGS_H
#define PINNA_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>

#include "pinna/status.h"

typedef struct pinna_settings pinna_settings;

/* The parts of the library that a setting acts on. */
enum {
    PINNA_SETTING_SCENE = 1,
    PINNA_SETTING_SOUND = 2,
    PINNA_SETTING_OUTPUT = 4,
    PINNA_SETTING_TOOL = 8 /* only the calls that name it */
};

/* Owned by the library. Fields may be added at the end. */
typedef struct pinna_setting_info {
    const char *name;
    const char *values; /* "auto|none" or "FILE"; NULL for a switch, which takes "on" or "off" */
    const char *help;
    int part;
} pinna_setting_info;

/* `message` is one line of printable UTF-8, valid during the call. */
typedef void (*pinna_warning_fn)(void *user, const char *message);

/* Seconds of audio, or steps in a job that has none; `total_s` is negative while unknown. Return
 * false to cancel. */
typedef bool (*pinna_progress_fn)(void *user, double done_s, double total_s);

/* The caller destroys them. NULL when memory runs out. */
PINNA_API pinna_settings *pinna_settings_create(void);
PINNA_API void pinna_settings_destroy(pinna_settings *settings);

/* Numbers use a decimal point in every locale. A refused value changes nothing. */
PINNA_API pinna_status pinna_settings_set(pinna_settings *settings, const char *name,
                                          const char *value, pinna_error *error);

/* Reads a listener's settings file: lines of "name = value", for any setting of the sound. Values
 * from pinna_settings_set() win, whether set before or after. A refused file changes nothing. The
 * library looks for no such file by itself. */
PINNA_API pinna_status pinna_settings_load(pinna_settings *settings, const char *path,
                                           pinna_error *error);

/* Either callback may be NULL. Both run on the thread that called the library, and never inside
 * pinna_engine_process(). */
PINNA_API void pinna_settings_set_callbacks(pinna_settings *settings, pinna_warning_fn on_warning,
                                            pinna_progress_fn on_progress, void *user);

/* Lists the settings; NULL past the last. */
PINNA_API const pinna_setting_info *pinna_setting_at(size_t index);

#endif
