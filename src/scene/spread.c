/* ADM can spread a source in three ways, and each ends here as lobes:
 *
 *  - Divergence makes three lobes of one: the middle and a copy to each side.
 *  - Extent gives a lobe its width and height. A Cartesian box is turned into angles first.
 *  - An object inside the room widens as it nears the listener, until it is all round. */
#include "scene/spread.h"

#include "base/numeric.h"

/* A level unit vector to the right of a direction. At a pole only the azimuth can tell. */
static vec3 side_of(polar position, vec3 direction) {
    float horizontal = sqrtf(direction.x * direction.x + direction.y * direction.y);
    if (horizontal > 1e-3F)
        return (vec3){direction.y / horizontal, -direction.x / horizontal, 0};
    return direction_of(position.azimuth_deg - 90, 0);
}

/* The copy to the right if `sign` is 1, and to the left if it is -1. */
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
    powers[1] = whole->divergence / (1 + whole->divergence);
    powers[2] = powers[1];
    parts[1] = diverged(whole, -1);
    parts[2] = diverged(whole, 1);
    return SPREAD_LOBES;
}

static float size_along(vec3 size, vec3 axis) {
    return MIN(vec3_length((vec3){size.x * axis.x, size.y * axis.y, size.z * axis.z}), 1);
}

/* A box's size as a full angle in degrees (ITU-R BS.2127, section 10). Its size `across` the line
 * of sight can give up to 180. Its size `towards` the listener wraps it further round. */
static float angle_of_size(float across, float towards) {
    float flat = 2 * asinf(across);
    float wrapped = 2 * acosf(1 - 2 * towards);
    return (flat + across * MAX(wrapped - flat, 0)) / RADIANS_PER_DEGREE;
}

/* How far a source at this distance has spread, from 0 to 1 for all round. The curve starts with no
 * slope at the speakers' distance, and reaches 1 at the centre, where a point would flip sides. */
static float nearness(float distance) {
    float inside = clampf(1 - distance, 0, 1);
    return inside * inside;
}

/* A deep source has the mean nearness of its two ends, but never less than that of its middle. */
static float nearness_with_depth(float distance, float depth) {
    float of_ends = (nearness(distance - depth / 2) + nearness(distance + depth / 2)) / 2;
    return MAX(of_ends, nearness(distance));
}

static lobe lobe_of(const place *part, float power) {
    polar position = place_polar(part);
    vec3 direction = direction_of(position.azimuth_deg, position.elevation_deg);
    lobe patch = {.direction = direction,
                  .side = side_of(position, direction),
                  .width_deg = part->extent[EXTENT_WIDTH],
                  .height_deg = part->extent[EXTENT_HEIGHT],
                  .power = power};
    float depth = part->extent[EXTENT_DEPTH];

    if (part->cartesian && patch.width_deg + patch.height_deg + depth > 0) {
        vec3 size = {part->extent[EXTENT_WIDTH], depth, part->extent[EXTENT_HEIGHT]};
        vec3 up = vec3_cross(patch.side, direction);
        depth = size_along(size, direction);
        patch.width_deg = angle_of_size(size_along(size, patch.side), depth);
        patch.height_deg = angle_of_size(size_along(size, up), depth);
    }

    if (part->kind == PINNA_SOURCE_OBJECT) {
        float progress = nearness_with_depth(position.distance, depth);
        patch.width_deg = lerpf(patch.width_deg, 360, progress);
        patch.height_deg = lerpf(patch.height_deg, 360, progress);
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

lobe spread_turn_lobe(const lobe *patch, vec3 direction) {
    lobe turned = *patch;
    turned.direction = direction;

    /* A point has no use for its side. */
    if (patch->width_deg + patch->height_deg > 0) {
        float overlap = vec3_dot(patch->side, direction);
        turned.side = vec3_unit(vec3_sub(patch->side, vec3_scale(direction, overlap)));
    }
    return turned;
}

/* Each half of the lobe holds a lattice with one point in every column and in every row. Going from
 * one column to the next skips several rows, so that the points do not line up. */
size_t spread_points(const lobe *patch, vec3 points[SPREAD_POINTS]) {
    enum { PAIRS = SPREAD_POINTS / 2, FIRST_ROW = 4, ROW_STEP = 7 };
    const float largest_point_deg = 0.01F;

    points[0] = patch->direction;
    if (patch->width_deg + patch->height_deg <= largest_point_deg)
        return 1;

    vec3 up = vec3_cross(patch->side, patch->direction);
    float half_width = patch->width_deg / 2 * RADIANS_PER_DEGREE;
    float half_height = patch->height_deg / 2 * RADIANS_PER_DEGREE;
    float top_sine = sinf(MIN(half_height, PI_F / 2));
    float breadth = MIN(patch->width_deg / 180, 1);

    for (size_t column = 0; column < PAIRS; column++) {
        size_t row = (column * ROW_STEP + FIRST_ROW) % PAIRS;
        float height = (2 * (float)row + 1) / PAIRS - 1; /* from -1 to 1 */
        float azimuth = half_width * ((float)column + 0.5F) / PAIRS;

        /* The rows of a thin arc are even in angle, and those of a broad patch even in area. */
        float elevation = lerpf(height * half_height, asinf(height * top_sine), breadth);
        float horizontal = cosf(elevation);

        vec3 middle = vec3_add(vec3_scale(patch->direction, horizontal * cosf(azimuth)),
                               vec3_scale(up, sinf(elevation)));
        vec3 aside = vec3_scale(patch->side, horizontal * sinf(azimuth));
        points[2 * column] = vec3_add(middle, aside);
        points[2 * column + 1] = vec3_sub(middle, aside);
    }
    return SPREAD_POINTS;
}
