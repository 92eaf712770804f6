/* Finds a head's features on its skin. The ears' axis must be y. Every threshold lies far from what
 * people have and from what a smooth skull has, since heads differ. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_ANATOMY_H
#define PINNA_TOOLS_SIMULATE_SCAN_ANATOMY_H

#include "tools/simulate/scan/solid.h"

/* The spacing of the skin's points that these functions expect. */
#define ANATOMY_CELL_MM 2.0F

/* A pinna lies within this of its canal. */
#define ANATOMY_PINNA_REACH_MM 45.0F

/* An axis that misses the concha by less than this has only caught the tragus, or the rim. */
#define ANATOMY_NEAR_MISS_MM 8.0F

/* Looks all round the ears' axis. False if nothing stands out as a nose does. `has_pinnae` says
 * that the axis is known to pass through both. */
bool anatomy_find_nose(const skin *head, bool has_pinnae, arena *scratch, vec3 *tip_mm);

/* Whether the skin rises all round a point on the side of the head, as it does round a concha. */
bool anatomy_is_hollow(const skin *head, vec3 point_mm);

/* The deepest such place within that reach of a point, as seen from the side. False if there is
 * none. */
bool anatomy_find_hollow(const skin *head, vec3 near_mm, float reach_mm, vec3 *hollow_mm);

/* For a head whose nose lies along x. */
bool anatomy_is_upside_down(const skin *head, vec3 nose_mm);

/* For an upright head: whether it narrows to a dome above the ears. */
bool anatomy_has_crown(const skin *head);

/* Whether a solid is a sphere or an ellipsoid, in any position. */
bool anatomy_is_ball(const solid *body, vec3 *centre_mm);

#endif
