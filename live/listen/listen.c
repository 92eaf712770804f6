/* The control thread's loop while a test runs, and its end. */
#include "live/listen/listen_test.h"

#include "platform/clock.h"
#include "platform/live/polling.h"
#include "report/page.h"

#define LONGEST_FADE_OUT_S 0.5
#define NAP_S 0.005

/* The callback and the preparer have no descriptor to wait on, and are looked at this often. */
enum { LONGEST_WAIT_MS = 10 };

const char *listen_describe(const listen_test *self) {
    return self->description.data;
}

static bool check_device(listen_test *self, diag *log) {
    if (!device_poll(self->output, log))
        return false;

    int rate_hz = atomic_load(&self->output->rate_hz);
    if (rate_hz != self->speaker.rate_hz)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "the device has gone from %d to %d Hz; start the test again, and it resumes",
                    self->speaker.rate_hz, rate_hz);

    if (atomic_exchange(&self->speaker.has_limited, false))
        diag_warn(&self->notes, "the limiter has had to lower a peak; choose a lower level");
    return true;
}

pinna_status listen_poll(listen_test *self, double wait_s, int fd, pinna_error *error) {
    diag log = settings_diag(self->settings, NULL, &self->warnings, error);
    double until_s = clock_now_s() + wait_s;

    for (;;) {
        polled_file files[] = {{.fd = fd},
                               {.fd = self->head.osc_fd},
                               {.fd = self->head.opentrack_fd},
                               {.fd = self->page.fd}};
        poll_files(files, COUNT_OF(files), LONGEST_WAIT_MS);

        head_follower_poll(&self->head, &self->notes);
        page_server_run(&self->page);
        sitting_poll(&self->seat);

        if (!check_device(self, &log) || files[0].is_readable || clock_now_s() >= until_s)
            return log.status;
    }
}

static void write_progress(const sitting *seat, char *out, size_t size) {
    size_t answered = sitting_answered_count(seat);
    size_t count = seat->schedule.trial_count;

    if (seat->phase == PHASE_WELCOME)
        text_format(out, size, "Waiting for a listener");
    else if (seat->phase == PHASE_LEVEL)
        text_format(out, size, "%s sets the level", seat->code);
    else if (seat->phase == PHASE_TRAINING)
        text_format(out, size, "%s is in training", seat->code);
    else
        text_format(out, size, "%s has answered %zu of %zu", seat->code, answered, count);
}

void listen_write_status(const listen_test *self, char *out, size_t size) {
    static const char *const trackers[] = {[LIVE_NO_TRACKER] = "",
                                           [LIVE_TRACKER_AWAITED] = "; no tracker yet",
                                           [LIVE_TRACKER_HEARD] = "; tracking",
                                           [LIVE_TRACKER_SILENT] = "; TRACKER SILENT"};
    char progress[64];
    write_progress(&self->seat, progress, sizeof progress);
    text_format(out, size, "%s%s; drop-outs %llu", progress, trackers[self->head.state],
                atomic_load(&self->output->drop_outs));
}

static void fade_out(listen_test *self) {
    double until_s = clock_now_s() + LONGEST_FADE_OUT_S;
    booth_stop(&self->speaker);

    while (!booth_has_obeyed(&self->speaker) && clock_now_s() < until_s)
        clock_sleep_s(NAP_S);
}

static void tell_outcome(const listen_test *self, pinna_report *draft) {
    const survey_findings *found = &self->findings;

    if (self->options->only_checks)
        page_paragraph(draft, PAGE_TERMINAL,
                       "The test is ready: %zu trials of %zu sounds, which can be played at up to "
                       "%g LUFS. A trial takes up to %.0f%% of a core.",
                       test_plan_trial_count(&self->plan), found->stimulus_count,
                       found->loudest_lufs, ceil(100 * found->highest_load));
    else if (self->seat.saved_count == 0)
        page_paragraph(draft, PAGE_TERMINAL, "No answer was saved.");
    else
        page_paragraph(draft, PAGE_TERMINAL,
                       "%s has gained %zu of its trials. \"pinna listen analyse\" gives the "
                       "statistics.",
                       self->sheet.path, self->seat.saved_count);
}

static void fill_report(const listen_test *self, pinna_report *draft) {
    const survey_findings *found = &self->findings;
    json_t *figures = draft->figures;

    report_set(draft, figures, "design", json_string(test_design_name(self->plan.design)));
    report_set(draft, figures, "trials",
               json_integer((json_int_t)test_plan_trial_count(&self->plan)));
    report_set(draft, figures, "sounds", json_integer((json_int_t)found->stimulus_count));
    report_set(draft, figures, "loudest_lufs", report_real(found->loudest_lufs, 1));
    report_set(draft, figures, "load", report_real(found->highest_load, 3));
    report_set(draft, figures, "answers", report_string_or_null(self->sheet.path));
    report_set(draft, figures, "rows", json_integer((json_int_t)self->sheet.table.record_count));
    report_set(draft, figures, "saved_trials", json_integer((json_int_t)self->seat.saved_count));
    report_set(draft, figures, "drop_outs",
               json_integer((json_int_t)atomic_load(&self->output->drop_outs)));
    tell_outcome(self, draft);
}

void listen_destroy(listen_test *self) {
    device_close(self->output);
    page_server_stop(&self->page);
    head_follower_close(&self->head);

    sitting_close(&self->seat);
    preparer_close(&self->next);
    workshop_close(&self->maker);
    answer_sheet_close(&self->sheet);

    text_free(&self->description);
    text_free(&self->sound_options);
    arena_free(&self->pool);
}

pinna_status listen_close(listen_test *self, pinna_report **report, pinna_error *error) {
    diag log = settings_diag(self->settings, NULL, &self->warnings, error);
    fade_out(self);
    sitting_check_table(&self->seat);

    pinna_report draft = report_begin();
    fill_report(self, &draft);
    report_seal(&draft, report, &log);

    listen_destroy(self);
    return log.status;
}
