/* Real files often state their coordinates wrongly, or not at all. So the attributes are believed
 * unless the values contradict them, and each such guess gets a warning. */
#include "formats/responses/sofa/positions.h"

#include <string.h>

#include "base/numeric.h"

#define FURTHEST_SOURCE_M 20.0F /* a larger value with no unit is an angle */
#define ROUNDING_RADIANS 0.01F
#define HIGHEST_ELEVATION_DEG 91.0F /* with room for rounding */

enum { FEWEST_RADIAN_ENTRIES = 4 };

/* The three values of one entry, as the file has them. */
static vec3 stored_at(const position_list *list, size_t measurement, size_t emitter) {
    size_t column = measurement % list->measurements;
    if (!list->is_by_emitter) {
        const float *row = list->values + 3 * column;
        return (vec3){row[0], row[1], row[2]};
    }

    size_t stride = list->measurements;
    const float *first = list->values + (emitter % list->emitters) * 3 * stride + column;
    return (vec3){first[0], first[stride], first[2 * stride]};
}

/* As direction_of(), but with the same bits on every system. Four neighbours of a regular grid lie
 * on one circle, so the last bit decides how they are cut into triangles. C libraries differ in the
 * last bit of sinf(), and a double that is rounded to a float hides that. */
static vec3 portable_direction_of(float azimuth_deg, float elevation_deg) {
    float azimuth = azimuth_deg * RADIANS_PER_DEGREE;
    float elevation = elevation_deg * RADIANS_PER_DEGREE;
    float horizontal = (float)cos((double)elevation);

    return (vec3){.x = -(float)sin((double)azimuth) * horizontal,
                  .y = (float)cos((double)azimuth) * horizontal,
                  .z = (float)sin((double)elevation)};
}

vec3 position_list_at(const position_list *list, size_t measurement, size_t emitter,
                      float zero_radius_m) {
    if (!list->values)
        return (vec3){0, 0, 0};

    vec3 stored = stored_at(list, measurement, emitter);
    if (!list->is_spherical)
        return vec3_scale((vec3){-stored.y, stored.x, stored.z}, list->metres_per_unit);

    vec3 direction = portable_direction_of(wrap_deg(stored.x * list->degrees_per_unit),
                                           stored.y * list->degrees_per_unit);
    float radius_m = stored.z != 0 ? stored.z * list->metres_per_unit : zero_radius_m;
    return vec3_scale(direction, radius_m);
}

/* The least and the greatest of each of the three stored values. */
typedef struct value_range {
    vec3 low;
    vec3 high;
} value_range;

static value_range range_of(const position_list *list) {
    value_range range = {.low = stored_at(list, 0, 0), .high = stored_at(list, 0, 0)};
    for (size_t i = 1; i < list->measurements * list->emitters; i++) {
        vec3 at = stored_at(list, i / list->emitters, i % list->emitters);
        range.low = (vec3){MIN(range.low.x, at.x), MIN(range.low.y, at.y), MIN(range.low.z, at.z)};
        range.high =
            (vec3){MAX(range.high.x, at.x), MAX(range.high.y, at.y), MAX(range.high.z, at.z)};
    }
    return range;
}

static vec3 largest_magnitudes(value_range range) {
    return (vec3){MAX(-range.low.x, range.high.x), MAX(-range.low.y, range.high.y),
                  MAX(-range.low.z, range.high.z)};
}

/* Whether the angles would all lie within 7 degrees of the front, but go at least half way round
 * the head as radians. Azimuths that end on whole or half numbers are a narrow grid of degrees. */
static bool looks_like_radians(const position_list *list, value_range range) {
    if (list->measurements * list->emitters < FEWEST_RADIAN_ENTRIES)
        return false;
    if (fmodf(range.low.x, 0.5F) == 0 && fmodf(range.high.x, 0.5F) == 0)
        return false;

    vec3 largest = largest_magnitudes(range);
    if (largest.x > 2 * PI_F + ROUNDING_RADIANS || largest.y > PI_F / 2 + ROUNDING_RADIANS)
        return false;
    return range.high.x - range.low.x >= PI_F - ROUNDING_RADIANS;
}

static float metres_per_unit(const char *units) {
    if (text_contains(units, "millim") || text_ends_with(units, "mm"))
        return 0.001F;
    if (text_contains(units, "centim") || text_ends_with(units, "cm"))
        return 0.01F;
    if (text_contains(units, "inch"))
        return 0.0254F;
    if (text_contains(units, "feet") || text_contains(units, "foot"))
        return 0.3048F;
    return 1;
}

/* Chooses between spherical and cartesian by the Type, or else the Units, or else the values. */
static void choose_system(position_list *list, const char *name, const char *type,
                          const char *units, diag *log) {
    bool has_angles = text_contains(units, "deg") || text_contains(units, "rad");
    bool is_known = text_contains(type, "spherical") || text_contains(type, "cartesian");
    list->is_spherical = is_known ? text_contains(type, "spherical") : has_angles;

    vec3 largest = largest_magnitudes(range_of(list));
    bool is_beyond_metres = fmaxf(largest.x, fmaxf(largest.y, largest.z)) > FURTHEST_SOURCE_M;
    bool is_unstated = type[0] == '\0' && units[0] == '\0' && strcmp(name, "SourcePosition") == 0;
    bool is_contradicted = is_known && !list->is_spherical && has_angles && is_beyond_metres;
    if (is_unstated || is_contradicted)
        list->is_spherical = is_beyond_metres;

    const char *system = list->is_spherical ? "spherical" : "cartesian";
    if (is_unstated)
        diag_warn(log, "%s has no Type or Units; by its values it is %s", name, system);
    else if (is_contradicted)
        diag_warn(log, "%s is called cartesian, but by its Units and values it is spherical", name);
    else if (type[0] != '\0' && !is_known && vec3_length(largest) > 0)
        diag_warn(log, "%s has the unknown Type \"%s\"; it is read as %s", name, type, system);
}

static void choose_angle_unit(position_list *list, const char *name, const char *units, diag *log) {
    value_range range = range_of(list);
    bool is_in_radians = text_contains(units, "radian") || text_contains(units, "rad,");
    if (!is_in_radians && looks_like_radians(list, range)) {
        diag_warn(log, "the angles in %s should be degrees, but look like radians and are read so",
                  name);
        is_in_radians = true;
    }
    list->degrees_per_unit = is_in_radians ? 1 / RADIANS_PER_DEGREE : 1;
}

/* Some files write -30 as 330, which is no fault. */
static void warn_of_elevations(const position_list *list, const char *name, diag *log) {
    for (size_t i = 0; i < list->measurements * list->emitters; i++) {
        float stored = stored_at(list, i / list->emitters, i % list->emitters).y;
        if (fabsf(wrap_deg(stored * list->degrees_per_unit)) > HIGHEST_ELEVATION_DEG) {
            diag_warn(
                log,
                "%s has elevations beyond 90 degrees, which are taken over the pole; if they "
                "are measured from the zenith, or round the ears' axis, sources are misplaced",
                name);
            return;
        }
    }
}

/* False if the variable's values do not fit the file's measurements and emitters. */
static bool find_counts(position_list *list, const netcdf_variable *variable, size_t measurements,
                        size_t emitters) {
    list->is_by_emitter = strcmp(variable->name, "EmitterPosition") == 0 && variable->count > 3;
    list->emitters = list->is_by_emitter ? variable->sizes[0] : 1;
    list->measurements = variable->count / 3 / list->emitters;

    if (variable->count != 3 * list->emitters * list->measurements)
        return false;
    if (list->measurements != 1 && list->measurements != measurements)
        return false;
    return list->emitters == 1 || list->emitters == emitters;
}

/* The variable whose Type and Units apply to this one. */
static netcdf_variable find_typed_variable(const netcdf_file *file, const netcdf_variable *variable,
                                           const char *typed_like) {
    char type[NETCDF_TEXT_BYTES];
    netcdf_text(file, variable, "Type", type);
    netcdf_variable fallback = netcdf_find(file, typed_like);

    if (type[0] == '\0' && fallback.count > 0)
        return fallback;
    return *variable;
}

bool position_list_read(position_list *out, netcdf_file *file, const char *name,
                        const char *typed_like, size_t measurements, size_t emitters) {
    netcdf_variable variable = netcdf_find(file, name);
    *out = (position_list){0};
    if (variable.count == 0)
        return true;

    if (!find_counts(out, &variable, measurements, emitters))
        return FAIL_INPUT(file->log, "%s has %zu values for %zu measurements of %zu emitters", name,
                          variable.count, measurements, emitters);
    out->values = netcdf_read(file, &variable);
    if (!out->values)
        return false;

    char type[NETCDF_TEXT_BYTES];
    char units[NETCDF_TEXT_BYTES];
    netcdf_variable typed = find_typed_variable(file, &variable, typed_like);
    netcdf_text(file, &typed, "Type", type);
    netcdf_text(file, &typed, "Units", units);

    out->metres_per_unit = metres_per_unit(units);
    choose_system(out, name, type, units, file->log);
    if (out->is_spherical) {
        choose_angle_unit(out, name, units, file->log);
        warn_of_elevations(out, name, file->log);
    }
    return true;
}
