#include "plugins/tracking.h"

/* A slider passes over thousands of ports on its way, and those belong to other programs. */
#define PORT_SETTLING_S 0.3

/* Whoever has the port may let it go. */
#define RETRY_S 2.0

void tracking_open(tracking *self, arena *pool) {
    mailbox_init(&self->member.poses, pool, sizeof(tracked_pose));
    self->pose.head = ROTATION_NONE;
}

void tracking_close(tracking *self) {
    tracker_hub_leave(&self->member);
}

static bool is_refused(const tracking *self) {
    unsigned port_number = atomic_load(&self->wanted_port_number);
    return port_number != 0 && port_number == atomic_load(&self->refused_port_number);
}

/* Returns whether the worker is needed. */
static bool follow_port(tracking *self, unsigned port_number, double span_s, bool is_first) {
    if (port_number != self->shown_port_number)
        self->waited_s = 0;
    else
        self->waited_s += span_s;
    self->shown_port_number = port_number;

    bool is_new = port_number != atomic_load(&self->wanted_port_number);
    bool has_settled = is_first || self->waited_s >= PORT_SETTLING_S;
    bool is_retry_due = is_refused(self) && self->waited_s >= RETRY_S;
    if (!(is_new && has_settled) && !is_retry_due)
        return false;

    atomic_store(&self->wanted_port_number, port_number);
    self->waited_s = 0;
    return true;
}

bool tracking_update(tracking *self, const float values[CONTROL_COUNT], double span_s,
                     bool is_first) {
    follower *member = &self->member;
    atomic_store(&member->convention, (unsigned)values[CONTROL_TRACKER]);
    atomic_store(&member->inverted_axes, (unsigned)values[CONTROL_INVERT]);

    /* Some hosts show a trigger as a switch, so a change either way counts. */
    bool is_button_down = values[CONTROL_RECENTRE] != 0;
    if (is_button_down != self->is_button_down && !is_first)
        atomic_store(&member->wants_recentring, true);
    self->is_button_down = is_button_down;

    const tracked_pose *pose = mailbox_take(&member->poses);
    if (pose)
        self->pose = *pose;

    return follow_port(self, (unsigned)values[CONTROL_OSC_PORT], span_s, is_first);
}

tracking_status tracking_status_of(const tracking *self) {
    if (atomic_load(&self->wanted_port_number) == 0)
        return TRACKING_OFF;
    if (is_refused(self))
        return TRACKING_REFUSED;
    return self->pose.is_live ? TRACKING_FOLLOWING : TRACKING_SILENT;
}

void tracking_work(tracking *self, const host_log *log) {
    unsigned port_number = atomic_load(&self->wanted_port_number);
    if (port_number == self->joined_port_number)
        return;
    tracker_hub_leave(&self->member);
    self->joined_port_number = 0;

    pinna_error error;
    diag failure = {.error = &error};
    if (port_number == 0 || tracker_hub_join(&self->member, (uint16_t)port_number, &failure)) {
        self->joined_port_number = port_number;
        atomic_store(&self->refused_port_number, 0);
        return;
    }

    /* The tries that follow the first fail in silence. */
    if (atomic_exchange(&self->refused_port_number, port_number) != port_number)
        host_log_line(log, LOG_LEVEL_ERROR, "playing without the head tracker: %s", error.message);
}
