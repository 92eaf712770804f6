/* The listener's settings file, for a caller that has a use for only some of it. */
#ifndef PINNA_SETTINGS_SETTINGS_FILE_H
#define PINNA_SETTINGS_SETTINGS_FILE_H

#include "pinna/settings.h"
#include "platform/files.h"

/* The listener's usual file, by the XDG Base Directory Specification. False if there is none. */
bool settings_file_find(char path[FILE_PATH_BYTES]);

typedef struct settings_filter {
    const bool *skips; /* for each row of the table; NULL skips none */
    bool skips_measured_room;
} settings_filter;

/* As pinna_settings_load(), without the lines that the filter skips. */
pinna_status settings_file_load(pinna_settings *settings, const char *path,
                                const settings_filter *filter, pinna_error *error);

#endif
