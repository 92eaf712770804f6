/* The terminal's side of a listening test: what runs where, and how far the listener is. */
#include "live/listen/listen.h"

#include "../commands.h"
#include "../console.h"
#include "../options.h"
#include "../results.h"
#include "platform/command/signals.h"
#include "platform/files.h"
#include "terminal.h"

#define REDRAW_S 0.1

enum { STATUS_BYTES = 80 };

/* Runs until it is stopped, since any number of listeners may follow each other. */
static pinna_status serve(listen_test *test, pinna_error *error) {
    bool has_keys = terminal_begin();
    fprintf(stderr, "%s%s\n", listen_describe(test), has_keys ? "q quit" : "Ctrl+C ends it");

    pinna_status status = PINNA_OK;
    while (status == PINNA_OK && !signals_caught()) {
        status = listen_poll(test, REDRAW_S, has_keys ? STANDARD_INPUT : NO_FILE, error);

        int key = has_keys ? terminal_key() : KEY_NONE;
        if (key == 'q')
            break;
        if (key == KEY_END)
            has_keys = false;

        char line[STATUS_BYTES];
        listen_write_status(test, line, sizeof line);
        console_show_status(line);
    }

    terminal_end();
    return status;
}

static void note_idle(live_options *options, option_id id, const char *reason) {
    if (!reason)
        return;

    options->idle[options->idle_count] =
        (live_idle_option){.name = OPTION_ROWS[id].info.name, .reason = reason};
    options->idle_count++;
}

static listen_options read_options(const call *given) {
    listen_options options = {.live = live_options_of(given),
                              .answers = given->options[OPTION_ANSWERS],
                              .only_checks = given->options[OPTION_CHECK] != NULL,
                              .is_rehearsal = given->options[OPTION_REHEARSE] != NULL};

    note_idle(&options.live, OPTION_TRACKER, options_idle_reason(given, OPTION_TRACKER));
    note_idle(&options.live, OPTION_INVERT, options_idle_reason(given, OPTION_INVERT));
    if (options.answers && options.is_rehearsal)
        note_idle(&options.live, OPTION_ANSWERS, "with --rehearse, which saves nothing");
    return options;
}

static exit_status run(const call *given) {
    if (given->operand_count != 1)
        return console_fail(EXIT_USAGE,
                            "listen run takes one test file, as in \"pinna listen run test.conf\"");

    listen_options options = read_options(given);
    listen_test *test = NULL;
    pinna_error error;
    pinna_status status = listen_open(given->operands[0], given->settings, &options, &test, &error);
    if (status != PINNA_OK)
        return console_fail_with(status, &error);

    console_clear_progress();
    if (!options.only_checks)
        status = serve(test, &error);

    /* After a failure, closing must not replace its message. */
    pinna_report *report = NULL;
    if (status == PINNA_OK)
        status = listen_close(test, &report, &error);
    else
        listen_close(test, &report, NULL);
    return results_conclude(given, status, report, &error);
}

const command LISTEN_RUN_COMMAND = {
    .name = "listen run",
    .operands = "TEST.conf",
    .summary = "Run a blind listening test in the browser",
    .example = "pinna listen run test.conf --ui 8080 --osc 9000",
    .usual_options = "answers check rehearse output device osc ui bind headphone-eq",
    .job = JOB_LISTEN_RUN,
    .run = run,
};
