#include "commands.h"
#include "console.h"
#include "results.h"

static pinna_status describe_first(const char *const *paths, size_t count,
                                   const pinna_settings *settings, pinna_report **report,
                                   pinna_error *error) {
    (void)count;
    return pinna_describe(paths[0], settings, report, error);
}

static exit_status run(const call *given) {
    if (given->operand_count != 1)
        return console_fail(EXIT_USAGE, "info takes one file, as in \"pinna info master.wav\"");
    return results_measure(given, describe_first, 1);
}

const command INFO_COMMAND = {
    .name = "info",
    .operands = "FILE",
    .summary = "Show what an audio, SOFA or EQ file holds, and what is odd",
    .example = "pinna info master.wav --json",
    .job = JOB_INFO,
    .setting_parts = PINNA_SETTING_SCENE,
    .run = run,
};
