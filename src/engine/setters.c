/* The control thread's side of an engine. Each call checks its arguments and posts a change. */
#include "engine/engine_state.h"
#include "scene/public_source.h"

#define LONGEST_GLIDE_S 3600.0
#define SHORTEST_FADER_GLIDE_S 0.005 /* a faster one would click */
#define LARGEST_GAIN 1e6F

static bool is_glide(double glide_s) {
    return glide_s >= 0 && glide_s <= LONGEST_GLIDE_S;
}

/* False for NaN too. */
static bool is_gain(double gain) {
    return fabs(gain) <= LARGEST_GAIN;
}

static bool has_source(const pinna_engine *self, size_t index) {
    return self && index < self->source_count;
}

pinna_status pinna_engine_set_source(pinna_engine *self, size_t index, const pinna_source *source,
                                     double glide_s) {
    pinna_source whole;
    if (!has_source(self, index) || !is_glide(glide_s) || !public_source_read(source, &whole) ||
        !is_gain(whole.gain))
        return PINNA_ERROR_ARGUMENT;

    self->sources[index] = whole;
    self->is_readable[index] = true;
    controls_post_source(&self->controls, index, public_source_place(&whole), whole.gain,
                         !whole.jump, glide_s);
    return PINNA_OK;
}

void engine_set_place(pinna_engine *self, size_t index, place where, float gain, bool glides,
                      double glide_s) {
    waypoint target = {.place = where, .gain = gain};
    self->is_readable[index] = public_source_of_waypoint(&target, &self->sources[index]);
    controls_post_source(&self->controls, index, where, gain, glides, glide_s);
}

pinna_status pinna_engine_get_source(const pinna_engine *self, size_t index, pinna_source *source) {
    if (!has_source(self, index) || !self->is_readable[index] ||
        !public_source_write(&self->sources[index], source))
        return PINNA_ERROR_ARGUMENT;
    return PINNA_OK;
}

pinna_status pinna_engine_set_gain(pinna_engine *self, size_t index, double gain, double glide_s) {
    if (!has_source(self, index) || !is_gain(gain) || !is_glide(glide_s))
        return PINNA_ERROR_ARGUMENT;
    double glide_frames = MAX(glide_s, SHORTEST_FADER_GLIDE_S) * self->rate_hz;
    faders_set(&self->faders, index, (float)gain, glide_frames);
    for (size_t i = 0; self->fader_leaders && i < self->source_count; i++)
        if (self->fader_leaders[i] == index)
            faders_set(&self->faders, i, (float)gain, glide_frames);
    return PINNA_OK;
}

static pinna_status set_head(pinna_engine *self, rotation head, double glide_s) {
    if (!self || !isfinite(head.w) || !is_glide(glide_s))
        return PINNA_ERROR_ARGUMENT;
    controls_post_head(&self->controls, head, glide_s);
    return PINNA_OK;
}

pinna_status pinna_engine_set_head(pinna_engine *self, double yaw_deg, double pitch_deg,
                                   double roll_deg, double glide_s) {
    rotation head = rotation_of_head((float)yaw_deg, (float)pitch_deg, (float)roll_deg);
    return set_head(self, head, glide_s);
}

pinna_status pinna_engine_set_head_quaternion(pinna_engine *self, double w, double x, double y,
                                              double z, double glide_s) {
    rotation head;
    if (!rotation_of_quaternion(w, x, y, z, &head))
        return PINNA_ERROR_ARGUMENT;
    return set_head(self, head, glide_s);
}

/* False for NaN too. */
static bool is_coordinate(double value_m) {
    return fabs(value_m) <= LIMIT_WALK_M;
}

pinna_status pinna_engine_set_head_position(pinna_engine *self, double x_m, double y_m, double z_m,
                                            double glide_s) {
    bool is_position = is_coordinate(x_m) && is_coordinate(y_m) && is_coordinate(z_m);
    if (!self || !is_position || !is_glide(glide_s))
        return PINNA_ERROR_ARGUMENT;
    controls_post_position(&self->controls, (vec3){(float)x_m, (float)y_m, (float)z_m}, glide_s);
    return PINNA_OK;
}

pinna_status pinna_engine_set_blend(pinna_engine *self, double blend, double glide_s) {
    bool is_blend = (float)blend >= 0 && (float)blend <= 1;
    if (!self || !is_blend || !is_glide(glide_s))
        return PINNA_ERROR_ARGUMENT;
    controls_post_blend(&self->controls, (float)blend, glide_s);
    return PINNA_OK;
}
