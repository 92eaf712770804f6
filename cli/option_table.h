/* The options that only the command has. The library's settings are options too, and their rows
 * have the same shape: see settings/setting_table.h. */
#ifndef PINNA_CLI_OPTION_TABLE_H
#define PINNA_CLI_OPTION_TABLE_H

#include "settings/setting_table.h"

/* In the order of the help. */
typedef enum option_id {
    OPTION_OUTPUT,
    OPTION_JSON,
    OPTION_CSV,
    OPTION_REPORT,
    OPTION_PLOT_DATA,
    OPTION_SKIP_EXISTING,
    OPTION_QUIET,
    OPTION_AUDIO,
    OPTION_DEVICE,
    OPTION_LIST_DEVICES,
    OPTION_INPUTS,
    OPTION_LOOP,
    OPTION_PAUSED,
    OPTION_OSC,
    OPTION_OPENTRACK,
    OPTION_TRACKER,
    OPTION_INVERT,
    OPTION_RECORD_HEAD,
    OPTION_UI,
    OPTION_ALSO,
    OPTION_BIND,
    OPTION_SETTINGS,
    OPTION_SETS,
    OPTION_ANSWERS,
    OPTION_CHECK,
    OPTION_REHEARSE,
    OPTION_COUNT
} option_id;

/* When an option that was given has no effect. */
typedef struct option_condition {
    bool (*holds)(const char *const values[OPTION_COUNT]);
    const char *reason; /* ends the sentence "--name has no effect" */
} option_condition;

typedef struct option_row {
    pinna_setting_info info; /* name, values and help; it has no part */
    help_group group;
    unsigned jobs;                     /* job_flag of the commands that take it */
    const option_condition *idle_when; /* NULL if it always has an effect */

    /* A switch that has this also takes a file's name, if one follows and ends so. */
    const char *optional_file_ending;
} option_row;

extern const option_row OPTION_ROWS[OPTION_COUNT];

#endif
