/* A session's sockets: OSC, opentrack and the page. */
#include "live/session.h"

#include <string.h>

#include "live/control/network.h"
#include "live/page/api.h"
#include "platform/files.h"

/* Either protocol may bring a tracker. */
static bool open_udp(live_session *self, const network_request *request, const char *protocol,
                     int *fd, diag *log) {
    unsigned port = 0;
    *fd = network_open(request, &port, log);
    if (*fd == NO_FILE)
        return false;

    text_add(&self->description, "%s on UDP port %u of %s\n", protocol, port, request->host);
    self->desk.tracker_state = LIVE_TRACKER_AWAITED;
    return true;
}

static bool open_page(live_session *self, const network_request *request, diag *log) {
    unsigned port = 0;
    int fd = network_open(request, &port, log);
    if (fd == NO_FILE)
        return false;

    bool is_ipv6 = strchr(request->host, ':') != NULL;
    if (is_ipv6)
        text_add(&self->description, "The page is at http://[%s]:%u/\n", request->host, port);
    else
        text_add(&self->description, "The page is at http://%s:%u/\n", request->host, port);
    return page_server_start(&self->page, fd, api_site(&self->desk), log);
}

bool session_open_sockets(live_session *self, const live_options *options, diag *log) {
    const char *host = options->bind ? options->bind : LOOPBACK_HOST;

    network_request osc = {.option = "osc", .host = host, .port = options->osc, .kind = SOCKET_UDP};
    if (osc.port && !open_udp(self, &osc, "OSC", &self->osc_fd, log))
        return false;

    network_request opentrack = {
        .option = "opentrack", .host = host, .port = options->opentrack, .kind = SOCKET_UDP};
    if (opentrack.port && !open_udp(self, &opentrack, "opentrack", &self->opentrack_fd, log))
        return false;

    network_request page = {
        .option = "ui", .host = host, .port = options->ui, .kind = SOCKET_TCP_LISTENER};
    if (page.port && !open_page(self, &page, log))
        return false;
    return true;
}
