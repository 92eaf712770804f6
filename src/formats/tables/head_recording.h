/* A recording of the head: a table of times, with yaw, pitch and roll or with a quaternion, and
 * perhaps with a position. */
#ifndef PINNA_FORMATS_TABLES_HEAD_RECORDING_H
#define PINNA_FORMATS_TABLES_HEAD_RECORDING_H

#include "base/geometry.h"
#include "formats/tables/csv.h"

/* A recording that Pinna makes starts with this line, and then the version. Version 2 added the
 * position. */
#define HEAD_RECORDING_TITLE "# Pinna head path, version "
enum { HEAD_RECORDING_VERSION = 2 };

typedef struct head_recording {
    csv_table table;   /* no rows means a still head */
    double *times_s;   /* [rows], from the first sample */
    rotation *poses;   /* [rows] */
    vec3 *positions_m; /* [rows], or NULL if the listener stays at the seat */
} head_recording;

/* For a head that only turns: positions that cannot be read are passed over like any other column.
 */
bool head_recording_read(head_recording *self, const char *path, arena *pool, diag *log);

/* For one that walks too: they are an error. */
bool head_recording_read_walk(head_recording *self, const char *path, arena *pool, diag *log);

/* It glides between rows by the short way, and holds before the first and after the last. */
rotation head_recording_at(const head_recording *self, double time_s);

/* The same, in straight lines. */
vec3 head_recording_position_at(const head_recording *self, double time_s);

#endif
