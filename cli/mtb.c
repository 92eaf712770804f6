#include <string.h>

#include "cli.h"

static bool names_file(const char *output) {
    return output && strcmp(output, "-") != 0;
}

static int simulate(const call *given) {
    const char *output = given->options[OPTION_OUTPUT];
    if (given->operand_count != 1 || !names_file(output))
        return console_fail(EXIT_USAGE, "mtb simulate takes one input and -o FILE, as in \"%s\"",
                            MTB_SIMULATE_COMMAND.example);
    pinna_scene *scene = NULL;
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = pinna_scene_open(given->operands[0], given->settings, &scene, &error);
    if (status == PINNA_OK)
        status = pinna_mtb_simulate(scene, output, given->settings, &report, &error);
    pinna_scene_close(scene);
    return console_conclude(given, status, report, &error);
}

static int auralise(const call *given) {
    const char *output = given->options[OPTION_OUTPUT];
    if (!given->operand_count || given->operand_count % 2 || !names_file(output))
        return console_fail(EXIT_USAGE,
                            "mtb auralise takes files in pairs and -o FILE, as in \"%s\"",
                            MTB_AURALISE_COMMAND.example);
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status =
        pinna_mtb_auralise((const char *const *)given->operands, (size_t)given->operand_count / 2,
                           output, given->settings, &report, &error);
    return console_conclude(given, status, report, &error);
}

const command MTB_SIMULATE_COMMAND = {
    .name = "mtb simulate",
    .operands = "INPUT -o RING.wav",
    .summary = "Record any scene with a simulated ring of microphones",
    .example = "pinna mtb simulate master.wav --microphones 16 -o ring.wav",
    .output_help = "one channel for each microphone",
    .usual_options = "output json microphones mtb-radius room",
    .setting_parts = PINNA_SETTING_SCENE,
    .more_settings = "microphones mtb-radius mtb-first mtb-direction room binaural-mode "
                     "distance-model lfe-gain gain threads format start duration tail",
    .own_options = 1U << OPTION_JSON | 1U << OPTION_QUIET,
    .run = simulate};

const command MTB_AURALISE_COMMAND = {
    .name = "mtb auralise",
    .operands = "DRY RESPONSE [DRY RESPONSE]... -o RING.wav",
    .summary = "Convolve dry sound with a ring's measured response",
    .example = "pinna mtb auralise speech.wav hall.wav -o ring.wav",
    .output_help = "one channel for each microphone",
    .more_settings = "gain format",
    .own_options = 1U << OPTION_JSON | 1U << OPTION_QUIET,
    .run = auralise};
