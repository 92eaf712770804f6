#include "load/head.h"

rotation load_fixed_head(const pinna_settings *settings) {
    return rotation_of_head((float)settings->yaw_deg, (float)settings->pitch_deg,
                            (float)settings->roll_deg);
}

void load_warn_of_walk(const scene *model, diag *log) {
    if (model->needs.field_orders != 0)
        diag_warn(log, "a sound field has no distances, so it comes along when the listener walks");
    if (model->needs.microphones > 0)
        diag_warn(log, "a ring's recording has no distances, so it comes along when the listener "
                       "walks");
}

static bool read_recording(head_recording *out, arena *pool, const pinna_settings *settings,
                           diag *log) {
    if (settings->distance_model == DISTANCE_PHYSICAL)
        return head_recording_read_walk(out, settings->head, pool, log);
    if (!head_recording_read(out, settings->head, pool, log))
        return false;

    if (out->positions_m)
        diag_warn(log,
                  "%s has positions, and the listener walks only with "
                  "{distance-model physical}",
                  settings->head);
    out->positions_m = NULL;
    return true;
}

bool load_head(head_plan *out, arena *pool, const pinna_settings *settings, const scene *model,
               diag *log) {
    *out = (head_plan){.fixed = load_fixed_head(settings)};
    if (!settings->head[0])
        return true;
    if (!read_recording(&out->recording, pool, settings, log))
        return false;
    if (model && out->recording.positions_m)
        load_warn_of_walk(model, log);

    double first_s = out->recording.times_s[0];
    if (model && model->frames >= 0 && first_s * model->rate_hz > (double)model->frames)
        diag_warn(log, "%s starts at %g s, after the audio has ended, so the head does not move",
                  settings->head, first_s);
    return true;
}

rotation head_plan_at(const head_plan *self, double time_s) {
    return rotation_product(self->fixed, head_recording_at(&self->recording, time_s));
}

vec3 head_plan_position_at(const head_plan *self, double time_s) {
    return head_recording_position_at(&self->recording, time_s);
}
