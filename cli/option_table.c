/* The table of the options that only the command has. Parsing, suggestions, the help, the manual
 * page and completion all read it.
 *
 * To add an option, add a row here, and the option_id by which a command finds its value. */
#include "option_table.h"

#include <string.h>

static bool writes_to_standard_output(const char *const values[OPTION_COUNT]) {
    return values[OPTION_OUTPUT] && strcmp(values[OPTION_OUTPUT], "-") == 0;
}

static bool has_live_inputs(const char *const values[OPTION_COUNT]) {
    return values[OPTION_INPUTS] != NULL;
}

static bool lacks_tracker(const char *const values[OPTION_COUNT]) {
    return !values[OPTION_OSC] && !values[OPTION_OPENTRACK];
}

static bool lacks_port(const char *const values[OPTION_COUNT]) {
    return lacks_tracker(values) && !values[OPTION_UI];
}

static bool lacks_remote_control(const char *const values[OPTION_COUNT]) {
    return !values[OPTION_UI] && !values[OPTION_OSC];
}

static const option_condition ON_STANDARD_OUTPUT = {.holds = writes_to_standard_output,
                                                    .reason = "with -o -, which is no file"};
static const option_condition ON_LIVE_INPUTS = {.holds = has_live_inputs,
                                                .reason = "on live inputs"};
static const option_condition WITHOUT_TRACKER = {.holds = lacks_tracker,
                                                 .reason = "without --osc or --opentrack"};
static const option_condition WITHOUT_PORT = {.holds = lacks_port,
                                              .reason = "without --osc, --opentrack or --ui"};
static const option_condition WITHOUT_REMOTE_CONTROL = {.holds = lacks_remote_control,
                                                        .reason = "without --ui or --osc"};

enum { NO_PART = 0 }; /* these options belong to no part of the library */
enum {
    MEASURING_JOBS =
        JOB_COMPARE | JOB_FIT | JOB_PROBE_ANALYSE | JOB_HRTF_EVALUATE | JOB_LISTEN_ANALYSE
};

/* clang-format off */
const option_row OPTION_ROWS[OPTION_COUNT] = {
    /* Each command has its own help for this one. */
    [OPTION_OUTPUT] = {
        .info = {"output", "FILE", NULL, NO_PART},
        .group = GROUP_GENERAL,
        .jobs = JOB_RENDER | JOB_PROBE_MAKE | JOB_HRTF_SWEEP | JOB_HRTF_MEASURE | JOB_HRTF_TRAIN |
                JOB_HRTF_FIT | JOB_MTB_SIMULATE | JOB_MTB_AURALISE | JOB_EXPORT |
                JOB_HRTF_SIMULATE},

    [OPTION_JSON] = {
        .info = {"json", NULL, "print the result as JSON", NO_PART},
        .group = GROUP_GENERAL, .jobs = EVERY_JOB},

    [OPTION_CSV] = {
        .info = {"csv", NULL,
                 "print the numbers as CSV, or write a FILE.csv that follows", NO_PART},
        .group = GROUP_GENERAL, .jobs = MEASURING_JOBS | JOB_CHECK, .optional_file_ending = ".csv"},

    [OPTION_REPORT] = {
        .info = {"report", "FILE.html", "also write a page of plots", NO_PART},
        .group = GROUP_GENERAL, .jobs = MEASURING_JOBS | JOB_INFO | JOB_CHECK | JOB_HRTF_SIMULATE},

    [OPTION_PLOT_DATA] = {
        .info = {"plot-data", "FOLDER", "also write each plot's numbers, as CSV", NO_PART},
        .group = GROUP_GENERAL, .jobs = MEASURING_JOBS | JOB_INFO | JOB_CHECK | JOB_HRTF_SIMULATE},

    [OPTION_SKIP_EXISTING] = {
        .info = {"skip-existing", NULL, "leave an input alone if its output is there", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_RENDER, .idle_when = &ON_STANDARD_OUTPUT},

    [OPTION_QUIET] = {
        .info = {"quiet", NULL, "no progress bar and no summary", NO_PART},
        .group = GROUP_GENERAL,
        .jobs = JOB_RENDER | JOB_PLAY | JOB_SINK | JOB_DEMO | JOB_MTB_SIMULATE |
                JOB_MTB_AURALISE | JOB_EXPORT | JOB_CHECK | JOB_HRTF_SIMULATE},

    [OPTION_AUDIO] = {
        .info = {"output", "device|jack",
                 "the desktop's audio, or a JACK or PipeWire client", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_HRTF_PICK},

    [OPTION_DEVICE] = {
        .info = {"device", "NAME", "part of its name; for JACK, ports to join, or none", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_SINK | JOB_HRTF_PICK},

    [OPTION_LIST_DEVICES] = {
        .info = {"list-devices", NULL, "list the desktop's devices", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_SINK},

    [OPTION_INPUTS] = {
        .info = {"inputs", "COUNT", "render JACK ports: objects, or a --layout", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY},

    [OPTION_LOOP] = {
        .info = {"loop", NULL, "play it again and again", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY, .idle_when = &ON_LIVE_INPUTS},

    [OPTION_PAUSED] = {
        .info = {"paused", NULL, "wait to be started", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY, .idle_when = &ON_LIVE_INPUTS},

    [OPTION_OSC] = {
        .info = {"osc", "PORT", "take ADM-OSC and head trackers", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_SINK},

    [OPTION_OPENTRACK] = {
        .info = {"opentrack", "PORT", "take opentrack's UDP, usually on 4242", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_SINK},

    [OPTION_TRACKER] = {
        .info = {"tracker", "auto|sparta|nvsonic|opentrack|inverse",
                 "the tracker's sign convention", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_SINK,
        .idle_when = &WITHOUT_TRACKER},

    [OPTION_INVERT] = {
        .info = {"invert", "yaw,pitch,roll", "the tracker's axes to turn the other way", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_SINK,
        .idle_when = &WITHOUT_TRACKER},

    [OPTION_RECORD_HEAD] = {
        .info = {"record-head", "FILE.csv", "save the head's path, for --head", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_SINK},

    [OPTION_UI] = {
        .info = {"ui", "PORT", "serve the page on this port", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_SINK},

    [OPTION_ALSO] = {
        .info = {"also", "FILE|WxDxH@RT60",
                 "another HRTF or room for the page; repeat it", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_SINK, .idle_when = &WITHOUT_REMOTE_CONTROL},

    [OPTION_BIND] = {
        .info = {"bind", "ADDRESS", "where those ports listen (127.0.0.1)", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_PLAY | JOB_LISTEN_RUN | JOB_SINK,
        .idle_when = &WITHOUT_PORT},

    [OPTION_SETTINGS] = {
        .info = {"settings", "FILE|none",
                 "the listener's own (~/.config/pinna/settings.conf)", NO_PART},
        .group = GROUP_GENERAL,
        .jobs = JOB_RENDER | JOB_PLAY | JOB_SINK | JOB_DEMO | JOB_HRTF_PICK | JOB_EXPORT},

    [OPTION_SETS] = {
        .info = {"sets", "COUNT", "how many take part, drawn at random (16)", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_HRTF_PICK},

    [OPTION_ANSWERS] = {
        .info = {"answers", "FILE.csv", "the table to add to (TEST-answers.csv, here)", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_LISTEN_RUN},

    [OPTION_CHECK] = {
        .info = {"check", NULL, "check the test, its devices and its table, and stop", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_LISTEN_RUN},

    [OPTION_REHEARSE] = {
        .info = {"rehearse", NULL, "show what each button plays, and save nothing", NO_PART},
        .group = GROUP_GENERAL, .jobs = JOB_LISTEN_RUN},
};
/* clang-format on */
