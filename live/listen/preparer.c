#include "live/listen/preparer.h"

#include "platform/clock.h"

#define HOLD_MARGIN 1.5 /* the machine has more to do while a trial plays */
#define RETRY_S 2.0

enum { BUILDER_STACK_BYTES = 8 << 20 };

void preparer_init(preparer *self, workshop *maker, double longest_make_s) {
    *self = (preparer){
        .maker = maker, .hold_s = HOLD_MARGIN * longest_make_s, .wanted_panel = NO_PANEL};
}

/* The survey has given the warnings already. */
static void build(void *context) {
    preparer *self = context;
    diag log = {.error = &self->error, .file = self->maker->plan->file.path};

    self->made = workshop_make(self->maker, self->panel, &log);
    atomic_store(&self->is_built, true);
}

static void note_result(preparer *self, diag *log) {
    self->has_failed = self->made == NULL;
    if (self->has_failed) {
        diag_warn(log, "%s; the test waits until that is mended", self->error.message);
        self->due_s = clock_now_s() + RETRY_S;
    }
}

static void start_builder(preparer *self, diag *log) {
    self->panel = self->wanted_panel;
    self->due_s = clock_now_s() + self->hold_s;
    atomic_store(&self->is_built, false);
    self->builder = thread_start(build, self, BUILDER_STACK_BYTES);

    /* If the system has no thread to give, the tracker has to wait. */
    if (!self->builder) {
        build(self);
        note_result(self, log);
    }
}

void preparer_poll(preparer *self, diag *log) {
    if (self->builder) {
        if (!atomic_load(&self->is_built))
            return;
        thread_join(self->builder);
        self->builder = NULL;
        note_result(self, log);
    }

    if (self->made && self->panel != self->wanted_panel) {
        stimulus_set_destroy(self->made);
        self->made = NULL;
    }

    bool is_resting = self->has_failed && clock_now_s() < self->due_s;
    if (!self->made && self->wanted_panel != NO_PANEL && !is_resting)
        start_builder(self, log);
}

stimulus_set *preparer_take(preparer *self) {
    if (self->builder || self->panel != self->wanted_panel || clock_now_s() < self->due_s)
        return NULL;

    stimulus_set *set = self->made;
    self->made = NULL;
    return set;
}

void preparer_close(preparer *self) {
    thread_join(self->builder);
    stimulus_set_destroy(self->made);
}
