/* A recorded path of the head: a table of time, yaw, pitch and roll. */
#ifndef PINNA_IO_HEAD_PATH_H
#define PINNA_IO_HEAD_PATH_H

#include "base/geometry.h"
#include "io/csv.h"

typedef struct head_path {
    csv_table table; /* no rows means a still head */
} head_path;

bool head_path_read(head_path *self, const char *path, arena *pool, diag *log);

/* It glides between rows by the short way, and holds before the first and after the last. */
rotation head_path_at(const head_path *self, double time_s);

#endif
