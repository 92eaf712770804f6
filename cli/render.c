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

static bool looks_like_a_file(const char *output) {
    return strcmp(output, "-") == 0 || text_ends_with(output, ".wav") ||
           text_ends_with(output, ".flac") || text_ends_with(output, ".rf64") ||
           text_ends_with(output, ".mkv");
}

static void print_entry(const call *given, pinna_report *report, const json_t *figures) {
    (void)figures;
    results_print(given, report, stdout);
}

static exit_status render_many(const call *given) {
    const char *folder = given->options[OPTION_OUTPUT];
    if (folder && looks_like_a_file(folder))
        return console_fail(EXIT_USAGE, "with several inputs, -o names a folder, not \"%s\"",
                            folder);

    const batch_task task = {.done = "rendered",
                             .ending = RENDER_ENDING,
                             .folder = folder,
                             .run = render_one,
                             .print = print_entry,
                             .slip_advice = "; an output needs -o before it"};
    batch_tally tally;
    exit_status status = batch_run(given, &task, &tally);
    if (status != EXIT_OK)
        return status;

    if (given->options[OPTION_JSON])
        batch_print_json(&task, &tally, json_object());
    else if (!given->options[OPTION_QUIET])
        printf("%d rendered, %d skipped, %d failed\n", tally.done, tally.skipped, tally.failed);
    json_decref(tally.files);
    return tally.failed > 0 ? EXIT_FAILED : EXIT_OK;
}

static exit_status run(const call *given) {
    if (given->operand_count == 0)
        return console_fail(EXIT_USAGE, "render needs a file, as in \"pinna render master.wav\"");

    const char *output = given->options[OPTION_OUTPUT];
    bool is_batch = given->operand_count > 1;
    bool is_output_named = output && (strcmp(output, "-") == 0 || !batch_names_folder(output));
    if (batch_reads_standard_input(given) && (is_batch || !is_output_named))
        return console_fail(EXIT_USAGE, "standard input has no name to give an output, so it "
                                        "needs -o FILE and no other input");

    const char *idle_reason = options_idle_reason(given, OPTION_SKIP_EXISTING);
    if (idle_reason)
        return console_fail(EXIT_USAGE, "--skip-existing has no effect %s", idle_reason);

    if (is_batch)
        return render_many(given);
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
