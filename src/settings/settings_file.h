/* The listener's settings file, for a caller that has a use for only some of it. */
#ifndef PINNA_SETTINGS_SETTINGS_FILE_H
#define PINNA_SETTINGS_SETTINGS_FILE_H

#include "base/arena.h"
#include "base/diag.h"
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

/* The rest is for other files of "name = value" lines. */

/* Cuts a trimmed line in place. `*name` is NULL if the line is empty or a comment. */
bool settings_file_split_line(char *line, char **name, char **value, diag *log);

/* Takes the quotes or the comment off a value, in place. */
char *settings_file_tidy_value(char *value);

/* A path starts at the home folder after "~/", and otherwise at the folder of the file at `path`.
 * NULL when memory runs out. */
const char *settings_file_resolve(const char *path, const char *value, arena *pool);

/* Gives a setting the value that the file at `path` has for it. The name must be in the table, and
 * not have been given yet. */
bool settings_file_give(pinna_settings *settings, const char *path, const char *name, char *value,
                        diag *log);

#endif
