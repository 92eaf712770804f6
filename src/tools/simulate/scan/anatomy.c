#include "tools/simulate/scan/anatomy.h"

/* A nose is the one place on the profile that is far from the skin on both sides of it: by about as
 * much as it is high, where a skull has 3 mm. */
#define BESIDE_NOSE_MM 20.0F
#define LEAST_NOSE_MM 9.0F
#define PROFILE_HALF_WIDTH_MM 5.0F
#define RIVAL_FRACTION 0.7F /* a nose has no ridge opposite that stands out nearly as far */
enum { PROFILE_STEPS = 180, TIP_SEARCH_STEPS = 3 };

/* Pinnae stand out behind and above their canals. A ridge within this angle of there is hair. */
#define HAIR_SECTOR_DEG 75.0F

/* A concha is about 20 mm wide and 12 mm deep. */
#define HOLLOW_RADIUS_MM 15.0F
#define LEAST_HOLLOW_MM 4.0F

enum { RIM_POINTS = 12, SIDE_REACH_PIXELS = 32, SIDE_PIXELS = 2 * SIDE_REACH_PIXELS + 1 };

/* An ellipsoid has the most volume that its moments allow. A cube has 89% of that. */
#define LEAST_BALL_FRACTION 0.99

static float radius_of(vec3 point_mm) {
    return hypotf(point_mm.x, point_mm.z);
}

/* The outermost point of the median plane at each angle round the ears' axis. */
static void trace_profile(const skin *head, vec3 profile[PROFILE_STEPS]) {
    for (size_t i = 0; i < head->count; i++) {
        vec3 point = head->points[i].at_mm;
        if (fabsf(point.y) > PROFILE_HALF_WIDTH_MM)
            continue;

        float turns = atan2f(point.z, point.x) / (2 * PI_F) + 1;
        size_t step = (size_t)(turns * PROFILE_STEPS) % PROFILE_STEPS;
        if (radius_of(point) > radius_of(profile[step]))
            profile[step] = point;
    }
}

/* The points in the plane at that y, moved into the median plane. */
static skin slice_at(const skin *head, float y_mm, arena *scratch) {
    skin slice = {.points = ARENA_NEW(scratch, skin_point, head->count)};
    for (size_t i = 0; slice.points && i < head->count; i++) {
        vec3 point = head->points[i].at_mm;
        if (fabsf(point.y - y_mm) <= ANATOMY_CELL_MM / 2) {
            slice.points[slice.count].at_mm = (vec3){point.x, 0, point.z};
            slice.count++;
        }
    }
    return slice;
}

/* How far each point of the profile stands out from both slices. False if one is empty. */
static bool measure_ridges(const skin *head, const vec3 profile[PROFILE_STEPS], arena *scratch,
                           float ridges_mm[PROFILE_STEPS]) {
    skin left = slice_at(head, BESIDE_NOSE_MM, scratch);
    skin right = slice_at(head, -BESIDE_NOSE_MM, scratch);
    if (left.count == 0 || right.count == 0)
        return false;

    for (size_t step = 0; step < PROFILE_STEPS; step++) {
        vec3 point = {profile[step].x, 0, profile[step].z};
        if (vec3_is_zero(point))
            continue;
        float left_mm = distance_between(point, skin_nearest(&left, point));
        float right_mm = distance_between(point, skin_nearest(&right, point));
        ridges_mm[step] = (left_mm + right_mm) / 2;
    }
    return true;
}

/* A tip is round, so its outermost point is a matter of chance. The middle of its cap is not. */
static vec3 middle_of_tip(const skin *head, vec3 outermost_mm) {
    const float cap_mm = 2;
    const float reach_mm = 15;
    vec3 sum = {0};
    float total = 0;
    for (size_t i = 0; i < head->count; i++) {
        vec3 point = head->points[i].at_mm;
        float weight = radius_of(point) - (radius_of(outermost_mm) - cap_mm);
        if (weight > 0 && distance_between(point, outermost_mm) < reach_mm) {
            sum = vec3_add(sum, vec3_scale(point, weight));
            total += weight;
        }
    }
    return vec3_scale(sum, 1 / total);
}

/* Midway between the places that stand out furthest on each side, near the ears' axis. */
static vec3 widest_place_mm(const skin *head) {
    vec3 leftmost = {0};
    vec3 rightmost = {0};
    for (size_t i = 0; i < head->count; i++) {
        vec3 point = head->points[i].at_mm;
        if (radius_of(point) > ANATOMY_PINNA_REACH_MM)
            continue;
        if (point.y > leftmost.y)
            leftmost = point;
        if (point.y < rightmost.y)
            rightmost = point;
    }
    return vec3_between(leftmost, rightmost, 0.5F);
}

/* A ponytail or a knot can stand out further than the nose. */
static void pass_over_hair(const skin *head, const vec3 profile[PROFILE_STEPS],
                           float ridges_mm[PROFILE_STEPS]) {
    vec3 pinnae_mm = widest_place_mm(head);
    pinnae_mm.y = 0;
    if (radius_of(pinnae_mm) < HOLLOW_RADIUS_MM)
        return;

    vec3 backwards = vec3_unit(pinnae_mm);
    float least_cosine = cosf(HAIR_SECTOR_DEG * RADIANS_PER_DEGREE);
    for (size_t step = 0; step < PROFILE_STEPS; step++)
        if (vec3_dot(profile[step], backwards) > least_cosine * radius_of(profile[step]))
            ridges_mm[step] = 0;
}

/* The bridge between deep-set eyes is a ridge too, but the profile goes on rising beside it. */
static bool is_tip(const vec3 profile[PROFILE_STEPS], size_t step) {
    for (size_t i = 0; i <= 2 * TIP_SEARCH_STEPS; i++) {
        vec3 beside = profile[(step + PROFILE_STEPS - TIP_SEARCH_STEPS + i) % PROFILE_STEPS];
        if (radius_of(beside) > radius_of(profile[step]))
            return false;
    }
    return true;
}

bool anatomy_find_nose(const skin *head, bool has_pinnae, arena *scratch, vec3 *tip_mm) {
    vec3 profile[PROFILE_STEPS] = {{0}};
    float ridges_mm[PROFILE_STEPS] = {0};
    trace_profile(head, profile);
    if (!measure_ridges(head, profile, scratch, ridges_mm))
        return false;
    if (has_pinnae)
        pass_over_hair(head, profile, ridges_mm);

    size_t tip = 0;
    float highest_mm = 0;
    for (size_t step = 0; step < PROFILE_STEPS; step++) {
        if (ridges_mm[step] > highest_mm && is_tip(profile, step)) {
            highest_mm = ridges_mm[step];
            tip = step;
        }
    }
    if (highest_mm < LEAST_NOSE_MM)
        return false;

    /* Two ridges back to back are pinnae, and then y is not the ears' axis. */
    for (size_t turn = PROFILE_STEPS * 3 / 8; turn <= PROFILE_STEPS * 5 / 8; turn++)
        if (ridges_mm[(tip + turn) % PROFILE_STEPS] > RIVAL_FRACTION * highest_mm)
            return false;

    *tip_mm = middle_of_tip(head, profile[tip]);
    return true;
}

/* One side of the head round a point, seen along the ears' axis. */
typedef struct side_view {
    vec3 centre_mm;
    float heights_mm[SIDE_PIXELS][SIDE_PIXELS]; /* by z and x; 0 where there is no head */
} side_view;

static void view_side(side_view *view, const skin *head, vec3 centre_mm) {
    *view = (side_view){.centre_mm = centre_mm};
    for (size_t i = 0; i < head->count; i++) {
        vec3 point = head->points[i].at_mm;
        long column = lroundf((point.x - centre_mm.x) / ANATOMY_CELL_MM) + SIDE_REACH_PIXELS;
        long row = lroundf((point.z - centre_mm.z) / ANATOMY_CELL_MM) + SIDE_REACH_PIXELS;
        if (column < 0 || column >= SIDE_PIXELS || row < 0 || row >= SIDE_PIXELS)
            continue;

        float height_mm = centre_mm.y > 0 ? point.y : -point.y;
        view->heights_mm[row][column] = MAX(view->heights_mm[row][column], height_mm);
    }
}

/* How far below its rim a point lies. Of two opposite points of the rim the lower counts, so that a
 * slope or a step is no hollow, and the mean is taken over all such pairs. */
static float depth_at(const side_view *view, long row, long column, float height_mm) {
    const float reach_pixels = HOLLOW_RADIUS_MM / ANATOMY_CELL_MM;
    const size_t pairs = RIM_POINTS / 2;
    float rim_mm = 0;
    for (size_t i = 0; i < pairs; i++) {
        float angle = 2 * PI_F * (float)i / RIM_POINTS;
        long up = lroundf(reach_pixels * sinf(angle));
        long along = lroundf(reach_pixels * cosf(angle));
        rim_mm += fminf(view->heights_mm[row + up][column + along],
                        view->heights_mm[row - up][column - along]);
    }
    return rim_mm / (float)pairs - height_mm;
}

bool anatomy_is_hollow(const skin *head, vec3 point_mm) {
    side_view view;
    view_side(&view, head, point_mm);
    float depth_mm = depth_at(&view, SIDE_REACH_PIXELS, SIDE_REACH_PIXELS, fabsf(point_mm.y));
    return depth_mm >= LEAST_HOLLOW_MM;
}

bool anatomy_find_hollow(const skin *head, vec3 near_mm, float reach_mm, vec3 *hollow_mm) {
    side_view view;
    view_side(&view, head, near_mm);

    const long reach = (long)(fminf(reach_mm, ANATOMY_PINNA_REACH_MM) / ANATOMY_CELL_MM);
    float deepest_mm = 0;
    for (long up = -reach; up <= reach; up++) {
        for (long along = -reach; along <= reach; along++) {
            long row = SIDE_REACH_PIXELS + up;
            long column = SIDE_REACH_PIXELS + along;
            float height_mm = view.heights_mm[row][column];
            float depth_mm = depth_at(&view, row, column, height_mm);
            bool is_in_reach = up * up + along * along <= reach * reach;
            if (!is_in_reach || height_mm == 0 || depth_mm <= deepest_mm)
                continue;

            deepest_mm = depth_mm;
            *hollow_mm =
                (vec3){near_mm.x + (float)along * ANATOMY_CELL_MM, copysignf(height_mm, near_mm.y),
                       near_mm.z + (float)up * ANATOMY_CELL_MM};
        }
    }
    return deepest_mm >= LEAST_HOLLOW_MM;
}

/* Of the points at that height which lie within `half_width_mm` of the median plane. */
static bounds section_at(const skin *head, float z_mm, float half_width_mm) {
    bounds section = BOUNDS_EMPTY;
    for (size_t i = 0; i < head->count; i++) {
        vec3 point = head->points[i].at_mm;
        if (fabsf(point.z - z_mm) <= ANATOMY_CELL_MM && fabsf(point.y) <= half_width_mm)
            bounds_include(&section, point);
    }
    return section;
}

/* From -1 to 1, which a clear difference reaches. It is 0 if there was nothing to measure. */
static float vote_of(float difference_mm, float clear_mm) {
    return isfinite(difference_mm) ? clampf(difference_mm / clear_mm, -1, 1) : 0;
}

/* No one sign holds for everybody, so three vote. */
bool anatomy_is_upside_down(const skin *head, vec3 nose_mm) {
    /* The skull is wider than the jaw. */
    const float from_ears_mm = 55;
    float skull_mm = bounds_size(section_at(head, from_ears_mm, INFINITY)).y;
    float jaw_mm = bounds_size(section_at(head, -from_ears_mm, INFINITY)).y;
    float votes = vote_of(skull_mm - jaw_mm, 12);

    /* A nose falls away more steeply under its tip than over it. */
    const float from_tip_mm = 14;
    float bridge_mm = section_at(head, nose_mm.z + from_tip_mm, PROFILE_HALF_WIDTH_MM).high.x;
    float lip_mm = section_at(head, nose_mm.z - from_tip_mm, PROFILE_HALF_WIDTH_MM).high.x;
    votes += vote_of(bridge_mm - lip_mm, 5);

    /* A pinna stands out furthest above its canal. */
    votes += vote_of(widest_place_mm(head).z, 15);
    return votes < -0.75F;
}

bool anatomy_has_crown(const skin *head) {
    bounds upper = BOUNDS_EMPTY;
    for (size_t i = 0; i < head->count; i++)
        if (head->points[i].at_mm.z > 0)
            bounds_include(&upper, head->points[i].at_mm);

    /* At nine tenths of its height a hemisphere has 0.44 of its width, and a box all of it. */
    vec3 whole_mm = bounds_size(upper);
    vec3 top_mm = bounds_size(section_at(head, 0.9F * upper.high.z, INFINITY));
    return top_mm.x < 0.85F * whole_mm.x && top_mm.y < 0.85F * whole_mm.y;
}

bool anatomy_is_ball(const solid *body, vec3 *centre_mm) {
    double count = 0;
    double sums[AXES] = {0};
    double products[AXES][AXES] = {{0}};
    for (size_t node = 0; node < lattice_size(&body->nodes); node++) {
        if (solid_is_air(body, node))
            continue;

        vec3 point = lattice_point_mm(&body->nodes, node);
        const double at[AXES] = {point.x, point.y, point.z};
        count++;
        for (size_t i = 0; i < AXES; i++) {
            sums[i] += at[i];
            for (size_t k = 0; k < AXES; k++)
                products[i][k] += at[i] * at[k];
        }
    }
    if (count == 0)
        return false;
    *centre_mm = (vec3){(float)(sums[AXIS_X] / count), (float)(sums[AXIS_Y] / count),
                        (float)(sums[AXIS_Z] / count)};

    /* Along each of an ellipsoid's axes, the variance is a fifth of the squared radius. */
    vec3 squares[AXES] = {{0}};
    for (size_t i = 0; i < AXES; i++) {
        for (size_t k = 0; k < AXES; k++) {
            double covariance = (products[i][k] - sums[i] * sums[k] / count) / count;
            squares[i] = vec3_add(squares[i], step_along(k, (float)(5 * covariance)));
        }
    }
    double determinant = vec3_dot(squares[AXIS_X], vec3_cross(squares[AXIS_Y], squares[AXIS_Z]));
    double ellipsoid_mm3 = 4 * PI / 3 * sqrt(fmax(determinant, 0));
    bool has_core = !solid_is_air(body, lattice_nearest(&body->nodes, *centre_mm));
    return has_core && count * pow(body->nodes.cell_mm, 3) > LEAST_BALL_FRACTION * ellipsoid_mm3;
}
