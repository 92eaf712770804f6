#include "cli.h"

static int run(const call *given) {
    if (!given->operand_count || given->operand_count % 2)
        return console_fail(
            EXIT_USAGE,
            "fit takes files in pairs, as in \"pinna fit master.wav their-render.wav\"");
    return results_measure(given, pinna_fit, (size_t)given->operand_count / 2);
}

const command FIT_COMMAND = {
    .name = "fit",
    .operands = "MASTER REFERENCE [MASTER2 REFERENCE2...]",
    .summary = "Find the blend that best explains another renderer's output",
    .example = "pinna fit master.wav their-render.wav --room off --report fit.html",
    .setting_parts = PINNA_SETTING_SCENE | PINNA_SETTING_SOUND | PINNA_SETTING_OUTPUT,
    .own_options = REPORT_OPTIONS,
    .run = run};
