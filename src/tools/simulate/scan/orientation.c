/* Which way a head faces. A mesh's own front and top are kept where they agree with its nose, since
 * whoever levelled it knew better. Otherwise:
 *
 *     Given              What happens
 *     ears and nose      they align it
 *     ears               the nose is found, and aligns it with a warning
 *     nothing            it is refused, with the landmarks to give if they can be found
 *
 * A ball has no front of its own, so it keeps the mesh's, and its ears may lie anywhere. */
#include "tools/simulate/scan/anatomy.h"
#include "tools/simulate/scan/placement.h"

/* With the head level, as in the Frankfurt plane, an adult's nose ends about 125 mm before the
 * ear canals and 15 mm below them. Some scans are levelled by the tip itself, which the tolerance
 * takes in. */
#define NOSE_ELEVATION_DEG (-7.0F)
#define PITCH_TOLERANCE_DEG 16.0F

#define EARS_AXIS_TOLERANCE_DEG 15.0F
#define FACELESS_TOLERANCE_DEG 45.0F
#define NEAREST_NOSE_MM 40.0F /* to the ears' axis */
#define FURTHEST_FROM_TIP_MM 20.0F
#define MOST_OFF_CENTRE_MM 25.0F

/* Between the ears: what is usual, and what is taken at all. */
#define NARROWEST_USUAL_MM 100.0F
#define WIDEST_USUAL_MM 170.0F
#define NARROWEST_MM 80.0F
#define WIDEST_MM 200.0F

static float elevation_deg(vec3 point_mm) {
    return atan2f(point_mm.z, point_mm.x) / RADIANS_PER_DEGREE;
}

/* How far the line from the right ear to the left lies from the mesh's y. */
static float ears_axis_error_deg(const placed_head *head) {
    vec3 across = vec3_sub(frame_to_mesh(&head->frame, head->ears_mm[EAR_LEFT]),
                           frame_to_mesh(&head->frame, head->ears_mm[EAR_RIGHT]));
    return atan2f(hypotf(across.x, across.z), across.y) / RADIANS_PER_DEGREE;
}

/* Turns the frame about the ears' axis, until the nose has that elevation. */
static void pitch_nose_to(placed_head *head, float wanted_deg) {
    float angle = (elevation_deg(head->nose_mm) - wanted_deg) * RADIANS_PER_DEGREE;
    head_frame frame = head->frame;
    frame.axes[AXIS_X] = vec3_add(vec3_scale(head->frame.axes[AXIS_X], cosf(angle)),
                                  vec3_scale(head->frame.axes[AXIS_Z], sinf(angle)));
    frame.axes[AXIS_Z] = vec3_cross(frame.axes[AXIS_X], frame.axes[AXIS_Y]);
    head_set_frame(head, frame);
}

/* Whatever its pitch. With left and right swapped, a head seems upside down. */
static bool is_upside_down(placed_head *head) {
    head_frame before = head->frame;
    pitch_nose_to(head, 0);
    bool is_inverted = anatomy_is_upside_down(&head->surface, head->nose_mm);
    head_set_frame(head, before);
    return is_inverted;
}

static void keep_mesh_axes(placed_head *head, vec3 centre_mm) {
    head->alignment = ALIGNED_AS_SAVED;
    head_set_frame(head, (head_frame){.origin = frame_to_mesh(&head->frame, centre_mm),
                                      .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                      .mm_per_unit = head->frame.mm_per_unit});
}

/* A point on the chin or the brow would tilt every direction. */
static void warn_of_other_nose(const placed_head *head, vec3 found_mm, diag *log) {
    float gap_mm = distance_between(head->nose_mm, found_mm);
    if (gap_mm > FURTHEST_FROM_TIP_MM)
        diag_warn(log,
                  "the nose that was given lies %.0f mm from what looks like its tip, at %s; look "
                  "at the report",
                  gap_mm, head_point_text(head, found_mm).text);
}

static bool align_by_given_nose(placed_head *head, diag *log) {
    float reach_mm = hypotf(head->nose_mm.x, head->nose_mm.z);
    if (reach_mm < NEAREST_NOSE_MM)
        return FAIL_INPUT(log, "the nose that was given lies only %.0f mm from the ears' axis",
                          reach_mm);

    if (!head->is_ball && is_upside_down(head))
        diag_warn(log, "aligned by these landmarks it seems upside down; are {left-ear} and "
                       "{right-ear} swapped? They are the person's own left and right");

    pitch_nose_to(head, head->is_ball ? 0 : NOSE_ELEVATION_DEG);
    head->alignment = ALIGNED_BY_EARS_AND_NOSE;
    return true;
}

static bool orient_ball(placed_head *head, const solid *survey, vec3 centre_mm, diag *log) {
    for (size_t ear = 0; ear < EARS; ear++)
        if (!head->given.has_ear[ear])
            head->ears_mm[ear] = head_find_ear(survey, centre_mm, ear);

    if (head->given.has_nose) {
        head_frame centred = head->frame;
        centred.origin = frame_to_mesh(&head->frame, centre_mm);
        head_set_frame(head, centred);
        return align_by_given_nose(head, log);
    }

    keep_mesh_axes(head, centre_mm);
    if (ears_axis_error_deg(head) > FACELESS_TOLERANCE_DEG)
        diag_warn(log, "its ears do not lie to the left and right, which are +y and -y unless "
                       "{nose} is given");
    if (!head_has_given_ears(head))
        diag_warn(log, "it is a plain ball with no face or pinnae, so its ears are put straight to "
                       "the left and right of its centre");
    return true;
}

/* Whether both ears lie in a pinna's hollow, or close to it. */
static bool are_ears_at_pinnae(const placed_head *head) {
    for (size_t ear = 0; ear < EARS; ear++) {
        vec3 hollow_mm = {0};
        if (!anatomy_find_hollow(&head->surface, head->ears_mm[ear], ANATOMY_NEAR_MISS_MM,
                                 &hollow_mm))
            return false;
    }
    return true;
}

static bool orient_faceless(placed_head *head, diag *log) {
    if (ears_axis_error_deg(head) > FACELESS_TOLERANCE_DEG)
        return FAIL_INPUT(log, "its ears do not lie along y, and no nose is found to tell its "
                               "front by; give {nose}");

    if (!are_ears_at_pinnae(head) && !head_has_given_ears(head))
        return FAIL_INPUT(log, "it is not a head, or is in other axes: it has no ears on the y "
                               "axis and no nose in front; " ALIGNMENT_ADVICE);

    /* A model's ears need not be opposite, and then its own origin is its centre. */
    vec3 origin_mm = frame_to_head(&head->frame, (vec3){0});
    keep_mesh_axes(head, vec3_length(origin_mm) < MOST_OFF_CENTRE_MM ? origin_mm : (vec3){0});
    diag_warn(log, "no nose is found, so x is taken for its front and z for its top; look at the "
                   "report, and give both ears and {nose} if that is wrong");
    return true;
}

static bool refuse_turned(const placed_head *head, bool is_inverted, diag *log) {
    /* From an origin that is too high or too low, a level head seems tilted too. The points where
     * the axis leaves it are then no ears, and must not be offered as such. */
    if (!are_ears_at_pinnae(head))
        return FAIL_INPUT(log, "the y axis misses its ears; " ALIGNMENT_ADVICE);

    float nose_deg = elevation_deg(head->nose_mm);
    const char *fault = "is tilted forwards or backwards";
    if (is_inverted && fabsf(nose_deg) < 45)
        fault = "is upside down";
    if (is_inverted && fabsf(nose_deg) > 135)
        fault = "faces backwards";

    vec3 left_mm = head->ears_mm[is_inverted ? EAR_RIGHT : EAR_LEFT];
    vec3 right_mm = head->ears_mm[is_inverted ? EAR_LEFT : EAR_RIGHT];
    return FAIL_INPUT(log,
                      "the head %s, where x must be to the front and z up; to align it, give "
                      "{left-ear %s} {right-ear %s} {nose %s}",
                      fault, head_point_text(head, left_mm).text,
                      head_point_text(head, right_mm).text,
                      head_point_text(head, head->nose_mm).text);
}

static bool orient_by_found_nose(placed_head *head, diag *log) {
    bool is_inverted = is_upside_down(head);
    float pitch_deg = elevation_deg(head->nose_mm) - NOSE_ELEVATION_DEG;
    bool is_level = fabsf(pitch_deg) <= PITCH_TOLERANCE_DEG;
    if (is_level && !is_inverted && ears_axis_error_deg(head) <= EARS_AXIS_TOLERANCE_DEG)
        return true;

    if (!head_has_given_ears(head))
        return refuse_turned(head, is_inverted, log);
    if (is_inverted)
        return FAIL_INPUT(log,
                          "{left-ear} and {right-ear} seem to be swapped: they are the person's "
                          "own left and right. If they are not, give {nose %s} too",
                          head_point_text(head, head->nose_mm).text);

    diag_warn(log,
              "it is in other axes, and is aligned by the nose that was found at %s; look at the "
              "report, and give {nose} if that is wrong",
              head_point_text(head, head->nose_mm).text);
    pitch_nose_to(head, NOSE_ELEVATION_DEG);
    head->alignment = ALIGNED_BY_EARS_AND_NOSE;
    return true;
}

static bool check_width(const placed_head *head, bool has_face, diag *log) {
    float width_mm = head_ear_distance_mm(head);
    if (width_mm >= NARROWEST_MM && width_mm <= WIDEST_MM) {
        if (has_face && (width_mm < NARROWEST_USUAL_MM || width_mm > WIDEST_USUAL_MM))
            diag_warn(
                log,
                "its ears are %.0f mm apart, and an adult's about 140; is it at its true size?",
                width_mm);
        return true;
    }

    if (head_has_given_ears(head))
        return FAIL_INPUT(
            log,
            "its ears are %.0f mm apart, and a head's are about 140; scale it to its true size",
            width_mm);
    return FAIL_INPUT(
        log,
        "it measures %.0f mm along the y axis, and a head about 140 from ear to "
        "ear, so it is not a head at its true size, or is in other axes; " ALIGNMENT_ADVICE,
        width_mm);
}

static void centre_between_ears(placed_head *head) {
    vec3 middle_mm = vec3_between(head->ears_mm[EAR_LEFT], head->ears_mm[EAR_RIGHT], 0.5F);
    head_frame frame = head->frame;
    frame.origin = frame_to_mesh(&head->frame, middle_mm);
    head_set_frame(head, frame);
}

bool head_orient(placed_head *head, const solid *survey, arena *scratch, diag *log) {
    vec3 centre_mm = {0};
    bool is_round = anatomy_is_ball(survey, &centre_mm);
    head_frame survey_frame = head->frame;
    centre_between_ears(head);

    vec3 found_nose_mm = {0};
    bool has_face =
        anatomy_find_nose(&head->surface, are_ears_at_pinnae(head), scratch, &found_nose_mm);
    if (scratch->failed)
        return FAIL_MEMORY(log);

    head->is_ball = is_round && !has_face;
    if (head->is_ball) {
        head_set_frame(head, survey_frame);
        return orient_ball(head, survey, centre_mm, log);
    }

    if (!check_width(head, has_face, log))
        return false;
    if (head->given.has_nose) {
        if (has_face)
            warn_of_other_nose(head, found_nose_mm, log);
        return align_by_given_nose(head, log);
    }
    if (!has_face)
        return orient_faceless(head, log);

    head->has_nose = true;
    head->nose_mm = found_nose_mm;
    return orient_by_found_nose(head, log);
}
