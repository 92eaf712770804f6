/* Messages of Open Sound Control 1.0. liblo reads and writes them. Its servers are not used,
 * since they listen on every interface and cannot be told otherwise. */
#ifndef PINNA_LIVE_CONTROL_OSC_MESSAGE_H
#define PINNA_LIVE_CONTROL_OSC_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

enum { OSC_MOST_VALUES = 4, OSC_MOST_PARTS = 4, OSC_ADDRESS_BYTES = 256 };
enum { OSC_WORD_BYTES = 4 }; /* all that a packet holds is padded to a multiple of this */

typedef struct osc_message {
    char address[OSC_ADDRESS_BYTES];
    size_t count;
    double values[OSC_MOST_VALUES]; /* finite */
    const char *text;               /* in place of values; may be NULL */
    bool has_integers;              /* in a reply; otherwise its values go as floats */
} osc_message;

/* An address, cut at its slashes. Each part may hold OSC's wildcards. */
typedef struct osc_pattern {
    size_t count;
    const char *parts[OSC_MOST_PARTS]; /* these point into `characters` */
    char characters[OSC_ADDRESS_BYTES];
} osc_pattern;

/* Where the answers to queries go. */
typedef struct osc_replies {
    void (*send)(void *context, const void *packet, size_t bytes);
    void *context;
} osc_replies;

/* The message lasts only for the call. */
typedef bool (*osc_handler)(void *context, const osc_message *message);

/* Gives the handler a message, or each message of a bundle. False if any is malformed, has
 * arguments that an osc_message cannot hold, or is refused by the handler. */
bool osc_packet_read(void *packet, size_t bytes, osc_handler handle, void *context);

void osc_reply(const osc_replies *replies, const osc_message *answer);

/* False if the address has too many parts to be one of ours. */
bool osc_pattern_split(osc_pattern *out, const char *address);

/* Whether one part of a pattern matches a name. */
bool osc_matches(const char *part, const char *name);

#endif
