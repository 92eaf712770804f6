/* A session's surroundings in a browser, in place of session_device.c, session_network.c and the
 * server. Its device is the worker's queue, which runs at the master's rate. It has no sockets,
 * since the page reaches the desk by messages. */
#include "live/browser/browser.h"
#include "live/session.h"

/* Short blocks would cost more, and gain nothing behind the queue. */
enum { BLOCK_FRAMES = 512 };

static bool open_queue(device *self, diag *log) {
    (void)log;
    text_format(self->name, sizeof self->name, "the browser");
    self->period_frames = BROWSER_PERIOD_FRAMES;
    self->block_frames = BLOCK_FRAMES;
    atomic_store(&self->rate_hz, self->request.rate_hz);
    return true;
}

static bool start_queue(device *self, diag *log) {
    (void)log;
    atomic_store(&self->is_playing, true);
    return true;
}

static bool leave_alone(device *self, diag *log) {
    (void)self;
    (void)log;
    return true;
}

bool session_read_device_options(const live_session *self, const live_options *options,
                                 size_t *input_count, diag *log) {
    (void)self;
    (void)options;
    (void)log;
    *input_count = 0;
    return true;
}

bool session_open_device(live_session *self, const live_options *options, size_t input_count,
                         diag *log) {
    static const device_kind queue = {.bytes = sizeof(device),
                                      .open = open_queue,
                                      .start = start_queue,
                                      .poll = leave_alone,
                                      .close = leave_alone};
    (void)options;
    device_request request = {.rate_hz = self->input->model.rate_hz, .inputs = input_count};

    self->output = device_open(&queue, &request, log);
    return self->output != NULL;
}

bool session_open_sockets(live_session *self, const live_options *options, diag *log) {
    (void)self;
    (void)options;
    (void)log;
    return true;
}

void page_server_stop(page_server *self) {
    (void)self;
}
