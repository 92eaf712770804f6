/* A record of the settings that decide a render, from which it can be made again. */
#ifndef PINNA_SETTINGS_RECORD_H
#define PINNA_SETTINGS_RECORD_H

#include "settings/settings.h"

/* Whether the row at this index belongs in the record: a render of this scene could differ without
 * it. A preset is recorded as the settings that it gives. */
bool record_has_setting(const pinna_settings *settings, const scene *model, size_t index);

/* Adds the value of such a row, as pinna_settings_set() takes it. It may be someone else's text. */
void record_write_value(const pinna_settings *settings, size_t index, text *out);

typedef enum record_paths {
    RECORD_WHOLE_PATHS,
    RECORD_FILE_NAMES /* for a file that is sent to others, and must not show its maker's folders */
} record_paths;

/* Adds the whole record as the command's options, each after a space, and quoted for a shell. */
void record_write_options(const pinna_settings *settings, const scene *model, record_paths paths,
                          text *out);

#endif
