/* A head that has been found in a mesh. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_HEAD_H
#define PINNA_TOOLS_SIMULATE_SCAN_HEAD_H

#include "tools/simulate/scan/solid.h"
#include "tools/simulate/scan/units.h"

/* The head is cut off this far below the ears, which is under the chin and over the shoulders. */
#define NECK_CUT_MM 130.0F

/* What the user has pointed out, in the mesh's own units and axes. */
typedef struct landmarks {
    bool has_ear[EARS];
    vec3 ears[EARS];
    bool has_nose; /* only with both ears */
    vec3 nose;
} landmarks;

typedef enum head_alignment {
    ALIGNED_AS_SAVED,
    ALIGNED_BY_EARS, /* it keeps the mesh's pitch */
    ALIGNED_BY_EARS_AND_NOSE
} head_alignment;

typedef struct placed_head {
    landmarks given;
    const length_unit *unit;
    head_frame frame;
    head_alignment alignment;
    bool is_ball; /* a sphere or an ellipsoid, which stands in for a head */

    /* In the head's frame. */
    vec3 ears_mm[EARS];
    bool has_nose;
    vec3 nose_mm;
    skin surface; /* coarse; it ends at the neck's cut */
    vec3 size_mm;
    bounds bounds_mm; /* with a margin */

    bool is_cut; /* the scan goes on below the neck's cut */
    size_t loose_pieces;
    float patched_cm2; /* of holes that were closed, above the jaw */
} placed_head;

static inline bool head_has_given_ears(const placed_head *head) {
    return head->given.has_ear[EAR_LEFT] && head->given.has_ear[EAR_RIGHT];
}

static inline float head_ear_distance_mm(const placed_head *head) {
    return distance_between(head->ears_mm[EAR_LEFT], head->ears_mm[EAR_RIGHT]);
}

static inline const char *ear_name(size_t ear) {
    return ear == EAR_LEFT ? "left" : "right";
}

/* Where a line along y from a point inside first reaches the air. That is the floor of the concha
 * or the canal, even if the tragus hides it from outside. */
vec3 head_find_ear(const solid *survey, vec3 inside_mm, size_t ear);

/* Takes its skin, its ears and its nose into another frame. */
void head_set_frame(placed_head *head, head_frame frame);

/* How many give a tenth of a millimetre in the mesh's units. */
int head_point_decimals(const placed_head *head);

/* A point of the head as the user would give it: "X,Y,Z" in the mesh's own units and axes. */
typedef struct point_text {
    char text[64];
} point_text;
point_text head_point_text(const placed_head *head, vec3 point_mm);

#endif
