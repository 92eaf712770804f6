#include "commands.h"
#include "console.h"
#include "options.h"
#include "results.h"

static exit_status run(const call *given) {
    const char *output = options_output_file(given);
    if (given->operand_count > 0 || !output)
        return console_fail(EXIT_USAGE, "export takes -o FILE and no input, as in \"%s\"",
                            EXPORT_COMMAND.example);

    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = pinna_export(output, given->settings, &report, &error);
    return results_conclude(given, status, report, &error);
}

const command EXPORT_COMMAND = {
    .name = "export",
    .operands = "-o FILE.wav|FILE.sofa",
    .summary = "Write the ears, room and headphone EQ for another convolver",
    .example = "pinna export -o room.wav --room 6x5x3@0.4 --rate 44100",
    .output_help = "a .wav of HeSuVi's 14 channels (f32), or a .sofa",
    .usual_options = "output hrtf headphone-eq room gain rate",
    .job = JOB_EXPORT,
    .setting_parts = PINNA_SETTING_SOUND,
    .run = run,
};
