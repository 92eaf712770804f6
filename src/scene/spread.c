#include "scene/spread.h"

#include "base/numeric.h"

/* To the right of a direction, and level. */
static vec3 side_of(polar position, vec3 direction) {
    float flat = sqrtf(direction.x * direction.x + direction.y * direction.y);
    return flat > 1e-3F ? (vec3){direction.y / flat, -direction.x / flat, 0}
                        : direction_of(position.azimuth_deg - 90, 0);
}

static place diverged(const place *whole, float sign) {
    place part = *whole;
    if (whole->cartesian) {
        part.position[0] = clampf(part.position[0] + sign * whole->divergence_range, -1, 1);
        return part;
    }
    polar centre = place_polar(whole);
    vec3 ahead = direction_of(centre.azimuth_deg, centre.elevation_deg);
    float angle = sign * whole->divergence_range * RADIANS_PER_DEGREE;
    vec3 turned =
        vec3_add(vec3_scale(ahead, cosf(angle)), vec3_scale(side_of(centre, ahead), sinf(angle)));
    part.position[0] = azimuth_deg_of(turned);
    part.position[1] = elevation_deg_of(turned);
    return part;
}

size_t spread_diverge(const place *whole, place parts[SPREAD_LOBES], float powers[SPREAD_LOBES]) {
    parts[0] = *whole;
    powers[0] = 1;
    if (whole->divergence <= 0 || whole->divergence_range <= 0)
        return 1;
    powers[0] = (1 - whole->divergence) / (1 + whole->divergence);
    powers[1] = powers[2] = whole->divergence / (1 + whole->divergence);
    parts[1] = diverged(whole, -1);
    parts[2] = diverged(whole, 1);
    return 3;
}

static float size_along(vec3 size, vec3 axis) {
    return MIN(vec3_length((vec3){size.x * axis.x, size.y * axis.y, size.z * axis.z}), 1);
}

/* A box's size as a full angle (ITU-R BS.2127, section 10). */
static float angle_of_size(float across, float towards) {
    float flat = 2 * asinf(across), wrapped = 2 * acosf(1 - 2 * towards);
    return (flat + across * MAX(wrapped - flat, 0)) / RADIANS_PER_DEGREE;
}

/* How much of the way to all round a source at this distance has spread. The curve leaves the
 * speakers' distance level, and reaches 1 at the centre, where a point would flip sides. */
static float nearness(float distance) {
    float inside = clampf(1 - distance, 0, 1);
    return inside * inside;
}

static lobe lobe_of(const place *part, float power) {
    polar position = place_polar(part);
    vec3 direction = direction_of(position.azimuth_deg, position.elevation_deg);
    lobe patch = {direction, side_of(position, direction), part->extent[EXTENT_WIDTH],
                  part->extent[EXTENT_HEIGHT], power};
    float depth = part->extent[EXTENT_DEPTH];
    if (part->cartesian && patch.width_deg + patch.height_deg + depth > 0) {
        vec3 size = {part->extent[EXTENT_WIDTH], depth, part->extent[EXTENT_HEIGHT]};
        float towards = size_along(size, direction);
        patch.width_deg = angle_of_size(size_along(size, patch.side), towards);
        patch.height_deg =
            angle_of_size(size_along(size, vec3_cross(patch.side, direction)), towards);
        depth = towards;
    }
    if (part->kind == PINNA_SOURCE_OBJECT) {
        float share =
            (nearness(position.distance - depth / 2) + nearness(position.distance + depth / 2)) / 2;
        share = MAX(share, nearness(position.distance));
        patch.width_deg = lerpf(patch.width_deg, 360, share);
        patch.height_deg = lerpf(patch.height_deg, 360, share);
    }
    return patch;
}

size_t spread_lobes(const place *whole, lobe lobes[SPREAD_LOBES]) {
    place parts[SPREAD_LOBES];
    float powers[SPREAD_LOBES];
    size_t count = spread_diverge(whole, parts, powers);
    for (size_t i = 0; i < count; i++)
        lobes[i] = lobe_of(&parts[i], powers[i]);
    return count;
}

size_t spread_points(const lobe *patch, vec3 points[SPREAD_POINTS]) {
    enum { PAIRS = SPREAD_POINTS / 2, LATTICE_STEP = 7 };
    points[0] = patch->direction;
    if (patch->width_deg + patch->height_deg <= 0.01F)
        return 1;
    vec3 up = vec3_cross(patch->side, patch->direction);
    float half_width = patch->width_deg / 2 * RADIANS_PER_DEGREE,
          half_height = patch->height_deg / 2 * RADIANS_PER_DEGREE;
    float top = sinf(MIN(half_height, PI_F / 2)), breadth = MIN(patch->width_deg / 180, 1);
    for (size_t i = 0; i < PAIRS; i++) {
        float across = half_width * ((float)i + 0.5F) / PAIRS;
        float share = (2 * (float)((i * LATTICE_STEP + 4) % PAIRS) + 1) / PAIRS - 1;
        /* A thin arc is even in angle, and a broad patch in area. */
        float above = lerpf(share * half_height, asinf(share * top), breadth), flat = cosf(above);
        vec3 middle = vec3_add(vec3_scale(patch->direction, flat * cosf(across)),
                               vec3_scale(up, sinf(above)));
        vec3 aside = vec3_scale(patch->side, flat * sinf(across));
        points[2 * i] = vec3_add(middle, aside);
        points[2 * i + 1] = vec3_sub(middle, aside);
    }
    return SPREAD_POINTS;
}
