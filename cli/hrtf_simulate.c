/* pinna hrtf simulate: an HRTF from a scan of the head. */
#include <string.h>

#include "commands.h"
#include "console.h"
#include "options.h"
#include "results.h"
#include "settings/dialect.h"

enum { MESH_PATH, OUTPUT_PATH, PATHS };

static void print_note(void *user, const char *message) {
    (void)user;
    console_note("%s", message);
}

static pinna_status simulate(const char *const *paths, size_t count, const pinna_settings *settings,
                             pinna_report **report, pinna_error *error) {
    const char *output = count > OUTPUT_PATH ? paths[OUTPUT_PATH] : NULL;
    return pinna_hrtf_simulate(paths[MESH_PATH], output, settings, report, error);
}

static exit_status run(const call *given) {
    const char *output = options_output_file(given);
    const char *page = given->options[OPTION_REPORT];
    bool only_looks = page && !given->options[OPTION_OUTPUT];
    if (given->operand_count != 1 || !(output || only_looks))
        return console_fail(EXIT_USAGE,
                            "hrtf simulate takes one scan and -o FILE.sofa, as in \"%s\"; with "
                            "--report FILE.html and no -o, it only shows the scan",
                            HRTF_SIMULATE_COMMAND.example);
    if (output && page && strcmp(output, page) == 0)
        return console_fail(EXIT_USAGE, "-o and --report name the same file");

    if (!given->options[OPTION_QUIET])
        settings_set_note_callback(given->settings, print_note);

    /* Among the operands, the HRTF is as safe from the report as the scan is. */
    const char *const paths[PATHS] = {[MESH_PATH] = given->operands[0], [OUTPUT_PATH] = output};
    call whole = *given;
    whole.operands = paths;
    whole.operand_count = output ? PATHS : 1;
    return results_measure(&whole, simulate, whole.operand_count);
}

const command HRTF_SIMULATE_COMMAND = {
    .name = "hrtf simulate",
    .operands = "MESH -o FILE.sofa",
    .summary = "Make a personal HRTF from a 3D scan of the head",
    .example = "pinna hrtf simulate head.ply -o me.sofa",
    .output_help = "the SOFA file; without it, --report shows the scan",
    .job = JOB_HRTF_SIMULATE,
    .run = run,
};
