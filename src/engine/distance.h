/* The physical law of distance: sources stand at points of a room, in metres, and the listener may
 * walk among them. The *seat* is where the listener starts, at the origin. */
#ifndef PINNA_ENGINE_DISTANCE_H
#define PINNA_ENGINE_DISTANCE_H

#include "engine/routing.h"

/* Where a source stands. From the seat it has the direction that it has under any other law. */
vec3 distance_point_m(const place *where);

/* That direction, which even a source at the seat has. */
vec3 distance_seat_direction(const place *where);

/* The gain of the direct sound at that distance. */
float distance_physical_gain(float distance_m);

/* In place of routing_of(), for a source that has a position. `heard` becomes the viewpoint that
 * the spatialisers are to have: the same source, as if the listener were at the seat. The route
 * points into `view`. Real-time safe. */
routing distance_route(const routing_rules *rules, const viewpoint *view, viewpoint *heard);

#endif
