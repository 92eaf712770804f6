/* Writes the head's turns and the listener's walk as a recording that --head can read. */
#ifndef PINNA_LIVE_CONTROL_HEAD_RECORDER_H
#define PINNA_LIVE_CONTROL_HEAD_RECORDER_H

#include "base/geometry.h"
#include "formats/output/output_file.h"

/* A zeroed one records nothing. */
typedef struct head_recorder {
    const char *path;
    output_file file;
    int write_error; /* the errno of the first write that failed, or 0 */
    double last_row_s;
    rotation last_pose;
    vec3 last_position_m;
} head_recorder;

/* Close it even if this fails. */
bool head_recorder_open(head_recorder *self, const output_request *request, diag *log);

/* The head leaves its last pose at `time_s`, and is at this one `glide_s` later. The table's time
 * cannot go back, so after a loop or a seek back nothing is added until it has caught up. */
void head_recorder_add(head_recorder *self, double time_s, double glide_s, rotation pose,
                       vec3 position_m);

/* Puts the file in its place. */
bool head_recorder_save(head_recorder *self, diag *log);

/* Drops the file unless it was saved. */
void head_recorder_close(head_recorder *self);

#endif
