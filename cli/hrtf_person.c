/* The subcommands that make one listener's HRTF. */
#include <string.h>

#include "cli.h"

typedef pinna_status (*table_job)(const char *table_path, const char *output_path,
                                  const pinna_settings *settings, pinna_report **report,
                                  pinna_error *error);

static bool has_output_file(const call *given) {
    return given->options[OPTION_OUTPUT] && strcmp(given->options[OPTION_OUTPUT], "-") != 0;
}

static int run_on_table(const call *given, table_job job, const command *self) {
    if (given->operand_count != 1 || !has_output_file(given))
        return console_fail(EXIT_USAGE, "%s takes one table and -o FILE, as in \"%s\"", self->name,
                            self->example);
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status =
        job(given->operands[0], given->options[OPTION_OUTPUT], given->settings, &report, &error);
    return console_conclude(given, status, report, &error);
}

static int train(const call *given) {
    return run_on_table(given, pinna_hrtf_train, &HRTF_TRAIN_COMMAND);
}

static int measure(const call *given) {
    return run_on_table(given, pinna_hrtf_measure, &HRTF_MEASURE_COMMAND);
}

static int fit(const call *given) {
    if (!has_output_file(given))
        return console_fail(EXIT_USAGE, "hrtf fit needs -o FILE.sofa");
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status =
        pinna_hrtf_fit((const char *const *)given->operands, (size_t)given->operand_count,
                       given->options[OPTION_OUTPUT], given->settings, &report, &error);
    return console_conclude(given, status, report, &error);
}

static int sweep(const call *given) {
    if (given->operand_count || (given->options[OPTION_OUTPUT] && !has_output_file(given)))
        return console_fail(EXIT_USAGE,
                            "hrtf sweep writes one file, as in \"pinna hrtf sweep -o sweep.wav\"");
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status =
        pinna_hrtf_sweep(has_output_file(given) ? given->options[OPTION_OUTPUT] : "sweep.wav",
                         given->settings, &report, &error);
    return console_conclude(given, status, report, &error);
}

const command HRTF_SWEEP_COMMAND = {.name = "hrtf sweep",
                                    .operands = "[-o FILE]",
                                    .summary = "Write the sweep that an HRTF is measured with",
                                    .example = "pinna hrtf sweep -o sweep.wav --length 5",
                                    .output_help = "a .wav or .flac (sweep.wav)",
                                    .more_settings = "rate length format",
                                    .own_options = 1U << OPTION_JSON,
                                    .run = sweep};

const command HRTF_MEASURE_COMMAND = {
    .name = "hrtf measure",
    .operands = "TAKES.csv -o FILE.sofa",
    .summary = "Turn recordings of the sweep into an HRTF",
    .example = "pinna hrtf measure takes.csv --sweep s.wav --reference r.wav -o me.sofa",
    .output_help = "the SOFA file",
    .more_settings = "sweep reference window",
    .own_options = 1U << OPTION_JSON,
    .run = measure};

const command HRTF_TRAIN_COMMAND = {
    .name = "hrtf train",
    .operands = "PEOPLE.csv -o MODEL",
    .summary = "Learn a model from people's SOFA files and measurements",
    .example = "pinna hrtf train cipic/measurements.csv -o cipic.model",
    .output_help = "the model",
    .more_settings = "hrtf",
    .own_options = 1U << OPTION_JSON,
    .run = train};

const command HRTF_FIT_COMMAND = {
    .name = "hrtf fit",
    .operands = "[SET.sofa...] -o FILE.sofa",
    .summary = "Make a personal HRTF: from a model, by a morph, or by scaling",
    .example = "pinna hrtf fit --model cipic.model --measurements me.csv -o me.sofa",
    .output_help = "the SOFA file",
    .more_settings = "hrtf head-radius model measurements by weights pinna-height set-pinna-height",
    .own_options = 1U << OPTION_JSON,
    .run = fit};
