#include "../commands.h"
#include "../console.h"
#include "../results.h"
#include "live/live.h"
#include "playing.h"

static exit_status run(const call *given) {
    pinna_report *report = NULL;
    pinna_error error;
    if (given->options[OPTION_LIST_DEVICES]) {
        pinna_status listed = live_list_devices(&report, &error);
        return results_conclude(given, listed, report, &error);
    }

    size_t wanted_operands = given->options[OPTION_INPUTS] ? 0 : 1;
    if (given->operand_count != wanted_operands)
        return console_fail(
            EXIT_USAGE, "play takes one file, as in \"pinna play master.wav\", or else --inputs");

    pinna_scene *scene = NULL;
    pinna_status status = PINNA_OK;
    if (given->operand_count == 1)
        status = pinna_scene_open(given->operands[0], given->settings, &scene, &error);
    if (status == PINNA_OK)
        status = playing_run(given, scene, &report, &error);
    pinna_scene_close(scene);
    return results_conclude(given, status, report, &error);
}

const command PLAY_COMMAND = {
    .name = "play",
    .operands = "INPUT",
    .summary = "The same, live, with head tracking",
    .example = "pinna play master.wav --osc 9000 --ui 8080",
    .usual_options = "output device osc ui hrtf headphone-eq",
    .job = JOB_PLAY,
    .setting_parts = PINNA_SETTING_SCENE | PINNA_SETTING_SOUND,
    .run = run,
};
