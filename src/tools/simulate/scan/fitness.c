/* Whether an upright scan can give a head's HRTF. */
#include "tools/simulate/scan/anatomy.h"
#include "tools/simulate/scan/placement.h"

/* From a small child's head to a large one with hair, and beyond. */
#define SMALLEST_MM 80.0F
#define LARGEST_MM 330.0F

/* Shoulders and collars are cut off at the sides too. */
#define WIDEST_NECK_MM 170.0F /* from the centre */
#define JAW_MM (-60.0F)       /* an open neck is lower than this */

#define MOST_PATCHED_FRACTION 0.3F
#define NOTABLE_PATCHED_FRACTION 0.1F
#define NEAR_EAR_MM 30.0F

#define NOTABLE_PINNA_HOLE_CM2 0.5F

#define FLOOR_TOLERANCE_MM 0.5F

/* A wider search would reach the pinna's other hollows. */
#define WIDEST_MISS_MM 14.0F

/* Ears that lie further askew than this belong to a head that is turned. */
#define MOST_ASKEW_DEG 8.0F

/* From the concha's upper hollow, the cymba, to the lower one, which has the canal. */
#define BELOW_CYMBA_MM 20.0F

/* The coarse skin may have missed a thin rim. */
#define MARGIN_MM 3.0F

/* A surface crosses 1.5 edges of a lattice for each cell's face of its area, on average. */
static float area_cm2(size_t skin_points) {
    return (float)skin_points * ANATOMY_CELL_MM * ANATOMY_CELL_MM / 1.5F / 100;
}

static bool is_below_neck(const placed_head *head, vec3 point_mm) {
    if (head->is_ball)
        return false;
    bool is_wide = fmaxf(fabsf(point_mm.x), fabsf(point_mm.y)) > WIDEST_NECK_MM;
    return point_mm.z < -NECK_CUT_MM || (point_mm.z < JAW_MM && is_wide);
}

static void cut_at_neck(placed_head *head) {
    skin *surface = &head->surface;
    bounds kept = BOUNDS_EMPTY;
    size_t count = 0;
    for (size_t i = 0; i < surface->count; i++) {
        if (is_below_neck(head, surface->points[i].at_mm))
            continue;
        bounds_include(&kept, surface->points[i].at_mm);
        surface->points[count] = surface->points[i];
        count++;
    }
    head->is_cut = count < surface->count;
    surface->count = count;
    head->size_mm = bounds_size(kept);

    const vec3 margin_mm = {MARGIN_MM, MARGIN_MM, MARGIN_MM};
    head->bounds_mm = (bounds){vec3_sub(kept.low, margin_mm), vec3_add(kept.high, margin_mm)};
    if (head->is_cut)
        head->bounds_mm.low.z = fmaxf(head->bounds_mm.low.z, -NECK_CUT_MM);
}

static bool check_shape(const placed_head *head, diag *log) {
    bounds upper = BOUNDS_EMPTY;
    for (size_t i = 0; i < head->surface.count; i++)
        if (head->surface.points[i].at_mm.z > JAW_MM)
            bounds_include(&upper, head->surface.points[i].at_mm);

    vec3 size_mm = bounds_size(upper);
    size_mm.z = head->size_mm.z;
    for (size_t axis = 0; axis < AXES; axis++) {
        float length_mm = coordinate_of(size_mm, axis);
        if (length_mm < SMALLEST_MM || length_mm > LARGEST_MM)
            return FAIL_INPUT(log,
                              "it is not a head, or has something joined to it: it is %.0f mm "
                              "long, %.0f wide and %.0f high",
                              size_mm.x, size_mm.y, size_mm.z);
    }

    if (!anatomy_has_crown(&head->surface))
        return FAIL_INPUT(log, "it is not a head, or is not upright: it does not narrow to a "
                               "crown above the ears");
    return true;
}

static bool check_holes(placed_head *head, diag *log) {
    size_t points = 0;
    size_t patches = 0;
    size_t pinna_patches[EARS] = {0};
    for (size_t i = 0; i < head->surface.count; i++) {
        skin_point point = head->surface.points[i];
        if (point.at_mm.z < JAW_MM)
            continue;
        points++;
        if (!point.is_patch)
            continue;

        patches++;
        for (size_t ear = 0; ear < EARS; ear++)
            if (distance_between(point.at_mm, head->ears_mm[ear]) < NEAR_EAR_MM)
                pinna_patches[ear]++;
    }

    head->patched_cm2 = area_cm2(patches);
    float fraction = (float)patches / (float)points;
    if (fraction > MOST_PATCHED_FRACTION)
        return FAIL_INPUT(log, "%.0f%% of the head is missing; the scan must go right round it",
                          100 * fraction);
    if (fraction > NOTABLE_PATCHED_FRACTION)
        diag_warn(log, "%.0f%% of the head is missing, and is closed with flat patches",
                  100 * fraction);

    for (size_t ear = 0; ear < EARS; ear++)
        if (area_cm2(pinna_patches[ear]) > NOTABLE_PINNA_HOLE_CM2)
            diag_warn(log,
                      "its %s ear has holes of %.1f square centimetres; they are closed, but its "
                      "treble depends on the shape that is missing",
                      ear_name(ear), area_cm2(pinna_patches[ear]));
    return true;
}

/* Below the canal there is only the lobe, so a hollow there that is as deep means a mark too high.
 */
static void warn_of_cymba(const placed_head *head, size_t ear, diag *log) {
    vec3 ear_mm = head->ears_mm[ear];
    vec3 below_mm = vec3_sub(ear_mm, step_along(AXIS_Z, BELOW_CYMBA_MM));
    vec3 lower_mm = {0};
    if (!anatomy_find_hollow(&head->surface, below_mm, 2 * ANATOMY_CELL_MM, &lower_mm))
        return;

    if (fabsf(lower_mm.y) <= fabsf(ear_mm.y))
        diag_warn(log,
                  "its %s ear seems too high: the pinna has a deeper hollow at %s; look at the "
                  "report, and give the canal's entrance",
                  ear_name(ear), head_point_text(head, lower_mm).text);
}

/* A canal lies at the concha's front edge, where a flat pinna has little rim. It still lies as deep
 * as the hollow beside it, which the tragus and the rim do not. */
static bool is_in_concha(const skin *surface, vec3 ear_mm) {
    if (anatomy_is_hollow(surface, ear_mm))
        return true;

    vec3 hollow_mm = {0};
    if (!anatomy_find_hollow(surface, ear_mm, ANATOMY_NEAR_MISS_MM, &hollow_mm))
        return false;
    return fabsf(ear_mm.y) <= fabsf(hollow_mm.y) + FLOOR_TOLERANCE_MM;
}

/* The nearer search comes first, since the concha is deepest some way behind the canal. */
static bool find_missed_hollow(const skin *surface, vec3 ear_mm, vec3 *hollow_mm) {
    if (anatomy_find_hollow(surface, ear_mm, ANATOMY_NEAR_MISS_MM, hollow_mm))
        return true;
    return anatomy_find_hollow(surface, ear_mm, WIDEST_MISS_MM, hollow_mm);
}

static bool check_ear(placed_head *head, size_t ear, diag *log) {
    const skin *surface = &head->surface;
    vec3 ear_mm = head->ears_mm[ear];
    if (is_in_concha(surface, ear_mm)) {
        warn_of_cymba(head, ear, log);
        return true;
    }

    vec3 hollow_mm = {0};
    bool is_given = head->given.has_ear[ear];
    if (!is_given && find_missed_hollow(surface, ear_mm, &hollow_mm)) {
        head->ears_mm[ear] = hollow_mm;
        diag_warn(log,
                  "the y axis just misses its %s ear, which is moved into the pinna's hollow at "
                  "%s; look at the report, and give both ears if that is not the canal",
                  ear_name(ear), head_point_text(head, hollow_mm).text);
        return true;
    }

    if (!anatomy_find_hollow(surface, ear_mm, ANATOMY_PINNA_REACH_MM, &hollow_mm)) {
        diag_warn(log, "no pinna is found round its %s ear, so that ear will hardly tell heights",
                  ear_name(ear));
        return true;
    }

    float gap_mm = distance_between(hollow_mm, ear_mm);
    point_text hollow = head_point_text(head, hollow_mm);
    if (!is_given)
        return FAIL_INPUT(log,
                          "the y axis misses its %s ear, whose hollow lies %.0f mm away at %s; "
                          "give {left-ear} and {right-ear}, at the canals' entrances",
                          ear_name(ear), gap_mm, hollow.text);

    diag_warn(log,
              "the %s ear that was given is not in the pinna's hollow, which is deepest %.0f mm "
              "away at %s; give the canal's entrance",
              ear_name(ear), gap_mm, hollow.text);
    return true;
}

/* Ears that were moved off the y axis in opposite ways show that every direction would be wrong. */
static bool check_ears_are_opposite(const placed_head *head, diag *log) {
    vec3 across_mm = vec3_sub(head->ears_mm[EAR_LEFT], head->ears_mm[EAR_RIGHT]);
    float askew_deg = atan2f(hypotf(across_mm.x, across_mm.z), across_mm.y) / RADIANS_PER_DEGREE;
    bool are_found = !head->given.has_ear[EAR_LEFT] && !head->given.has_ear[EAR_RIGHT];
    if (!are_found || askew_deg <= MOST_ASKEW_DEG)
        return true;
    return FAIL_INPUT(log,
                      "the head is turned: the line through its ears lies %.0f degrees from the y "
                      "axis; give {left-ear} and {right-ear}, at the canals' entrances",
                      askew_deg);
}

bool head_judge(placed_head *head, diag *log) {
    cut_at_neck(head);
    if (!check_holes(head, log) || !check_shape(head, log))
        return false;
    if (head->is_ball)
        return true;

    for (size_t ear = 0; ear < EARS; ear++)
        if (!check_ear(head, ear, log))
            return false;
    return check_ears_are_opposite(head, log);
}
