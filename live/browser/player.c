/* The player's worker: a live session, whose threads' work is done in turn. */
#include "live/browser/browser.h"

#include <string.h>

#include "base/numeric.h"
#include "live/page/api.h"
#include "live/session.h"

/* A slot is a period long, so the ring fills at twice the rate at which it is played. */
enum { SLOTS_READ_IN_PERIOD = 2 };

static desk *the_desk(void) {
    return &browser.session->desk;
}

static diag begin_log(void) {
    return settings_diag(browser.settings, NULL, &browser.session->warnings, &browser.error);
}

bool browser_play(void) {
    const live_options options = {.ui = "", .paused = true};
    pinna_status status =
        live_open(browser.input, browser.settings, &options, &browser.session, &browser.error);
    if (status != PINNA_OK)
        return false;

    /* The user's own ears can always be compared with the default. */
    size_t number = 0;
    choices_add(&the_desk()->choices[CHOICE_HRTF], "", &number);

    browser.survey = the_desk()->survey;
    return true;
}

const float *browser_render(void) {
    for (int slot = 0; slot < SLOTS_READ_IN_PERIOD; slot++)
        feeder_read_slot(browser.session->feeder);

    float *const ears[2] = {browser.ears[0], browser.ears[1]};
    device_render(browser.session->output, NULL, ears, BROWSER_PERIOD_FRAMES);
    return browser.ears[0];
}

bool browser_poll(unsigned drop_outs) {
    diag log = begin_log();

    atomic_store(&browser.session->output->drop_outs, drop_outs);
    desk_poll(the_desk(), &log);
    return feeder_check(browser.session->feeder, &log);
}

const char *browser_read(const char *name) {
    static const struct {
        const char *name;
        json_t *(*read)(const desk *self);
    } readings[] = {{"state", api_state},
                    {"scene", api_scene},
                    {"sound", api_sound},
                    {"waveform", api_waveform}};

    for (size_t i = 0; i < COUNT_OF(readings); i++)
        if (strcmp(name, readings[i].name) == 0)
            return browser_reply(readings[i].read(the_desk()));
    return NULL;
}

bool browser_obey(const char *command) {
    json_t *request = json_loads(command, 0, NULL);
    bool is_obeyed = api_obey(the_desk(), request);

    json_decref(request);
    return is_obeyed;
}

void browser_track(double w, double x, double y, double z) {
    /* The tracker with this address has the same axes. */
    const double quaternion[] = {w, x, y, z};
    desk_take_tracker_message(the_desk(), "/bridge/quat", quaternion, COUNT_OF(quaternion));
}

void browser_stop_tracking(void) {
    the_desk()->tracker_state = LIVE_NO_TRACKER;
    desk_command(the_desk(), "recentre", 0, NO_TRACK);
}

bool browser_offer(const char *setting, const char *path) {
    diag log = begin_log();
    desk *target = the_desk();
    choice_kind kind = strcmp(setting, "hrtf") == 0 ? CHOICE_HRTF : CHOICE_HEADPHONES;

    const char *lasting_path = arena_copy_text(&browser.session->pool, path);
    if (!lasting_path)
        return FAIL_MEMORY(&log);

    size_t number = 0;
    if (!choices_add(&target->choices[kind], lasting_path, &number))
        return FAIL_INPUT(&log, "the list is full at %d files; open the master again to empty it",
                          MOST_CHOICES);

    target->scene_version++;
    return desk_choose(target, kind, (double)number);
}

bool browser_is_change_due(void) {
    return switcher_is_due(&the_desk()->switcher);
}

/* The page shows a refusal beside the choices, so it needs no warning. */
void browser_change_sound(void) {
    diag unheard = {0};
    switcher_change_here(&the_desk()->switcher, &unheard);
}

bool browser_write_errand(void) {
    return matcher_write_errand(the_desk()->matcher, &browser.parcel.errand);
}

void browser_end_errand(void) {
    matcher_end_errand(the_desk()->matcher, &browser.parcel.errand);
}

void browser_write_heard_settings(void) {
    api_heard_settings(the_desk(), &browser.parcel.settings);
}
