/* Some of the tracks of a file, and how people write them: "3, 11-14", counted from 1. */
#ifndef PINNA_SCENE_TRACK_SET_H
#define PINNA_SCENE_TRACK_SET_H

#include "base/limits.h"
#include "base/text.h"

/* A zeroed one is empty. */
typedef struct track_set {
    bool has[LIMIT_TRACKS]; /* by index, from 0 */
} track_set;

size_t track_set_count(const track_set *self);

/* One past its highest index, or 0 if it is empty. */
size_t track_set_end(const track_set *self);

/* Adds a list such as "3, 11-14" to the set, from the start of `words`. Returns what follows it, or
 * NULL if there is no list, or if it has a number that is no track's or a range that falls. */
const char *track_set_scan(track_set *self, const char *words);

/* Writes the list, with `separator` between its numbers and ranges. */
void track_set_write(const track_set *self, const char *separator, text *out);

/* Room for "tracks " and a list of as much as anybody would read. */
enum { TRACK_SET_NAME_BYTES = 256 };

/* For a message: "track 3" or "tracks 3, 11-14". A list that is too long ends in dots. */
const char *track_set_name(const track_set *self, char out[TRACK_SET_NAME_BYTES]);

#endif
