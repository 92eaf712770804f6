/* Where the source and the head were for each measurement. */
#include <string.h>

#include "base/numeric.h"
#include "io/sofa/sofa.h"

/* [M][C] or, for emitters, [E][C][M]. Either count may be one for all. */
typedef struct positions {
    const float *values; /* NULL if absent */
    size_t measurements, emitters;
    bool spherical, in_radians, by_emitter;
    vec3 fallback;
} positions;

static bool read_positions(netcdf_file *file, const char *name, const char *typed_like,
                           size_t measurements, size_t emitters, positions *out) {
    netcdf_variable variable = netcdf_find(file, name), typed = netcdf_find(file, typed_like);
    char type[NETCDF_TEXT_BYTES] = "", units[NETCDF_TEXT_BYTES] = "";
    if (!variable.count)
        return true;
    out->by_emitter = !strcmp(name, "EmitterPosition") && variable.count > 3;
    out->emitters = out->by_emitter ? variable.sizes[0] : 1;
    out->measurements = variable.count / 3 / out->emitters;
    if (variable.count != 3 * out->emitters * out->measurements ||
        (out->measurements != 1 && out->measurements != measurements) ||
        (out->emitters != 1 && out->emitters != emitters))
        return FAIL_INPUT(file->log, "%s has %zu values for %zu measurements of %zu emitters", name,
                          variable.count, measurements, emitters);
    if (typed.count) {
        netcdf_text(file, &typed, "Type", type);
        netcdf_text(file, &typed, "Units", units);
    }
    out->values = netcdf_read(file, &variable);
    out->spherical = *type ? text_contains(type, "spherical")
                           : text_contains(units, "deg") || text_contains(units, "radian");
    out->in_radians = text_contains(units, "radian") || text_contains(units, "rad,");
    if (out->values && !*type && !*units && !strcmp(name, "SourcePosition")) {
        for (size_t i = 0; i < variable.count; i++)
            out->spherical |= fabsf(out->values[i]) > 20;
        diag_warn(file->log, "SourcePosition has no Type or Units; by its values it is %s",
                  out->spherical ? "spherical" : "cartesian");
    }
    return out->values != NULL;
}

/* In our axes; SOFA's are x front, y left, z up. Some files give every source a radius of 0. */
static vec3 position_at(const positions *list, size_t measurement, size_t emitter,
                        float zero_radius) {
    if (!list->values)
        return list->fallback;
    size_t m = measurement % list->measurements, stride = list->by_emitter ? list->measurements : 1;
    const float *v =
        list->values + (list->by_emitter ? emitter % list->emitters * 3 * stride + m : 3 * m);
    float a = v[0], b = v[stride], c = v[2 * stride];
    float unit_deg = list->in_radians ? 1 / RADIANS_PER_DEGREE : 1;
    return list->spherical ? vec3_scale(direction_of(wrap_deg(a * unit_deg), b * unit_deg),
                                        c != 0 ? c : zero_radius)
                           : (vec3){-b, a, c};
}

sofa_pose *sofa_read_poses(netcdf_file *file, size_t measurements, size_t emitters) {
    static const char *const names[] = {"SourcePosition", "EmitterPosition", "ListenerPosition",
                                        "ListenerView", "ListenerUp"};
    enum { SOURCE, EMITTER, LISTENER, VIEW, UP, LISTS };
    positions lists[LISTS] = {[VIEW] = {.fallback = {0, 1, 0}}, [UP] = {.fallback = {0, 0, 1}}};
    for (size_t i = 0; i < LISTS; i++)
        if (!read_positions(file, names[i], names[MIN(i, VIEW)], measurements, emitters, &lists[i]))
            return NULL;
    sofa_pose *poses = ARENA_NEW(&file->pool, sofa_pose, measurements * emitters);
    if (!poses)
        (void)FAIL_MEMORY(file->log);
    else if (!lists[emitters > 1 ? EMITTER : SOURCE].values)
        diag_fail(file->log, PINNA_ERROR_INPUT, "it has no %s",
                  names[emitters > 1 ? EMITTER : SOURCE]);
    for (size_t i = 0; poses && file->log->status == PINNA_OK && i < measurements * emitters; i++) {
        size_t m = i / emitters;
        vec3 emitter = position_at(&lists[EMITTER], m, i % emitters, emitters > 1),
             listener = position_at(&lists[LISTENER], m, 0, 0);
        vec3 offset = vec3_sub(
            vec3_add(position_at(&lists[SOURCE], m, 0, vec3_length(emitter) == 0), emitter),
            listener);
        vec3 front = position_at(&lists[VIEW], m, 0, 1);
        front = vec3_length(front) > 1e-6F ? vec3_unit(front) : lists[VIEW].fallback;
        vec3 right = vec3_cross(front, position_at(&lists[UP], m, 0, 1));
        right = vec3_length(right) > 1e-6F ? right : vec3_cross(front, lists[UP].fallback);
        if (vec3_length(offset) < 1e-6F || vec3_length(right) < 1e-6F) {
            diag_fail(file->log, PINNA_ERROR_INPUT,
                      "measurement %zu has no direction: its source is on the listener, or "
                      "ListenerUp lies along ListenerView",
                      m + 1);
            break;
        }
        right = vec3_unit(right);
        vec3 heard = {vec3_dot(offset, right), vec3_dot(offset, front),
                      vec3_dot(offset, vec3_cross(right, front))};
        float yaw_deg = azimuth_deg_of(front);
        poses[i] = (sofa_pose){vec3_unit(heard),
                               vec3_unit(offset),
                               listener,
                               vec3_length(offset),
                               yaw_deg < -179.9F ? 180 : yaw_deg,
                               elevation_deg_of(front)};
    }
    return file->log->status == PINNA_OK ? poses : NULL;
}
