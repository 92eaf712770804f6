#include <string.h>

#include "batch.h"
#include "commands.h"
#include "console.h"
#include "folder.h"
#include "formats/output/output_rule.h"
#include "options.h"
#include "platform/files.h"
#include "render_one.h"
#include "results.h"

static bool names_folder(const char *path) {
    file_status status;
    file_status_of_path(path, &status);
    return status.type == FILE_TYPE_FOLDER || text_ends_with(path, "/");
}

static bool reads_standard_input(const call *given) {
    for (size_t i = 0; i < given->operand_count; i++)
        if (strcmp(given->operands[i], "-") == 0)
            return true;
    return false;
}

static exit_status render_to_file(const call *given, const char *output) {
    if (given->options[OPTION_SKIP_EXISTING] && file_exists(output)) {
        console_note("%s is there already; skipped", output);
        return EXIT_OK;
    }
    if (strcmp(output, "-") == 0 && file_is_terminal(STANDARD_OUTPUT))
        return console_fail(
            EXIT_USAGE, "-o - writes audio, and standard output is a terminal; pipe it somewhere");

    bool is_piped = output_is_standard(output);
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status =
        render_one(given, given->operands[0], is_piped ? "-" : output, &report, &error);
    if (status != PINNA_OK)
        return console_fail_with(status, &error);

    /* The summary must not land in the audio. */
    results_print(given, report, is_piped ? stderr : stdout);
    return EXIT_OK;
}

/* The output is named after the input. With no folder, it lies beside the input. */
static exit_status render_to_folder(const call *given, const char *folder) {
    if (folder && !folder_make(folder))
        return EXIT_FAILED;

    text output = render_output_name(given->operands[0], folder);
    exit_status status = output.failed ? console_fail(EXIT_FAILED, "out of memory")
                                       : render_to_file(given, output.data);
    text_free(&output);
    return status;
}

static exit_status run(const call *given) {
    if (given->operand_count == 0)
        return console_fail(EXIT_USAGE, "render needs a file, as in \"pinna render master.wav\"");

    const char *output = given->options[OPTION_OUTPUT];
    bool is_batch = given->operand_count > 1;
    bool is_output_named = output && (strcmp(output, "-") == 0 || !names_folder(output));
    if (reads_standard_input(given) && (is_batch || !is_output_named))
        return console_fail(EXIT_USAGE, "standard input has no name to give an output, so it "
                                        "needs -o FILE and no other input");

    const char *idle_reason = options_idle_reason(given, OPTION_SKIP_EXISTING);
    if (idle_reason)
        return console_fail(EXIT_USAGE, "--skip-existing has no effect %s", idle_reason);

    if (is_batch)
        return batch_render(given);
    if (is_output_named)
        return render_to_file(given, output);
    return render_to_folder(given, output);
}

const command RENDER_COMMAND = {
    .name = "render",
    .operands = "INPUT...",
    .summary = "Render a master, a film or any multichannel file to two ears",
    .example = "pinna render master.wav -o master.flac --loudness -18",
    .output_help = "WAV, FLAC, MKV, a folder or - (INPUT.binaural.wav)",
    .usual_options = "output layout hrtf headphone-eq room loudness",
    .job = JOB_RENDER,
    .setting_parts = PINNA_SETTING_SCENE | PINNA_SETTING_SOUND | PINNA_SETTING_OUTPUT,
    .run = run,
};
