/* The spatialisers know only a listener at the seat, and places that spread inside a distance of 1.
 * So a source is moved to its direction from the listener, and its distance there becomes 1 unless
 * it is inside the head. All that the true distance does goes into its route:
 *
 *     distance          0 ........ 0.15 m ............. 1 m ............
 *     direct sound      holds      falls as 1/d         and loses treble
 *     near field        fades in   follows d
 *     spread            all round  its own
 *     room              the same at every distance */
#include "engine/distance.h"

#include "base/numeric.h"

/* An image stands for several, so one that the listener comes close to is held to this gain. */
#define LOUDEST_IMAGE_GAIN 2.0F

/* A measured room does not say how far its speakers were, and is heard as it is at this distance.
 */
#define MEASURED_SPEAKERS_M 1.0F

/* From the seat. The speakers of a bed are aligned, and so are equally far even in the corners. */
static polar polar_in_metres(const place *where) {
    polar position = place_polar(where);
    if (where->cartesian && where->kind == PINNA_SOURCE_OBJECT)
        position.distance = vec3_length(place_in_cube(where));
    return position;
}

static vec3 point_of(polar position) {
    vec3 direction = direction_of(position.azimuth_deg, position.elevation_deg);
    return vec3_scale(direction, position.distance);
}

vec3 distance_point_m(const place *where) {
    return point_of(polar_in_metres(where));
}

vec3 distance_seat_direction(const place *where) {
    polar position = place_polar(where);
    return direction_of(position.azimuth_deg, position.elevation_deg);
}

float distance_physical_gain(float distance_m) {
    return 1 / MAX(distance_m, NEAR_CLOSEST_M);
}

static polar polar_from_listener(polar from_seat, vec3 listener_m) {
    if (vec3_is_zero(listener_m))
        return from_seat;

    vec3 offset_m = vec3_sub(point_of(from_seat), listener_m);
    float distance_m = vec3_length(offset_m);
    if (distance_m == 0)
        return (polar){0};

    vec3 direction = vec3_scale(offset_m, 1 / distance_m);
    return (polar){.azimuth_deg = azimuth_deg_of(direction),
                   .elevation_deg = elevation_deg_of(direction),
                   .distance = distance_m};
}

static void move_to(place *where, polar position) {
    if (where->cartesian) {
        place_move_to(where, cube_of_polar(position));
        return;
    }
    where->position[0] = position.azimuth_deg;
    where->position[1] = position.elevation_deg;
    where->position[2] = position.distance;
}

/* Only objects spread by themselves, but a listener can walk through a bed's speaker too. */
static void spread_as_object(routing *route, place where) {
    where.kind = PINNA_SOURCE_OBJECT;
    route->lobe_count = spread_lobes(&where, route->lobes);
}

static void set_near_gains(routing *route, const routing_rules *rules, rotation head) {
    float own_curvature_per_m = 1 / MEASURED_SPEAKERS_M;
    if (!rules->room_replaces_hrtf)
        own_curvature_per_m = near_field_curvature_per_m(rules->near_gains);

    lobe turned[SPREAD_LOBES];
    near_field_ear_gains(rules->near_gains, routing_lobes(route, head, turned), route->lobe_count,
                         route->curvature_per_m, own_curvature_per_m, route->near_gains);
}

routing distance_route(const routing_rules *rules, const viewpoint *view, viewpoint *heard) {
    polar from_seat = polar_in_metres(&view->place);
    polar position = polar_from_listener(from_seat, view->listener.position_m);
    float distance_m = position.distance;
    position.distance = MIN(distance_m / NEAR_CLOSEST_M, 1);
    *heard = *view;
    move_to(&heard->place, position);

    routing route = routing_of(rules, heard);
    float gain = distance_physical_gain(distance_m);
    if (rules->distance == DISTANCE_LAW_IMAGE) {
        route.hrtf_gain *= MIN(from_seat.distance * gain, LOUDEST_IMAGE_GAIN);
        return route;
    }

    routing_apply_distance(&route, gain, distance_m);
    route.in_room = &view->place;
    if (route.lobe_count == 0)
        return route;

    route.curvature_per_m = 1 / MAX(distance_m, NEAR_CLOSEST_M);
    if (position.distance < 1 && view->place.kind == PINNA_SOURCE_BED)
        spread_as_object(&route, heard->place);
    if (rules->near_gains)
        set_near_gains(&route, rules, view->listener.head);
    return route;
}
