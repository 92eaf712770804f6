/* A command, and a call of one. */
#ifndef PINNA_CLI_CLI_H
#define PINNA_CLI_CLI_H

#include "option_table.h"
#include "pinna/pinna.h"

typedef enum exit_status {
    EXIT_OK = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,
    EXIT_REJECTED = 3 /* a master has been measured, and is not fit to deliver */
} exit_status;

enum { MOST_REPEATS = 16 };

/* What the user gave after the command's name. */
typedef struct call {
    pinna_settings *settings;
    const char *options[OPTION_COUNT]; /* NULL if not given; "" for a switch that is */
    const char *also[MOST_REPEATS];    /* the one option that adds up when it is repeated */
    size_t also_count;
    const char *const *operands;
    size_t operand_count;
} call;

typedef struct command {
    /* For the help. */
    const char *name;
    const char *operands;
    const char *summary;
    const char *example;
    const char *output_help;   /* what -o names */
    const char *usual_options; /* the short help explains these names only; NULL is all */

    /* It takes each option whose row names its job, and each setting of these parts. */
    job_flag job;
    int setting_parts; /* PINNA_SETTING_... */

    exit_status (*run)(const call *given);
} command;

#endif
