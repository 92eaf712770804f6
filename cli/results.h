/* Where a command's report goes. */
#ifndef PINNA_CLI_RESULTS_H
#define PINNA_CLI_RESULTS_H

#include <stdio.h>

#include "cli.h"

/* --csv with no file's name prints the numbers. */
bool results_prints_csv(const call *given);

/* Prints a report as the call asks, and destroys it. */
void results_print(const call *given, pinna_report *report, FILE *stream);

/* Prints the report or the error, and destroys the report. */
exit_status results_conclude(const call *given, pinna_status status, pinna_report *report,
                             const pinna_error *error);

typedef pinna_status (*measurement)(const char *const *paths, size_t count,
                                    const pinna_settings *settings, pinna_report **report,
                                    pinna_error *error);

/* Runs a measurement on the operands, and writes its report wherever the call asks. `count` is
 * passed on to it. */
exit_status results_measure(const call *given, measurement measure, size_t count);

/* The same on operands taken two by two. `misuse` is the message when they are not in pairs. */
exit_status results_measure_pairs(const call *given, measurement measure, const char *misuse);

/* Writes the folder of --plot-data, if that is given. On failure it prints why. */
exit_status results_save_plots(const call *given, const pinna_report *report);

#endif
