/* The keys and the status line of live playback. */
#include "playing.h"

#include <math.h>

#include "../console.h"
#include "../options.h"
#include "platform/command/signals.h"
#include "platform/command/terminal_size.h"
#include "platform/files.h"
#include "terminal.h"

#define REDRAW_S 0.05
#define UNSEEN_REDRAW_S 0.5 /* well within the time that a signal leaves for closing */
#define SEEK_S 5.0
#define BLEND_STEP 0.05
#define FAINTEST_PEAK 1e-9 /* keeps the logarithm of silence finite */

enum { METER_CELLS = 8, METER_DB_PER_CELL = 6 };
enum { STATUS_BYTES = 256, STATUS_PART_BYTES = 32 };

static const char KEYS_HELP[] =
    "space pause   left/right seek   0 start   up/down blend   r recentre   q quit\n";
static const char SINK_KEYS_HELP[] = "up/down blend   r recentre   q quit\n";

static void draw_meter(double peak, char out[METER_CELLS + 1]) {
    double peak_db = 20 * log10(peak + FAINTEST_PEAK);
    double lit_cells = METER_CELLS + peak_db / METER_DB_PER_CELL;
    for (int i = 0; i < METER_CELLS; i++)
        out[i] = i < lit_cells ? '#' : '.';
    out[METER_CELLS] = '\0';
}

static void show_status(const live_status *now) {
    char left[METER_CELLS + 1];
    char right[METER_CELLS + 1];
    draw_meter(now->peaks[0], left);
    draw_meter(now->peaks[1], right);

    char length[STATUS_PART_BYTES] = "";
    if (now->length_s >= 0)
        snprintf(length, sizeof length, "/%d:%02d", (int)now->length_s / 60,
                 (int)now->length_s % 60);

    char head[STATUS_PART_BYTES] = "";
    if (now->tracker == LIVE_TRACKER_HEARD)
        snprintf(head, sizeof head, " yaw %ld", lround(now->yaw_deg));
    else if (now->tracker == LIVE_TRACKER_SILENT)
        snprintf(head, sizeof head, " HELD %ld", lround(now->yaw_deg));

    char line[STATUS_BYTES];
    snprintf(line, sizeof line, "%s %d:%02d%s L%s R%s%s blend %.2f load %2.0f%% drop-outs %llu%s",
             now->paused || now->idle ? "||" : "> ", (int)now->position_s / 60,
             (int)now->position_s % 60, length, left, right, now->limiting ? "!" : " ", now->blend,
             100 * now->load, now->drop_outs, head);

    /* A line that wrapped could not be drawn over. */
    size_t columns = terminal_columns(STANDARD_ERROR);
    if (columns > 0 && columns < sizeof line)
        line[columns - 1] = '\0';
    console_show_status(line);
}

static void obey_key(live_session *session, const live_status *now, int key) {
    switch (key) {
    case ' ': live_command(session, "pause", now->paused ? 0 : 1); break;
    case KEY_LEFT: live_command(session, "seek", now->position_s - SEEK_S); break;
    case KEY_RIGHT: live_command(session, "seek", now->position_s + SEEK_S); break;
    case '0': live_command(session, "seek", 0); break;
    case KEY_UP: live_command(session, "blend", now->blend + BLEND_STEP); break;
    case KEY_DOWN: live_command(session, "blend", now->blend - BLEND_STEP); break;
    case 'r': live_command(session, "recentre", 0); break;
    default: break;
    }
}

/* A sink runs all day, and is not woken for a line that nobody sees or that stands still. */
static double sink_redraw_s(const live_status *now) {
    bool stands_still = now->idle && now->tracker != LIVE_TRACKER_HEARD;
    return stands_still || !console_shows_status() ? UNSEEN_REDRAW_S : REDRAW_S;
}

/* Runs until the input ends, or the listener stops it. */
static pinna_status run_session(const call *given, live_session *session, bool is_sink,
                                pinna_error *error) {
    const char *keys_help = is_sink ? SINK_KEYS_HELP : KEYS_HELP;
    bool has_keys = terminal_begin();
    if (!given->options[OPTION_QUIET])
        fprintf(stderr, "%s%s", live_describe(session), has_keys ? keys_help : "");

    live_status now = {0};
    pinna_status status = PINNA_OK;
    while (status == PINNA_OK && !now.finished && !signals_caught()) {
        double wait_s = is_sink ? sink_redraw_s(&now) : REDRAW_S;
        status = live_poll(session, wait_s, has_keys ? STANDARD_INPUT : NO_FILE, error);
        live_read_status(session, &now);

        int key = has_keys ? terminal_key() : KEY_NONE;
        if (key == 'q')
            break;
        if (key == KEY_END)
            has_keys = false;
        obey_key(session, &now, key);
        show_status(&now);
    }

    terminal_end();
    return status;
}

static void list_idle_options(const call *given, live_options *options) {
    _Static_assert((int)OPTION_COUNT <= (int)LIVE_MOST_IDLE, "there is room for every option");

    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const char *reason = options_idle_reason(given, id);
        if (!reason)
            continue;
        options->idle[options->idle_count] =
            (live_idle_option){.name = OPTION_ROWS[id].info.name, .reason = reason};
        options->idle_count++;
    }
}

static pinna_status play(const call *given, pinna_scene *scene, live_options options,
                         pinna_report **report, pinna_error *error) {
    list_idle_options(given, &options);

    live_session *session = NULL;
    pinna_status status = live_open(scene, given->settings, &options, &session, error);
    if (status != PINNA_OK)
        return status;

    status = run_session(given, session, options.is_sink, error);
    if (status == PINNA_OK)
        return live_close(session, report, error);

    /* After a failure, closing must not replace its message. */
    live_close(session, report, NULL);
    return status;
}

pinna_status playing_run(const call *given, pinna_scene *scene, pinna_report **report,
                         pinna_error *error) {
    return play(given, scene, live_options_of(given), report, error);
}

pinna_status playing_run_sink(const call *given, pinna_report **report, pinna_error *error) {
    live_options options = live_options_of(given);
    options.is_sink = true;
    return play(given, NULL, options, report, error);
}
