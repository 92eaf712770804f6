/* Telling the listeners apart in a mushra.csv of webMUSHRA. */
#ifndef PINNA_TOOLS_LISTEN_WEBMUSHRA_H
#define PINNA_TOOLS_LISTEN_WEBMUSHRA_H

#include <jansson.h>

#include "tools/listen/design.h"

/* A zeroed one is empty and ready. */
typedef struct webmushra_sessions {
    json_t *known; /* counts and names, by keys that webmushra.c makes */
    text key;
} webmushra_sessions;

/* A name for the listener of a row that has no session_uuid. Give it the rows in their order. The
 * name lasts as long as `self`. NULL if memory runs out. */
const char *webmushra_listener(webmushra_sessions *self, const csv_header *header,
                               const csv_row *row);

/* webMUSHRA saves the pages for practice with the rest, and only their names tell them apart. */
bool webmushra_is_training(const char *item);

void webmushra_sessions_free(webmushra_sessions *self);

#endif
