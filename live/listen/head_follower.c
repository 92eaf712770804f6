#include "live/listen/head_follower.h"

#include <string.h>

#include "live/control/network.h"
#include "live/control/osc_message.h"
#include "platform/clock.h"
#include "platform/files.h"

#define TRACKER_SILENT_S 1.0
#define LONGEST_TURN_S 0.02   /* a pose is reached by when the next is due, or by this */
#define LONGEST_FRAME_S 0.002 /* messages that are closer than this belong to one frame */

enum { LARGEST_PACKET_BYTES = 65536 };
enum { MOST_PACKETS = 256 }; /* in one poll, so that a flood cannot starve the page */

typedef bool (*packet_taker)(head_follower *self, void *packet, size_t bytes);

static bool open_port(head_follower *self, network_request request, int *fd, text *description,
                      diag *log) {
    if (!request.port)
        return true;

    unsigned port = 0;
    *fd = network_open(&request, &port, log);
    if (*fd == NO_FILE)
        return false;

    const char *protocol = fd == &self->osc_fd ? "OSC" : "opentrack";
    text_add(description, "%s on UDP port %u of %s\n", protocol, port, request.host);
    self->state = LIVE_TRACKER_AWAITED;
    return true;
}

bool head_follower_open(head_follower *self, const live_options *options, text *description,
                        diag *log) {
    *self = (head_follower){.osc_fd = NO_FILE, .opentrack_fd = NO_FILE};
    if (!tracker_init(&self->pose, options->tracker, options->invert, log))
        return false;

    const char *host = options->bind ? options->bind : LOOPBACK_HOST;
    network_request osc = {.option = "osc", .host = host, .port = options->osc, .kind = SOCKET_UDP};
    network_request opentrack = {
        .option = "opentrack", .host = host, .port = options->opentrack, .kind = SOCKET_UDP};
    return open_port(self, osc, &self->osc_fd, description, log) &&
           open_port(self, opentrack, &self->opentrack_fd, description, log);
}

void head_follower_recentre(head_follower *self) {
    tracker_return_to_seat(&self->pose);
    tracker_set_pose(&self->pose, ROTATION_NONE);
    self->glide_s = LONGEST_TURN_S;
    self->has_moved = true;
}

static void note_pose(head_follower *self) {
    double now_s = clock_now_s();
    if (now_s - self->frame_began_s > LONGEST_FRAME_S) {
        self->glide_s = fmin(now_s - self->frame_began_s, LONGEST_TURN_S);
        self->frame_began_s = now_s;
    }

    self->state = LIVE_TRACKER_HEARD;
    self->has_moved = true;
}

static bool take_message(void *context, const osc_message *message) {
    head_follower *self = context;
    if (strcmp(message->address, "/pinna/recentre") == 0) {
        head_follower_recentre(self);
        return true;
    }

    if (!tracker_take_osc(&self->pose, message->address, message->values, message->count,
                          clock_now_s()))
        return false;
    note_pose(self);
    return true;
}

static bool take_osc(head_follower *self, void *packet, size_t bytes) {
    return osc_packet_read(packet, bytes, take_message, self);
}

static bool take_opentrack(head_follower *self, void *packet, size_t bytes) {
    if (!tracker_take_opentrack(&self->pose, packet, bytes))
        return false;
    note_pose(self);
    return true;
}

static void serve(head_follower *self, int fd, packet_taker take, diag *log) {
    _Alignas(8) char packet[LARGEST_PACKET_BYTES];

    for (int i = 0; fd != NO_FILE && i < MOST_PACKETS; i++) {
        socket_address sender;
        int64_t bytes = socket_receive(fd, packet, sizeof packet, &sender);
        if (bytes < 0)
            return;
        if (!take(self, packet, (size_t)bytes))
            diag_warn(log, "packets arrive that are no head tracker's; they are ignored");
    }
}

void head_follower_poll(head_follower *self, diag *log) {
    serve(self, self->osc_fd, take_osc, log);
    serve(self, self->opentrack_fd, take_opentrack, log);

    bool is_silent = clock_now_s() - self->frame_began_s > TRACKER_SILENT_S;
    if (self->state == LIVE_TRACKER_HEARD && is_silent) {
        self->state = LIVE_TRACKER_SILENT;
        diag_warn(log, "the head tracker has gone silent; its last pose is held");
    }
}

void head_follower_close(head_follower *self) {
    file_close(self->osc_fd);
    file_close(self->opentrack_fd);
}
