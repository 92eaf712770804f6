/* The columns of a head's recording that say where the listener is. */
#ifndef PINNA_FORMATS_TABLES_HEAD_WALK_H
#define PINNA_FORMATS_TABLES_HEAD_WALK_H

#include "formats/tables/head_recording.h"

/* Whether the text has this column of times, some coordinates, and no other numbers. Any others may
 * be a pose whose heading is misspelt. */
bool head_walk_is_all(const char *utf8, csv_column time);

/* Sets the positions of a recording whose times have been read from the same text, unless its
 * listener never leaves the seat. If `has_bare_quaternion`, plain x, y and z are no position. */
bool head_walk_parse(head_recording *self, const char *utf8, csv_column time,
                     bool has_bare_quaternion, arena *pool, diag *log);

#endif
