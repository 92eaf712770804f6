/* The commands that make one listener's HRTF. */
#include "commands.h"
#include "console.h"
#include "options.h"
#include "results.h"

typedef pinna_status (*table_job)(const char *table_path, const char *output_path,
                                  const pinna_settings *settings, pinna_report **report,
                                  pinna_error *error);

static exit_status run_on_table(const call *given, table_job job, const command *self) {
    const char *output = options_output_file(given);
    if (given->operand_count != 1 || !output)
        return console_fail(EXIT_USAGE, "%s takes one table and -o FILE, as in \"%s\"", self->name,
                            self->example);

    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = job(given->operands[0], output, given->settings, &report, &error);
    return results_conclude(given, status, report, &error);
}

static exit_status train(const call *given) {
    return run_on_table(given, pinna_hrtf_train, &HRTF_TRAIN_COMMAND);
}

static exit_status measure(const call *given) {
    return run_on_table(given, pinna_hrtf_measure, &HRTF_MEASURE_COMMAND);
}

static exit_status fit(const call *given) {
    const char *output = options_output_file(given);
    if (!output)
        return console_fail(EXIT_USAGE, "hrtf fit needs -o FILE.sofa");

    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = pinna_hrtf_fit(given->operands, given->operand_count, output,
                                         given->settings, &report, &error);
    return results_conclude(given, status, report, &error);
}

static exit_status sweep(const call *given) {
    const char *output = given->options[OPTION_OUTPUT] ? options_output_file(given) : "sweep.wav";
    if (given->operand_count > 0 || !output)
        return console_fail(EXIT_USAGE,
                            "hrtf sweep writes one file, as in \"pinna hrtf sweep -o sweep.wav\"");

    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = pinna_hrtf_sweep(output, given->settings, &report, &error);
    return results_conclude(given, status, report, &error);
}

const command HRTF_SWEEP_COMMAND = {
    .name = "hrtf sweep",
    .operands = "[-o FILE]",
    .summary = "Write the sweep that is played for \"hrtf measure\"",
    .example = "pinna hrtf sweep -o sweep.wav --length 5",
    .output_help = "a .wav or .flac (sweep.wav)",
    .job = JOB_HRTF_SWEEP,
    .run = sweep,
};

const command HRTF_MEASURE_COMMAND = {
    .name = "hrtf measure",
    .operands = "TAKES.csv -o FILE",
    .summary = "Turn sweeps into an HRTF, a room, headphones or a ring",
    .example = "pinna hrtf measure takes.csv --sweep s.wav --reference r.wav -o me.sofa",
    .output_help = "a .sofa, or a .wav for a ring",
    .job = JOB_HRTF_MEASURE,
    .run = measure,
};

const command HRTF_TRAIN_COMMAND = {
    .name = "hrtf train",
    .operands = "PEOPLE.csv -o MODEL",
    .summary = "Learn a model from people's SOFA files and measurements",
    .example = "pinna hrtf train cipic/measurements.csv -o cipic.model",
    .output_help = "the model",
    .job = JOB_HRTF_TRAIN,
    .run = train,
};

const command HRTF_FIT_COMMAND = {
    .name = "hrtf fit",
    .operands = "[SET.sofa...] -o FILE.sofa",
    .summary = "Make a personal HRTF: from a model, by a morph, or by scaling",
    .example = "pinna hrtf fit --model cipic.model --measurements me.csv -o me.sofa",
    .output_help = "the SOFA file",
    .job = JOB_HRTF_FIT,
    .run = fit,
};
