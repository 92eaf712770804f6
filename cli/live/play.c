#include <math.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "terminal.h"

#define REDRAW_S 0.05
#define SEEK_S 5.0
#define BLEND_STEP 0.05
enum { METER_CELLS = 8, METER_DB_PER_CELL = 6 };

static void draw_meter(double peak, char out[METER_CELLS + 1]) {
    double cells = METER_CELLS + 20 * log10(peak + 1e-9) / METER_DB_PER_CELL;
    for (int i = 0; i < METER_CELLS; i++)
        out[i] = i < cells ? '#' : '.';
    out[METER_CELLS] = '\0';
}

static void draw(const live_status *now) {
    char meters[2][METER_CELLS + 1], length[32] = "", head[32] = "", line[256];
    struct winsize size = {0};
    for (size_t ear = 0; ear < 2; ear++)
        draw_meter(now->peaks[ear], meters[ear]);
    if (now->length_s >= 0)
        snprintf(length, sizeof length, "/%d:%02d", (int)now->length_s / 60,
                 (int)now->length_s % 60);
    if (now->tracker == LIVE_TRACKER_HEARD || now->tracker == LIVE_TRACKER_SILENT)
        snprintf(head, sizeof head, " %s %ld", now->tracker == LIVE_TRACKER_HEARD ? "yaw" : "HELD",
                 lround(now->yaw_deg));
    snprintf(line, sizeof line, "%s %d:%02d%s L%s R%s%s blend %.2f load %2.0f%% drop-outs %llu%s",
             now->paused ? "||" : "> ", (int)now->position_s / 60, (int)now->position_s % 60,
             length, meters[0], meters[1], now->limiting ? "!" : " ", now->blend, 100 * now->load,
             now->drop_outs, head);
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col && size.ws_col < sizeof line)
        line[size.ws_col - 1] = '\0'; /* a line that wrapped could not be drawn over */
    console_show_status(line);
}

/* False to stop. */
static bool obey(live_session *session, const live_status *now, int key) {
    switch (key) {
    case ' ': live_command(session, "pause", !now->paused); break;
    case KEY_LEFT: live_command(session, "seek", now->position_s - SEEK_S); break;
    case KEY_RIGHT: live_command(session, "seek", now->position_s + SEEK_S); break;
    case '0': live_command(session, "seek", 0); break;
    case KEY_UP: live_command(session, "blend", now->blend + BLEND_STEP); break;
    case KEY_DOWN: live_command(session, "blend", now->blend - BLEND_STEP); break;
    case 'r': live_command(session, "recentre", 0); break;
    default: break;
    }
    return key != 'q';
}

static pinna_status attend(const call *given, live_session *session, pinna_error *error) {
    bool has_keys = terminal_begin();
    pinna_status status = PINNA_OK;
    if (!given->options[OPTION_QUIET])
        fprintf(
            stderr, "%s%s", live_describe(session),
            has_keys
                ? "space pause   left/right seek   0 start   up/down blend   r recentre   q quit\n"
                : "");
    for (live_status now = {0}; status == PINNA_OK && !now.finished && !signals_caught();) {
        status = live_poll(session, REDRAW_S, has_keys ? STDIN_FILENO : -1, error);
        live_read_status(session, &now);
        int key = has_keys ? terminal_key() : KEY_NONE;
        has_keys &= key != KEY_END;
        if (!obey(session, &now, key))
            break;
        draw(&now);
    }
    terminal_end();
    return status;
}

static int run(const call *given) {
    pinna_report *report = NULL;
    pinna_error error;
    if (given->options[OPTION_LIST_DEVICES]) {
        pinna_status listed = live_list_devices(&report, &error);
        return console_conclude(given, listed, report, &error);
    }
    if (given->operand_count != !given->options[OPTION_INPUTS])
        return console_fail(
            EXIT_USAGE, "play takes one file, as in \"pinna play master.wav\", or else --inputs");
    live_options options = live_options_of(given);
    pinna_scene *scene = NULL;
    live_session *session = NULL;
    pinna_status status =
        given->operand_count ? pinna_scene_open(given->operands[0], given->settings, &scene, &error)
                             : PINNA_OK;
    if (status == PINNA_OK)
        status = live_open(scene, given->settings, &options, &session, &error);
    if (status == PINNA_OK) {
        status = attend(given, session, &error);
        pinna_status closed = live_close(session, &report, status == PINNA_OK ? &error : NULL);
        status = status == PINNA_OK ? closed : status;
    }
    pinna_scene_close(scene);
    return console_conclude(given, status, report, &error);
}

const command PLAY_COMMAND = {.name = "play",
                              .operands = "INPUT",
                              .summary = "The same, live, with head tracking",
                              .example = "pinna play master.wav --osc 9000 --ui 8080",
                              .setting_parts = PINNA_SETTING_SCENE | PINNA_SETTING_SOUND,
                              .more_settings = "limiter start duration microphones",
                              .own_options =
                                  1U << OPTION_JSON | ((1U << OPTION_SETS) - (1U << OPTION_QUIET)),
                              .usual_options = "output device osc ui hrtf headphone-eq",
                              .run = run};
