/* Serves a page and its JSON. It has no thread: the control thread runs it when its descriptor is
 * ready, so a route may use whatever that thread owns. */
#ifndef PINNA_LIVE_PAGE_SERVER_H
#define PINNA_LIVE_PAGE_SERVER_H

#include <jansson.h>

#include "base/diag.h"
#include "live/page/connections.h"
#include "live/page/files.h"

typedef enum page_status {
    PAGE_OK = 200,
    PAGE_BAD_REQUEST = 400,
    PAGE_CONFLICT = 409,
    PAGE_FAILED = 500,
} page_status;

/* Plain words, or else JSON, which the server takes over. With neither, as when memory has run
 * out, the connection is closed. */
typedef struct page_reply {
    page_status status;
    const char *words; /* copied as soon as the route returns */
    json_t *json;
} page_reply;

/* One of the two functions is set, which decides the route's method. */
typedef struct page_route {
    const char *path;

    /* The result is taken over. NULL if memory runs out. */
    json_t *(*get)(void *context);

    /* `request` is NULL if the body is not JSON, or is too long. */
    page_reply (*post)(void *context, json_t *request);
} page_route;

/* A path that is no route's is a file's, and "/" is "/index.html". */
typedef struct page_site {
    const page_route *routes; /* ends with a NULL path */
    const web_file *files;    /* ends with a NULL name */
    void *context;
} page_site;

typedef struct page_server {
    struct MHD_Daemon *daemon; /* NULL if there is none */
    int fd;                    /* to wait on */
    page_site site;
    connection_list connections;
} page_server;

/* Takes the listening socket over. The site's context need not be ready until the server is run. */
bool page_server_start(page_server *self, int socket_fd, page_site site, diag *log);

/* Neither waits, and a zeroed server may be given to both. */
void page_server_run(page_server *self);
void page_server_stop(page_server *self);

#endif
