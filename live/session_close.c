/* Ending a session, and its report. */
#include "live/session.h"

#include "platform/clock.h"
#include "platform/files.h"

#define LONGEST_FADE_OUT_S 0.5
#define NAP_S 0.002

static void close_device(live_session *self) {
    device_close(self->output);
    self->output = NULL;
    self->desk.output = NULL;
}

void session_destroy(live_session *self) {
    if (!self)
        return;

    /* The device goes first, since its callback uses the feeder and the mixer. */
    close_device(self);
    page_server_stop(&self->page);
    session_stop_analysis(self);
    switcher_close(&self->desk.switcher);
    head_recorder_close(&self->desk.recorder);
    if (self->feeder)
        feeder_stop(self->feeder);
    mixer_close(&self->mixer);

    file_close(self->osc_fd);
    file_close(self->opentrack_fd);
    text_free(&self->description);
    arena_free(&self->model.pool);
    arena_free(&self->pool);
}

static void fade_out(live_session *self) {
    atomic_store(&self->mixer.is_closing, true);

    double until_s = clock_now_s() + LONGEST_FADE_OUT_S;
    while (!atomic_load(&self->mixer.is_finished) && clock_now_s() < until_s) {
        diag unheard = {0};
        if (self->output->is_idle || !device_poll(self->output, &unheard))
            return;
        clock_sleep_s(NAP_S);
    }
}

static void set_count(pinna_report *draft, const char *key, unsigned long long count) {
    report_set(draft, draft->figures, key, json_integer((json_int_t)count));
}

static void fill_report(const live_session *self, const live_status *status, pinna_report *draft) {
    const mixer *mix = &self->mixer;
    double played_s = (double)atomic_load(&mix->played_ns) * 1e-9;
    double busy_s = (double)atomic_load(&mix->busy_ns) * 1e-9;
    double load = busy_s / fmax(played_s, 1e-9);
    double highest_load = atomic_load(&mix->highest_load);

    report_set(draft, draft->figures, "played_s", report_real(played_s, 3));
    set_count(draft, "blocks", atomic_load(&mix->blocks));
    report_set(draft, draft->figures, "load", report_real(load, 4));
    report_set(draft, draft->figures, "highest_load", report_real(highest_load, 4));
    set_count(draft, "late_blocks", status->late_blocks);
    set_count(draft, "drop_outs", status->drop_outs);
    if (self->is_sink)
        set_count(draft, "own_drop_outs", status->own_drop_outs);
    set_count(draft, "ignored_packets", self->ignored_packets);

    text *line = &draft->forms[PINNA_REPORT_TEXT];
    text_add(line, "Played for ");
    text_add_duration(line, played_s);
    text_add(line, " at a load of %.1f%%; late blocks: %llu, drop-outs: %llu\n", 100 * load,
             status->late_blocks, status->drop_outs);
}

pinna_status live_close(live_session *self, pinna_report **report, pinna_error *error) {
    diag log = settings_diag(self->settings, NULL, &self->warnings, error);

    /* The status holds the device's count of drop-outs, so it is read while that is open. */
    live_status status;
    live_read_status(self, &status);
    fade_out(self);
    close_device(self);

    pinna_report draft = report_begin();
    fill_report(self, &status, &draft);
    head_recorder_save(&self->desk.recorder, &log);
    report_seal(&draft, report, &log);

    session_destroy(self);
    return log.status;
}
