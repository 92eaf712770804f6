#include "cli.h"

static int run(const call *given) {
    if (!given->operand_count || given->operand_count % 2)
        return console_fail(
            EXIT_USAGE,
            "compare takes files in pairs, as in \"pinna compare ours.wav theirs.wav\"");
    return results_measure(given, pinna_compare, (size_t)given->operand_count / 2);
}

const command COMPARE_COMMAND = {.name = "compare",
                                 .operands = "A B [A2 B2...]",
                                 .summary = "Show the spectra and interaural cues of B against A",
                                 .example =
                                     "pinna compare ours.wav theirs.wav --report comparison.html",
                                 .own_options = REPORT_OPTIONS,
                                 .run = run};
