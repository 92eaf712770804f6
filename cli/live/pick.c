#include <unistd.h>

#include "terminal.h"

static const char TASK[] =
    "A noise goes once round your head, then from the front over the top to the back.\n"
    "Choose the set with which it stays outside your head and goes where it should.\n"
    "a, b or space: listen   Enter: keep the one that is playing   q: give up\n";

static pinna_status attend(live_pick *pick, pinna_error *error) {
    size_t number = 0, count = 0;
    int side = 0;
    bool too_soon = false;
    pinna_status status = PINNA_OK;
    fputs(TASK, stderr);
    while (status == PINNA_OK && !signals_caught() && live_pick_progress(pick, &number, &count)) {
        live_status now;
        char line[96];
        live_read_status(live_pick_session(pick), &now);
        snprintf(line, sizeof line, "Comparison %zu of %zu: %s %c%s", number, count,
                 now.switching ? "changing to" : "playing", 'A' + side,
                 too_soon ? "; hear both first" : "");
        console_show_status(line);
        /* A key counts only once the last one has been heard. */
        status = live_poll(live_pick_session(pick), 0.02, now.switching ? -1 : STDIN_FILENO, error);
        int key = now.switching ? KEY_NONE : terminal_key();
        if (key == 'q' || key == KEY_END)
            break;
        if (key == 'a' || key == 'b' || key == ' ') {
            live_pick_listen(pick, side = key == ' ' ? !side : key - 'a');
            too_soon = false;
        } else if (key == '\n') {
            too_soon = !live_pick_choose(pick);
            side = too_soon ? side : 0;
        }
    }
    return status;
}

static int run(const call *given) {
    if (given->operand_count != 1)
        return console_fail(EXIT_USAGE, "hrtf pick takes one folder of SOFA files");
    live_options options = live_options_of(given);
    live_pick *pick = NULL;
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = live_pick_open(given->operands[0], given->options[OPTION_SETS],
                                         given->settings, &options, &pick, &error);
    if (status == PINNA_OK) {
        console_clear_progress();
        terminal_begin();
        status = attend(pick, &error);
        terminal_end();
        pinna_status closed = live_pick_close(pick, &report, status == PINNA_OK ? &error : NULL);
        status = status == PINNA_OK ? closed : status;
    }
    return console_conclude(given, status, report, &error);
}

const command HRTF_PICK_COMMAND = {
    .name = "hrtf pick",
    .operands = "FOLDER",
    .summary = "Find the set that suits you, by short blind comparisons",
    .example = "pinna hrtf pick cipic --headphone-eq ParametricEQ.txt",
    .more_settings = "headphone-eq head-radius room gain",
    .own_options = 1U << OPTION_JSON | 1U << OPTION_AUDIO | 1U << OPTION_DEVICE |
                   1U << OPTION_SETS | 1U << OPTION_SETTINGS,
    .run = run};
