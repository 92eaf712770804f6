/* A first frame comes from the landmarks that were given, or else is the mesh's own. In it the scan
 * is surveyed as a coarse solid, so that holes, inner surfaces and loose pieces mislead none of the
 * later steps. */
#include "tools/simulate/scan/placement.h"

#include "tools/simulate/scan/anatomy.h"

/* Seen from between the ears, an open neck is about a tenth of the sphere. */
#define FEWEST_LAYERS 0.6
#define MOST_LAYERS 12.0

#define WELL_INSIDE_RADII 0.5F
#define ROUNDNESS_RADII 0.1F

#define SURVEY_REACH_MM 220.0F
#define FURTHEST_FROM_SKIN_MM 10.0F

static vec3 middle_of(const vec3 ears[EARS]) {
    return vec3_between(ears[EAR_LEFT], ears[EAR_RIGHT], 0.5F);
}

/* With y along the ears' axis, and x as near to the mesh's x as that allows. */
static bool align_with_ears(head_frame *frame, const vec3 ears[EARS], diag *log) {
    vec3 across = vec3_sub(ears[EAR_LEFT], ears[EAR_RIGHT]);
    if (!isnormal(vec3_length(across)))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "{left-ear} and {right-ear} are the same point");

    vec3 left = vec3_unit(across);
    size_t forward_axis = fabsf(left.x) < 0.9F ? AXIS_X : AXIS_Z;
    vec3 up = vec3_unit(vec3_cross(step_along(forward_axis, 1), left));
    *frame = (head_frame){.origin = middle_of(ears), .axes = {vec3_cross(left, up), left, up}};
    return true;
}

static bool check_surroundings(const placed_head *head, surroundings seen, diag *log) {
    if (seen.layers > MOST_LAYERS)
        return FAIL_INPUT(log, "it is not a head: its faces lie %.0f deep on average", seen.layers);
    if (seen.layers >= FEWEST_LAYERS)
        return true;

    if (head_has_given_ears(head))
        return FAIL_INPUT(log,
                          "it surrounds only %.0f%% of the point between the ears; the scan must "
                          "go right round the head, and the ears be given in its own units",
                          100 * seen.layers);
    return FAIL_INPUT(log,
                      "it surrounds only %.0f%% of the origin, so it is not a whole head, or lies "
                      "elsewhere; " ALIGNMENT_ADVICE,
                      100 * seen.layers);
}

/* Where a point lies in the ellipsoid that fills a box: 0 at its centre, and 1 on its surface. */
static float radii_from_centre(bounds box, vec3 point) {
    vec3 offset = vec3_sub(point, vec3_between(box.low, box.high, 0.5F));
    vec3 radii = vec3_scale(bounds_size(box), 0.5F);
    return vec3_length((vec3){offset.x / radii.x, offset.y / radii.y, offset.z / radii.z});
}

/* A head must lie round the origin, which tells where its ears are. A ball needs no telling, so it
 * is looked at from its middle wherever it lies. */
static vec3 viewpoint_of(const triangle_mesh *mesh) {
    const vec3 origin = {0};
    bounds box = BOUNDS_EMPTY;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        bounds_include(&box, mesh->vertices[i]);
    if (radii_from_centre(box, origin) < WELL_INSIDE_RADII)
        return origin;

    for (size_t i = 0; i < mesh->vertex_count; i++) {
        bool is_on_ball = fabsf(radii_from_centre(box, mesh->vertices[i]) - 1) < ROUNDNESS_RADII;
        if (!is_on_ball)
            return origin;
    }
    return vec3_between(box.low, box.high, 0.5F);
}

static bool choose_first_frame(placed_head *head, const triangle_mesh *mesh, diag *log) {
    head->frame = (head_frame){.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    if (head_has_given_ears(head)) {
        head->alignment = ALIGNED_BY_EARS;
        if (!align_with_ears(&head->frame, head->given.ears, log))
            return false;
    } else {
        head->frame.origin = viewpoint_of(mesh);
    }

    surroundings seen = surroundings_of(mesh, head->frame.origin);
    if (!check_surroundings(head, seen, log))
        return false;

    head->unit = seen.unit;
    if (!head->unit)
        return FAIL_INPUT(log,
                          "it is about %.3g across, which is no head's size in millimetres (190), "
                          "centimetres (19) or metres (0.19); scale it to its true size",
                          2 * seen.radius);
    head->frame.mm_per_unit = head->unit->millimetres;
    return true;
}

static bounds survey_bounds(const triangle_mesh *mesh, const head_frame *frame) {
    bounds all = {0};
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        vec3 point = frame_to_head(frame, mesh->vertices[i]);
        bounds_include(&all, (vec3){clampf(point.x, -SURVEY_REACH_MM, SURVEY_REACH_MM),
                                    clampf(point.y, -SURVEY_REACH_MM, SURVEY_REACH_MM),
                                    clampf(point.z, -SURVEY_REACH_MM, SURVEY_REACH_MM)});
    }
    return all;
}

static bool take_given_point(const placed_head *head, vec3 in_mesh, const char *name,
                             vec3 *point_mm, diag *log) {
    *point_mm = frame_to_head(&head->frame, in_mesh);
    vec3 nearest_mm = skin_nearest(&head->surface, *point_mm);
    float gap_mm = distance_between(*point_mm, nearest_mm);
    if (gap_mm <= FURTHEST_FROM_SKIN_MM)
        return true;
    return FAIL_INPUT(log,
                      "the %s that was given lies %.0f mm from the skin, whose nearest point is "
                      "%s; give it in the mesh's own units and axes",
                      name, gap_mm, head_point_text(head, nearest_mm).text);
}

static bool take_landmarks(placed_head *head, const solid *survey, diag *log) {
    static const char *const names[EARS] = {"left ear", "right ear"};
    const landmarks *given = &head->given;
    for (size_t ear = 0; ear < EARS; ear++) {
        if (!given->has_ear[ear])
            head->ears_mm[ear] = head_find_ear(survey, (vec3){0}, ear);
        else if (!take_given_point(head, given->ears[ear], names[ear], &head->ears_mm[ear], log))
            return false;
    }

    head->has_nose = given->has_nose;
    if (!given->has_nose)
        return true;
    return take_given_point(head, given->nose, "nose", &head->nose_mm, log);
}

static bool survey_and_orient(placed_head *head, const triangle_mesh *mesh, solid *survey,
                              arena *pool, diag *log) {
    lattice nodes = solid_lattice(survey_bounds(mesh, &head->frame), ANATOMY_CELL_MM);
    if (!solid_build(survey, mesh, &head->frame, nodes))
        return FAIL_MEMORY(log);
    if (solid_is_air(survey, lattice_nearest(&nodes, (vec3){0})))
        return FAIL_INPUT(
            log, "it encloses no head round the point between the ears; " ALIGNMENT_ADVICE);

    head->loose_pieces = survey->loose_pieces;
    if (!solid_take_skin(survey, pool, &head->surface))
        return FAIL_MEMORY(log);
    return take_landmarks(head, survey, log) && head_orient(head, survey, &survey->pool, log);
}

bool head_place(placed_head *head, const triangle_mesh *mesh, const landmarks *given, arena *pool,
                diag *log) {
    *head = (placed_head){.given = *given};
    if (!choose_first_frame(head, mesh, log))
        return false;

    solid survey = {0};
    bool is_upright = survey_and_orient(head, mesh, &survey, pool, log);
    arena_free(&survey.pool);
    return is_upright && head_judge(head, log);
}
