/* The sockets. None is opened unless it is asked for, and all are on one address. */
#ifndef PINNA_LIVE_CONTROL_NETWORK_H
#define PINNA_LIVE_CONTROL_NETWORK_H

#include "live/control/desk.h"
#include "platform/live/sockets.h"

/* Texts are as the command line has them. */
typedef struct network_request {
    const char *option; /* that gave the port, without its dashes */
    const char *host;   /* numeric, or "localhost" */
    const char *port;   /* "0" takes a free one */
    socket_kind kind;
} network_request;

/* Returns a descriptor, or NO_FILE on failure. */
int network_open(const network_request *request, unsigned *bound_port, diag *log);

/* These take what has arrived, but not so much that a flood could starve the rest. They return the
 * number of packets that meant nothing. */
size_t network_serve_osc(int fd, desk *target);
size_t network_serve_opentrack(int fd, desk *target);

#endif
