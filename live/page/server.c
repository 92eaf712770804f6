/* Any web site that the user has open can make the browser send requests here. Three checks keep
 * those out: the Host must be one that no site can own, the Origin must be this page, and a command
 * must have a type that a form cannot send. */
#include "live/page/server.h"

#include <microhttpd.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "platform/clock.h"
#include "platform/live/sockets.h"
#include "report/report.h"

#define JSON_TYPE "application/json"

enum { LARGEST_BODY_BYTES = 1024, JSON_DIGITS = 9 };
enum { MOST_PASSES = 4 }; /* of the daemon in one run, so that a flood cannot starve the tracker */

typedef struct request_body {
    size_t size; /* may pass the limit; then the bytes are dropped */
    char bytes[LARGEST_BODY_BYTES];
} request_body;

static const struct {
    const char *name;
    const char *value;
} FIXED_HEADERS[] = {
    {"Content-Security-Policy",
     "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

static const struct {
    const char *ending;
    const char *type;
} FILE_TYPES[] = {
    {".html", "text/html; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".svg", "image/svg+xml"},
};

static enum MHD_Result respond(struct MHD_Connection *connection, unsigned status, const char *type,
                               const void *bytes, size_t size) {
    struct MHD_Response *response =
        MHD_create_response_from_buffer(size, (void *)bytes, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;

    MHD_add_response_header(response, "Content-Type", type);
    for (size_t i = 0; i < COUNT_OF(FIXED_HEADERS); i++)
        MHD_add_response_header(response, FIXED_HEADERS[i].name, FIXED_HEADERS[i].value);

    enum MHD_Result result = MHD_queue_response(connection, status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result say(struct MHD_Connection *connection, unsigned status, const char *words) {
    return respond(connection, status, "text/plain; charset=utf-8", words, strlen(words));
}

/* Takes the value over. */
static enum MHD_Result send_json(struct MHD_Connection *connection, unsigned status,
                                 json_t *value) {
    if (!value)
        return MHD_NO;

    text json = {0};
    report_add_json(&json, value, JSON_COMPACT | JSON_REAL_PRECISION(JSON_DIGITS));
    json_decref(value);

    enum MHD_Result result = MHD_NO;
    if (!json.failed)
        result = respond(connection, status, JSON_TYPE, json.data, json.length);
    text_free(&json);
    return result;
}

/* NULL if the request has none. */
static const char *header_of(struct MHD_Connection *connection, const char *name) {
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static bool starts_with(const char *whole, const char *start) {
    return strncmp(whole, start, strlen(start)) == 0;
}

static bool is_port_or_nothing(const char *rest) {
    if (rest[0] == '\0')
        return true;
    return rest[0] == ':' && strspn(rest + 1, "0123456789") == strlen(rest + 1);
}

/* Another site can point its own name at this machine (DNS rebinding), but that name cannot be a
 * numeric address or "localhost". `host` is NAME or [NAME], and may end in :PORT. */
static bool is_local_host(const char *host) {
    bool is_bracketed = host[0] == '[';
    const char *start = is_bracketed ? host + 1 : host;
    size_t length = strcspn(start, is_bracketed ? "]" : ":");

    const char *rest = start + length;
    if (is_bracketed && rest[0] != ']')
        return false;
    if (is_bracketed)
        rest++;

    char name[64];
    if (length >= sizeof name || !is_port_or_nothing(rest))
        return false;
    text_format(name, sizeof name, "%.*s", (int)length, start);

    if (text_same(name, "localhost"))
        return true;
    return is_bracketed ? socket_host_is_ipv6(name) : socket_host_is_ipv4(name);
}

static bool is_from_this_page(struct MHD_Connection *connection) {
    static const char scheme[] = "http://";
    const char *host = header_of(connection, "Host");
    if (!host || !is_local_host(host))
        return false;

    /* A browser gives an Origin whenever another site's page posts. */
    const char *origin = header_of(connection, "Origin");
    if (!origin)
        return true;
    return starts_with(origin, scheme) && text_same(origin + strlen(scheme), host);
}

static enum MHD_Result send_file(const page_site *site, struct MHD_Connection *connection,
                                 const char *url) {
    const char *name = strcmp(url, "/") == 0 ? "/index.html" : url;

    for (const web_file *file = site->files; file->name; file++) {
        if (strcmp(name, file->name) != 0)
            continue;

        for (size_t i = 0; i < COUNT_OF(FILE_TYPES); i++)
            if (text_ends_with(name, FILE_TYPES[i].ending))
                return respond(connection, MHD_HTTP_OK, FILE_TYPES[i].type, file->bytes,
                               file->size);
    }
    return say(connection, MHD_HTTP_NOT_FOUND, "There is no such page.\n");
}

/* NULL if there is none. */
static const page_route *route_at(const page_site *site, const char *url) {
    for (const page_route *route = site->routes; route->path; route++)
        if (strcmp(url, route->path) == 0)
            return route;
    return NULL;
}

static enum MHD_Result answer_post(const page_site *site, const page_route *route,
                                   struct MHD_Connection *connection, const request_body *body) {
    const char *type = header_of(connection, "Content-Type");
    if (!type || !starts_with(type, JSON_TYPE))
        return say(connection, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE, "A command is application/json.\n");

    json_t *request = NULL;
    if (body->size <= LARGEST_BODY_BYTES)
        request = json_loadb(body->bytes, body->size, 0, NULL);
    page_reply reply = route->post(site->context, request);
    json_decref(request);

    if (reply.words)
        return say(connection, reply.status, reply.words);
    return send_json(connection, reply.status, reply.json);
}

static enum MHD_Result answer(const page_site *site, struct MHD_Connection *connection,
                              const char *url, const char *method, const request_body *body) {
    if (!is_from_this_page(connection))
        return say(connection, MHD_HTTP_FORBIDDEN,
                   "Open this page as localhost, or by its numeric address.\n");

    const page_route *route = route_at(site, url);
    if (route && route->post) {
        if (strcmp(method, "POST") != 0)
            return say(connection, MHD_HTTP_METHOD_NOT_ALLOWED, "That address takes POST.\n");
        return answer_post(site, route, connection, body);
    }

    if (strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0)
        return say(connection, MHD_HTTP_METHOD_NOT_ALLOWED, "That address takes GET.\n");
    if (route)
        return send_json(connection, MHD_HTTP_OK, route->get(site->context));
    return send_file(site, connection, url);
}

static int descriptor_of(struct MHD_Connection *connection) {
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

/* The daemon calls this for the headers, for each piece of the body, and once more at the end. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection, const char *url,
                                  const char *method, const char *version, const char *upload,
                                  size_t *upload_size, void **state) {
    (void)version;
    page_server *self = context;
    request_body *body = *state;

    /* Only the headers have come, and an answer now would close the connection. */
    if (!body) {
        *state = calloc(1, sizeof *body);
        return *state ? MHD_YES : MHD_NO;
    }

    if (*upload_size > 0) {
        if (body->size + *upload_size <= LARGEST_BODY_BYTES)
            memcpy(body->bytes + body->size, upload, *upload_size);
        body->size += *upload_size;
        *upload_size = 0;
        return MHD_YES;
    }

    connections_note_activity(&self->connections, descriptor_of(connection));
    return answer(&self->site, connection, url, method, body);
}

static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode code) {
    (void)context;
    (void)connection;
    (void)code;
    free(*state);
}

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode code) {
    (void)state;
    page_server *self = context;

    if (code == MHD_CONNECTION_NOTIFY_STARTED)
        connections_note_activity(&self->connections, descriptor_of(connection));
    else
        connections_forget(&self->connections, descriptor_of(connection));
}

bool page_server_start(page_server *self, int socket_fd, page_site site, diag *log) {
    self->site = site;
    self->daemon =
        MHD_start_daemon(MHD_USE_EPOLL, 0, NULL, NULL, on_request, self, MHD_OPTION_LISTEN_SOCKET,
                         socket_fd, MHD_OPTION_NOTIFY_COMPLETED, on_completed, NULL,
                         MHD_OPTION_NOTIFY_CONNECTION, on_connection, self,
                         MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS, MHD_OPTION_END);
    if (!self->daemon)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the page's server cannot start");

    self->fd = MHD_get_daemon_info(self->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    return true;
}

/* Whether work is left that the daemon's descriptor will not announce. */
static bool has_work_left(const page_server *self) {
    MHD_UNSIGNED_LONG_LONG wait_ms = 0;

    return MHD_get_timeout(self->daemon, &wait_ms) == MHD_YES && wait_ms == 0;
}

void page_server_run(page_server *self) {
    if (!self->daemon)
        return;

    double began_s = clock_now_s();
    for (int pass = 0; pass < MOST_PASSES; pass++)
        if (MHD_run(self->daemon) != MHD_YES || !has_work_left(self))
            break;

    connections_drop_idle(&self->connections, began_s);
}

void page_server_stop(page_server *self) {
    if (self->daemon)
        MHD_stop_daemon(self->daemon);
}
