#include "commands.h"
#include "results.h"

static exit_status run(const call *given) {
    return results_measure_pairs(
        given, pinna_compare,
        "compare takes files in pairs, as in \"pinna compare ours.wav theirs.wav\"");
}

const command COMPARE_COMMAND = {
    .name = "compare",
    .operands = "A B [A2 B2...]",
    .summary = "Compare two renders, or two HRTFs, by spectrum and cues",
    .example = "pinna compare ours.wav theirs.wav --report comparison.html",
    .job = JOB_COMPARE,
    .run = run,
};
