#include "live/control/head_recorder.h"

#include "base/numeric.h"
#include "formats/tables/head_recording.h"
#include "platform/files.h"

#define SHORTEST_STEP_S 0.002 /* between rows */
enum { ANGLE_DECIMALS = 2, POSITION_DECIMALS = 4 };

static void write_text(head_recorder *self, const char *characters, size_t length) {
    if (self->write_error == 0)
        self->write_error = file_write(self->file.fd, characters, length);
}

static void add_row(head_recorder *self, double time_s, rotation pose, vec3 position_m) {
    float angles_deg[3];
    rotation_angles_deg(pose, angles_deg);

    /* Rounding first keeps a tiny negative value from being written as -0.00. */
    double yaw_deg = round_to(angles_deg[0], ANGLE_DECIMALS);
    double pitch_deg = round_to(angles_deg[1], ANGLE_DECIMALS);
    double roll_deg = round_to(angles_deg[2], ANGLE_DECIMALS);
    double x_m = round_to(position_m.x, POSITION_DECIMALS);
    double y_m = round_to(position_m.y, POSITION_DECIMALS);
    double z_m = round_to(position_m.z, POSITION_DECIMALS);

    char row[160];
    size_t length = text_format(row, sizeof row, "%.4f,%.2f,%.2f,%.2f,%.4f,%.4f,%.4f\n", time_s,
                                yaw_deg, pitch_deg, roll_deg, x_m, y_m, z_m);
    write_text(self, row, length);
    self->last_row_s = time_s;
}

bool head_recorder_open(head_recorder *self, const output_request *request, diag *log) {
    static const char header[] = HEAD_RECORDING_TITLE "2\ntime,yaw,pitch,roll,x,y,z\n";
    *self = (head_recorder){.path = request->path, .last_pose = ROTATION_NONE};

    log->file = request->path;
    if (!output_file_open(&self->file, request, log))
        return false;

    write_text(self, header, sizeof header - 1);
    add_row(self, 0, self->last_pose, self->last_position_m);
    return true;
}

void head_recorder_add(head_recorder *self, double time_s, double glide_s, rotation pose,
                       vec3 position_m) {
    if (!self->path)
        return;

    if (time_s > self->last_row_s + SHORTEST_STEP_S)
        add_row(self, time_s, self->last_pose, self->last_position_m);
    if (time_s + glide_s > self->last_row_s + SHORTEST_STEP_S)
        add_row(self, time_s + glide_s, pose, position_m);
    self->last_pose = pose;
    self->last_position_m = position_m;
}

bool head_recorder_save(head_recorder *self, diag *log) {
    if (!self->path)
        return true;

    log->file = self->path;
    if (self->write_error != 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write it", self->write_error);
    return output_file_commit(&self->file, log);
}

void head_recorder_close(head_recorder *self) {
    if (self->path)
        output_file_close(&self->file);
}
