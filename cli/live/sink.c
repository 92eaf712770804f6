#include "../commands.h"
#include "../console.h"
#include "../results.h"
#include "live/live.h"
#include "playing.h"

static exit_status run(const call *given) {
    if (given->operand_count > 0)
        return console_fail(
            EXIT_USAGE,
            "sink takes no file; start it, and choose \"Pinna\" as your player's device");

    pinna_report *report = NULL;
    pinna_error error;
    if (given->options[OPTION_LIST_DEVICES]) {
        pinna_status listed = live_list_sink_outputs(&report, &error);
        return results_conclude(given, listed, report, &error);
    }

    pinna_status status = live_choose_sink_layout(given->settings, &error);
    if (status == PINNA_OK)
        status = playing_run_sink(given, &report, &error);
    return results_conclude(given, status, report, &error);
}

const command SINK_COMMAND = {
    .name = "sink",
    .operands = "",
    .summary = "A surround device in PipeWire (7.1), for any player or game",
    .example = "pinna sink --layout 5.1 --device Headphones",
    .usual_options = "layout device list-devices osc ui hrtf headphone-eq",
    .job = JOB_SINK,
    .setting_parts = PINNA_SETTING_SOUND,
    .run = run,
};
