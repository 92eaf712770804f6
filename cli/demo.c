#include <limits.h>

#include "cli.h"

static int run(const call *given) {
    if (given->operand_count > 1)
        return console_fail(EXIT_USAGE, "demo takes at most one folder");
    const char *folder = given->operand_count ? given->operands[0] : "pinna-demo";
    char master[PATH_MAX + 32], output[PATH_MAX + 32];
    if (!folder_make(folder))
        return EXIT_FAILED;
    snprintf(master, sizeof master, "%s/demo.wav", folder);
    snprintf(output, sizeof output, "%s/demo.binaural.wav", folder);
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = pinna_write_demo(master, &error);
    if (status == PINNA_OK)
        status = render_one(given, master, output, &report, &error);
    if (status != PINNA_OK)
        return console_fail_with(status, &error);
    console_print(given, report, stdout);
    if (!given->options[OPTION_JSON] && !given->options[OPTION_QUIET])
        puts("Listen to it on headphones: a kalimba circles to the left, a shaker to the right, "
             "and\n"
             "chimes pass overhead. demo.wav, beside it, is the ADM master.");
    return EXIT_OK;
}

const command DEMO_COMMAND = {
    .name = "demo",
    .operands = "[FOLDER]",
    .summary = "Make a short moving ADM scene and render it (in pinna-demo)",
    .example = "pinna demo --hrtf sphere",
    .setting_parts = PINNA_SETTING_SOUND | PINNA_SETTING_OUTPUT,
    .own_options = 1U << OPTION_JSON | 1U << OPTION_QUIET | 1U << OPTION_SETTINGS,
    .usual_options = "hrtf headphone-eq room",
    .run = run};
