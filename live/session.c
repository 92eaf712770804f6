/* The control thread's loop, while a session plays. */
#include "live/session.h"

#include "live/control/network.h"
#include "platform/clock.h"
#include "platform/files.h"
#include "platform/live/polling.h"

/* The callback, the feeder and the switcher have no descriptor to wait on, and are looked at this
 * often. A sink has a descriptor, and so mostly needs a look only for time-outs. */
enum { LONGEST_WAIT_MS = 10, LONGEST_CALM_WAIT_MS = 1000 };

/* What ended a wait. */
typedef enum waking { WOKEN_BY_NOTHING, WOKEN_BY_EVENT, WOKEN_BY_CALLER } waking;

const char *live_describe(const live_session *self) {
    return self->description.data;
}

void live_read_status(const live_session *self, live_status *out) {
    desk_read_status(&self->desk, out);
    out->own_drop_outs = atomic_load(&self->output->own_drop_outs);
    out->idle = self->output->is_idle;
}

bool live_command(live_session *self, const char *name, double value) {
    return desk_command(&self->desk, name, value, NO_TRACK);
}

static void count_ignored_packets(live_session *self, size_t count, diag *log) {
    if (count > 0 && self->ignored_packets == 0)
        diag_warn(
            log, "packets arrive that are malformed, or have an unknown address; they are ignored");
    self->ignored_packets += count;
}

/* Serves what arrives within `wait_ms`. */
static waking serve_network(live_session *self, int wait_ms, int caller_fd, diag *log) {
    enum { CALLER, OSC, OPENTRACK, PAGE, DEVICE };
    polled_file files[] = {
        [CALLER] = {.fd = caller_fd},
        [OSC] = {.fd = self->osc_fd},
        [OPENTRACK] = {.fd = self->opentrack_fd},
        [PAGE] = {.fd = self->page.daemon ? self->page.fd : NO_FILE},
        [DEVICE] = {.fd = self->output->fd},
    };
    poll_files(files, COUNT_OF(files), wait_ms);

    if (files[OSC].is_readable)
        count_ignored_packets(self, network_serve_osc(self->osc_fd, &self->desk), log);
    if (files[OPENTRACK].is_readable)
        count_ignored_packets(self, network_serve_opentrack(self->opentrack_fd, &self->desk), log);

    /* It runs even when nothing has arrived, to drop idle connections. */
    page_server_run(&self->page);

    if (files[CALLER].is_readable)
        return WOKEN_BY_CALLER;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i].is_readable)
            return WOKEN_BY_EVENT;
    return WOKEN_BY_NOTHING;
}

static bool keep_playing(live_session *self, diag *log) {
    if (!device_poll(self->output, log))
        return false;
    if (!session_follow_device(self, log))
        return false;
    if (self->feeder)
        return feeder_check(self->feeder, log);
    return true;
}

/* Whether a descriptor will tell of the next thing that is to be done. */
static bool is_calm(const live_session *self) {
    const device *output = self->output;
    if (output->fd == NO_FILE || switcher_is_busy(&self->desk.switcher))
        return false;

    /* After a change of rate, the mixer is about to suspend itself. */
    return output->is_idle || atomic_load(&output->rate_hz) == self->mixer.rate_hz;
}

/* It is rounded up, so that the last millisecond is not spent spinning. */
static int next_wait_ms(double until_s, int longest_ms) {
    double left_ms = 1000 * (until_s - clock_now_s()) + 1;
    return (int)fmin(fmax(left_ms, 0), longest_ms);
}

pinna_status live_poll(live_session *self, double wait_s, int fd, pinna_error *error) {
    diag log = settings_diag(self->settings, NULL, &self->warnings, error);
    double until_s = clock_now_s() + wait_s;

    for (;;) {
        bool waits_long = is_calm(self);
        int wait_ms = next_wait_ms(until_s, waits_long ? LONGEST_CALM_WAIT_MS : LONGEST_WAIT_MS);
        waking cause = serve_network(self, wait_ms, fd, &log);
        desk_poll(&self->desk, &log);

        if (!keep_playing(self, &log))
            return log.status;

        /* A long wait that nothing ended may have been cut short by a signal. */
        bool may_be_signalled = waits_long && cause == WOKEN_BY_NOTHING;
        if (cause == WOKEN_BY_CALLER || may_be_signalled || clock_now_s() >= until_s)
            return log.status;
    }
}
