/* The shape of a row in the table of settings. The command reads the rows too, and cli/options.h
 * gives its own options the same shape. */
#ifndef PINNA_SETTINGS_SETTING_TABLE_H
#define PINNA_SETTINGS_SETTING_TABLE_H

#include "settings/conditions.h"

/* The headings of the help, in their order. */
typedef enum help_group {
    GROUP_GENERAL,
    GROUP_INPUT,
    GROUP_SOUND,
    GROUP_MTB,
    GROUP_OUTPUT,
    GROUP_COUNT
} help_group;

/* What Pinna can be asked to do. Each job is one command. */
typedef enum job_flag {
    JOB_RENDER = 1 << 0,
    JOB_PLAY = 1 << 1,
    JOB_INFO = 1 << 2,
    JOB_DEMO = 1 << 3,
    JOB_COMPARE = 1 << 4,
    JOB_FIT = 1 << 5,
    JOB_PROBE_MAKE = 1 << 6,
    JOB_PROBE_ANALYSE = 1 << 7,
    JOB_HRTF_SWEEP = 1 << 8,
    JOB_HRTF_MEASURE = 1 << 9,
    JOB_HRTF_TRAIN = 1 << 10,
    JOB_HRTF_FIT = 1 << 11,
    JOB_HRTF_PICK = 1 << 12,
    JOB_HRTF_EVALUATE = 1 << 13,
    JOB_MTB_SIMULATE = 1 << 14,
    JOB_MTB_AURALISE = 1 << 15,
    JOB_EXPORT = 1 << 16,
    JOB_SINK = 1 << 17,
    JOB_CHECK = 1 << 18,
    JOB_LISTEN_RUN = 1 << 19,
    JOB_LISTEN_ANALYSE = 1 << 20,
    JOB_HRTF_SIMULATE = 1 << 21,
    EVERY_JOB = (1 << 22) - 1
} job_flag;

enum { MOST_IDLE_CONDITIONS = 12 };

typedef struct setting_row setting_row;

/* Stores the value in `member`, or fails and leaves that alone. */
typedef bool (*setting_parser)(const setting_row *row, const char *value, void *member, diag *log);

struct setting_row {
    pinna_setting_info info; /* name, values, help and part */
    help_group group;
    unsigned jobs; /* job_flag of those that take it without taking all of its part */
    idle_condition idle_when[MOST_IDLE_CONDITIONS];

    setting_parser parse;
    size_t offset; /* of its member of pinna_settings */
    double lowest; /* of a number */
    double highest;
};

size_t setting_row_count(void);

/* The index must be below the count. */
const setting_row *setting_row_at(size_t index);

#endif
