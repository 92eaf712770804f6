/* UDP and listening TCP sockets, on IPv4 or IPv6. None ever waits, and no name is looked up. An
 * open one is a descriptor, which file_close() closes. */
#ifndef PINNA_PLATFORM_LIVE_SOCKETS_H
#define PINNA_PLATFORM_LIVE_SOCKETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LOOPBACK_HOST "127.0.0.1"

typedef enum socket_kind { SOCKET_UDP, SOCKET_TCP_LISTENER } socket_kind;

/* A host and a port, in the system's form. */
typedef struct socket_address {
    unsigned char bytes[128];
    size_t size;
} socket_address;

/* False unless `host` is a numeric address. */
bool socket_address_parse(socket_address *out, const char *host, uint16_t port);
uint16_t socket_address_port(const socket_address *self);
void socket_address_set_port(socket_address *self, uint16_t port);

/* Whether the text is such an address, in the strict form that a URL has. */
bool socket_host_is_ipv4(const char *host);
bool socket_host_is_ipv6(const char *host);

/* Returns a descriptor, or minus an errno. A port of 0 is replaced with the one that the system
 * chose. */
int socket_open(socket_kind kind, socket_address *address);

/* Returns the size of a packet, or a negative number if none is waiting. */
int64_t socket_receive(int fd, void *packet, size_t capacity, socket_address *sender);

/* A packet that cannot be sent is lost, as any UDP packet may be. */
void socket_send(int fd, const void *packet, size_t bytes, const socket_address *receiver);

/* Ends a TCP connection, and leaves its descriptor for its owner to close. */
void socket_shut_down(int fd);

#endif
