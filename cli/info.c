#include "cli.h"

static int run(const call *given) {
    if (given->operand_count != 1)
        return console_fail(EXIT_USAGE, "info takes one file, as in \"pinna info master.wav\"");
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = pinna_describe(given->operands[0], given->settings, &report, &error);
    return console_conclude(given, status, report, &error);
}

const command INFO_COMMAND = {.name = "info",
                              .operands = "FILE",
                              .summary =
                                  "Show what an audio or SOFA file holds, and what is odd about it",
                              .example = "pinna info master.wav --json",
                              .setting_parts = PINNA_SETTING_SCENE,
                              .own_options = 1U << OPTION_JSON,
                              .run = run};
