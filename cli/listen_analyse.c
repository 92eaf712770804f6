#include "commands.h"
#include "console.h"
#include "results.h"
#include "tools/listen/answer_file.h"

static exit_status run(const call *given) {
    /* In "--csv *.csv" the option takes the first table, and answers cannot be had again. */
    const char *csv = given->options[OPTION_CSV];
    if (csv && answer_file_exists(csv))
        return console_fail(EXIT_FAILED,
                            "%s: it holds a test's answers, which --csv would replace; to print "
                            "the numbers, put --csv after the tables",
                            csv);

    if (given->operand_count == 0)
        return console_fail(EXIT_USAGE, "listen analyse takes tables of answers, as in \"pinna "
                                        "listen analyse answers.csv\"");
    return results_measure(given, pinna_listen_analyse, given->operand_count);
}

const command LISTEN_ANALYSE_COMMAND = {
    .name = "listen analyse",
    .operands = "ANSWERS.csv...",
    .summary = "Give the statistics of a listening test",
    .example = "pinna listen analyse answers.csv --report results.html",
    .job = JOB_LISTEN_ANALYSE,
    .run = run,
};
