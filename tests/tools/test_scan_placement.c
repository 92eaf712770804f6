/* Finding a head in a mesh, and making a solid of it. */
#include "support/scans.h"
#include "tools/simulate/scan/placement.h"

static const landmarks NOTHING = {0};
static const head_frame MESH_FRAME = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .mm_per_unit = 1};

static warning_list said;
static pinna_error error;

static bool try_placing(placed_head *head, triangle_mesh mesh, landmarks given) {
    said.count = 0;
    diag log = {.error = &error, .warnings = &said, .dialect = &OPTIONS_DIALECT};
    return head_place(head, &mesh, &given, &test_pool, &log);
}

/* `warning` is NULL if there must be none. */
static placed_head placed(triangle_mesh mesh, landmarks given, const char *warning) {
    placed_head head;
    if (!try_placing(&head, mesh, given))
        fail_msg("%s", error.message);
    if (!warning && said.count > 0)
        fail_msg("%s", said.lines[0]);
    if (warning) {
        assert_above(said.count, 1);
        assert_mentions(said.lines[0], warning);
    }
    return head;
}

static const char *refusal_of(triangle_mesh mesh, landmarks given) {
    placed_head head;
    assert_false(try_placing(&head, mesh, given));
    return error.message;
}

static landmarks ears_at(vec3 left, vec3 right) {
    return (landmarks){.has_ear = {true, true}, .ears = {left, right}};
}

/* Far points of the original must come back to where they were. */
static void assert_undoes(const placed_head *head, scan_move move, double tolerance_mm) {
    for (size_t axis = 0; axis < AXES; axis++) {
        vec3 point = step_along(axis, 100);
        vec3 again = frame_to_head(&head->frame, scan_moved_point(point, move));
        assert_below(distance_between(again, point), tolerance_mm);
    }
}

TEST(a_scan_as_people_have_it_needs_no_options) {
    triangle_mesh scan =
        scan_joined(scan_with_holes(scan_head(), 9), scan_scaled(scan_head(), 0.7F, (vec3){0}));
    scan = scan_joined(scan, scan_scaled(scan_ball(8), 1, (vec3){0, 100, 0}));
    scan = scan_joined(scan, scan_scaled(scan_ball(50), 1, (vec3){2000, 0, 0}));
    placed_head head = placed(scan_scaled(scan, 0.1F, (vec3){0}), NOTHING, NULL);

    assert_string_equal(head.unit->name, "cm");
    assert_below(distance_between(head.ears_mm[EAR_LEFT], SCAN_LEFT_EAR_MM), 0.3);
    assert_below(distance_between(head.ears_mm[EAR_RIGHT], SCAN_RIGHT_EAR_MM), 0.3);
    assert_below(distance_between(head.nose_mm, SCAN_NOSE_MM), 4);
    assert_near(head.size_mm.z, 135 + 120, 2);
    assert_int_equal(head.loose_pieces, 1);
    assert_above(head.patched_cm2, 12 * PI * 0.9 * 0.9 * 0.8);
    assert_int_equal(head.alignment, ALIGNED_AS_SAVED);
}

TEST(a_room_round_the_head_does_not_decide_the_units) {
    triangle_mesh head = scan_punched(scan_head(), (vec3){0, 0, -120}, 60);
    triangle_mesh scan = scan_scaled(scan_joined(head, scan_cube(2400)), 0.001F, (vec3){0});
    const length_unit *unit = surroundings_of(&scan, (vec3){0}).unit;
    assert_string_equal(unit ? unit->name : "none", "m");
}

TEST(shoulders_that_are_open_below_are_cut_off) {
    triangle_mesh shoulders = scan_punched(scan_ball(120), (vec3){0, 0, -120}, 190);
    triangle_mesh scan = scan_joined(scan_punched(scan_head(), (vec3){0, 0, -120}, 40),
                                     scan_scaled(shoulders, 1, (vec3){0, 0, -220}));
    placed_head head = placed(scan, NOTHING, NULL);
    assert_true(head.is_cut);
    assert_near(head.bounds_mm.low.z, -NECK_CUT_MM, 0.01);
    assert_near(head.patched_cm2, 0, 0.01);
}

TEST(landmarks_align_a_scan_in_any_axes) {
    scan_move move = scan_turn(130, 40, -70);
    move.scale = 0.001F;
    move.shift = (vec3){1, 2, -0.5F};
    triangle_mesh scan = scan_moved(scan_head(), move);
    landmarks given = ears_at(scan_moved_point(SCAN_LEFT_EAR_MM, move),
                              scan_moved_point(SCAN_RIGHT_EAR_MM, move));

    placed_head head = placed(scan, given, "aligned by the nose that was found");
    assert_undoes(&head, move, 3);
    assert_mentions(refusal_of(scan, ears_at(given.ears[EAR_RIGHT], given.ears[EAR_LEFT])),
                    "swapped");

    given.has_nose = true;
    given.nose = scan_moved_point(SCAN_NOSE_MM, move);
    head = placed(scan, given, NULL);
    assert_string_equal(head.unit->name, "m");
    assert_undoes(&head, move, 0.5);
}

TEST(other_axes_are_never_taken_in_silence) {
    static const struct {
        float yaw_deg;
        float pitch_deg;
        float roll_deg;
        const char *reason;
    } cases[] = {{180, 0, 0,
                  "faces backwards, where x must be to the front and z up; to align it, "
                  "give --left-ear 0.0,-66."},
                 {0, 0, 180, "upside down"},
                 {0, 40, 0, "tilted"},
                 {0, 0, 90, "in other axes"},
                 {90, 0, 0, "in other axes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scan_move move = scan_turn(cases[i].yaw_deg, cases[i].pitch_deg, cases[i].roll_deg);
        assert_mentions(refusal_of(scan_moved(scan_head(), move), NOTHING), cases[i].reason);
    }
    assert_mentions(refusal_of(scan_scaled(scan_head(), 1, (vec3){24, 0, 14}), NOTHING),
                    "misses its left ear");
    assert_mentions(refusal_of(scan_as_from_phone(scan_head()), NOTHING), "lies elsewhere");
}

TEST(what_is_no_head_is_refused) {
    landmarks sides = ears_at((vec3){0, 60, 0}, (vec3){0, -60, 0});
    assert_mentions(refusal_of(scan_cube(120), NOTHING), "not a head");
    assert_mentions(refusal_of(scan_cube(120), sides), "crown");
    assert_mentions(refusal_of(scan_ball(250), NOTHING), "no head's size");
    assert_mentions(refusal_of(scan_punched(scan_head(), (vec3){-100, 0, 0}, 150), NOTHING),
                    "surrounds only");
    assert_mentions(refusal_of(scan_ball(45), sides), "15 mm from the skin");
}

TEST(a_doubtful_size_and_a_hole_in_an_ear_are_named) {
    placed(scan_scaled(scan_head(), 0.7F, (vec3){0}), NOTHING, "true size");
    placed(scan_punched(scan_head(), (vec3){-12, -78, 12}, 9), NOTHING, "right ear has holes");
}

TEST(a_ball_keeps_its_axes_and_its_centre) {
    scan_move move = scan_turn(0, 0, 0);
    move.shift = (vec3){300, 0, 0};
    vec3 left = scan_moved_point((vec3){-30, 40, 0}, move);
    vec3 right = scan_moved_point((vec3){0, -48, -14}, move);
    placed_head head = placed(scan_moved(scan_ball(50), move), ears_at(left, right), NULL);
    assert_true(head.is_ball);
    assert_undoes(&head, move, 0.1);
}

TEST(a_ball_with_no_ears_given_has_them_opposite_wherever_it_lies) {
    static const vec3 centres_mm[] = {{11, 5, 19}, {55, 0, 0}, {300, -101, 200}};
    for (size_t i = 0; i < COUNT_OF(centres_mm); i++) {
        scan_move move = scan_turn(0, 0, 0);
        move.scale = 0.001F;
        move.shift = vec3_scale(centres_mm[i], move.scale);
        placed_head head = placed(scan_moved(scan_ball(60), move), NOTHING, "plain ball");

        assert_undoes(&head, move, 0.1);
        assert_below(distance_between(head.ears_mm[EAR_LEFT], (vec3){0, 60, 0}), 0.2);
        assert_below(distance_between(head.ears_mm[EAR_RIGHT], (vec3){0, -60, 0}), 0.2);
    }
}

TEST(points_that_are_no_ears_are_not_offered_as_ears) {
    const char *refusal = refusal_of(scan_scaled(scan_head(), 1, (vec3){-15, 0, -40}), NOTHING);
    assert_mentions(refusal, "misses its ears");
}

TEST(a_nose_that_is_given_on_the_brow_is_doubted) {
    landmarks given = ears_at(SCAN_LEFT_EAR_MM, SCAN_RIGHT_EAR_MM);
    given.has_nose = true;
    given.nose = (vec3){92, 0, 50};
    placed(scan_head(), given, "what looks like its tip");
}

/* A narrow ellipsoid in the median plane. */
static triangle_mesh head_with_ridge(vec3 at_mm, float length_mm, float height_mm) {
    scan_move move = {
        .axes = {{length_mm, 0, 0}, {0, 28, 0}, {0, 0, height_mm}}, .scale = 0.5F, .shift = at_mm};
    return scan_joined(scan_head(), scan_moved(scan_ball(1), move));
}

TEST(a_ponytail_or_a_knot_is_not_taken_for_the_nose) {
    triangle_mesh ponytail = head_with_ridge((vec3){-105, 0, 30}, 90, 60);
    triangle_mesh knot = head_with_ridge((vec3){0, 0, 140}, 32, 70);
    assert_below(distance_between(placed(ponytail, NOTHING, NULL).nose_mm, SCAN_NOSE_MM), 4);
    assert_below(distance_between(placed(knot, NOTHING, NULL).nose_mm, SCAN_NOSE_MM), 4);
    assert_mentions(refusal_of(scan_moved(ponytail, scan_turn(180, 0, 0)), NOTHING), "backwards");
}

TEST(a_small_nose_under_deep_set_eyes_is_found) {
    triangle_mesh scan = scan_head();
    for (size_t i = 0; i < scan.vertex_count; i++) {
        vec3 *point = &scan.vertices[i];
        if (point->x > 98)
            point->x = 98 + 0.5F * (point->x - 98);

        float from_eye_mm = hypotf(fabsf(point->y) - 24, (point->z - 35) / 2);
        if (point->x > 0 && from_eye_mm < 16)
            point->x -= 25;
    }
    assert_below(distance_between(placed(scan, NOTHING, NULL).nose_mm, (vec3){111, 0, -13}), 5);
}

TEST(an_ear_at_the_edge_of_a_shallow_concha_stays_where_it_is) {
    triangle_mesh scan = scan_scaled(scan_head(), 1, (vec3){-5, 0, 0});
    for (size_t i = 0; i < scan.vertex_count; i++) {
        /* The floor is made flat, and the rim lower. */
        float *y_mm = &scan.vertices[i].y;
        if (fabsf(*y_mm) > 64)
            *y_mm = copysignf(66 + 0.64F * fmaxf(fabsf(*y_mm) - 68, 0), *y_mm);
    }
    placed_head head = placed(scan, NOTHING, NULL);
    assert_below(distance_between(head.ears_mm[EAR_LEFT], SCAN_LEFT_EAR_MM), 1);
}

TEST(a_head_at_half_its_size_is_told_to_be_scaled) {
    const float scale = 0.55F;
    triangle_mesh scan = scan_scaled(scan_head(), scale, (vec3){0});
    landmarks ears =
        ears_at(vec3_scale(SCAN_LEFT_EAR_MM, scale), vec3_scale(SCAN_RIGHT_EAR_MM, scale));
    assert_mentions(refusal_of(scan, NOTHING), "true size");
    assert_mentions(refusal_of(scan, ears), "true size");
}

static double solid_volume_mm3(triangle_mesh mesh) {
    const float cell_mm = 2.5F;
    solid body;
    bounds within = {{-52, -52, -52}, {52, 52, 52}};
    assert_true(solid_build(&body, &mesh, &MESH_FRAME, solid_lattice(within, cell_mm)));

    double count = 0;
    for (size_t node = 0; node < lattice_size(&body.nodes); node++)
        count += !solid_is_air(&body, node);
    arena_free(&body.pool);
    return count * pow(cell_mm, 3);
}

/* A flat patch takes a cap off the ball. */
TEST(holes_of_any_size_and_slant_are_closed_flat) {
    const double radius = 50;
    double whole = solid_volume_mm3(scan_ball(50));
    assert_near(whole / (4 * PI / 3 * pow(radius, 3)), 1, 0.005);

    for (int trial = 0; trial < 8; trial++) {
        double chord = 5 + 5 * trial;
        vec3 towards = direction_of((float)uniform(0, 360), (float)uniform(-60, 60));
        triangle_mesh open = scan_punched(scan_ball(50), vec3_scale(towards, 50), (float)chord);

        double height = chord * chord / (2 * radius);
        double cap = PI * height * height * (radius - height / 3);
        double mean_offset_mm = (whole - cap - solid_volume_mm3(open)) / (PI * chord * chord);
        assert_near(mean_offset_mm, 0, 2.5);
    }
}

/* A fin of 30 by 40 mm reaches 10 mm into the ball, and a second sheet floats free. */
TEST(a_sheet_that_is_joined_to_the_head_is_kept) {
    vec3 corners[] = {{20, -20, 1}, {50, -20, 1}, {50, 20, 1}, {20, 20, 1}};
    mesh_triangle halves[] = {{{0, 1, 2}}, {{0, 2, 3}}};
    triangle_mesh fin = {
        .vertex_count = 4, .triangle_count = 2, .vertices = corners, .triangles = halves};
    triangle_mesh scan = scan_joined(scan_ball(30), scan_scaled(fin, 1, (vec3){0, 0, 40}));
    double ball_mm3 = solid_volume_mm3(scan_ball(30));
    assert_near(solid_volume_mm3(scan), ball_mm3, 0);

    /* The ball covers 300 of its 1200 square millimetres, and it is two cells thick. */
    assert_near(solid_volume_mm3(scan_joined(scan, fin)) - ball_mm3, 900 * 5, 500);
}

TEST(an_axis_that_just_misses_the_ears_is_mended_aloud) {
    placed_head head =
        placed(scan_scaled(scan_head(), 1, (vec3){-11, 0, 0}), NOTHING, "just misses");
    assert_below(distance_between(head.ears_mm[EAR_LEFT], (vec3){-11, 66, 0}), 5);

    head = placed(scan_scaled(scan_head(), 1, (vec3){-18, 0, 0}), NOTHING, "just misses");
    assert_below(distance_between(head.ears_mm[EAR_LEFT], (vec3){-18, 66, 0}), 6);
}

TEST(a_turned_head_is_not_taken_for_a_near_miss) {
    assert_mentions(refusal_of(scan_moved(scan_head(), scan_turn(0, 0, 12)), NOTHING), "is turned");
}

/* A blade that is two cells thick, with one small triangle in twenty missing. */
TEST(cracks_do_not_hollow_out_a_thin_part) {
    scan_move flatten = {
        .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 0.05F}}, .scale = 1, .shift = {0, 0, 1.25F}};
    triangle_mesh blade = scan_moved(scan_ball(50), flatten);
    triangle_mesh core = scan_ball(20);
    double core_mm3 = solid_volume_mm3(core);
    double whole_mm3 = solid_volume_mm3(scan_joined(core, blade));

    for (size_t i = 0; i < blade.triangle_count; i++)
        if (uniform(0, 1) < 0.05)
            blade.triangles[i] = (mesh_triangle){{0}};
    double cracked_mm3 = solid_volume_mm3(scan_joined(core, blade));
    assert_near((cracked_mm3 - core_mm3) / (whole_mm3 - core_mm3), 1, 0.1);
}

RUN_TESTS(CASE(an_axis_that_just_misses_the_ears_is_mended_aloud),
          CASE(a_turned_head_is_not_taken_for_a_near_miss),
          CASE(a_ball_with_no_ears_given_has_them_opposite_wherever_it_lies),
          CASE(points_that_are_no_ears_are_not_offered_as_ears),
          CASE(a_nose_that_is_given_on_the_brow_is_doubted),
          CASE(a_ponytail_or_a_knot_is_not_taken_for_the_nose),
          CASE(a_small_nose_under_deep_set_eyes_is_found),
          CASE(an_ear_at_the_edge_of_a_shallow_concha_stays_where_it_is),
          CASE(a_head_at_half_its_size_is_told_to_be_scaled),
          CASE(cracks_do_not_hollow_out_a_thin_part),
          CASE(a_sheet_that_is_joined_to_the_head_is_kept),
          CASE(a_scan_as_people_have_it_needs_no_options),
          CASE(a_room_round_the_head_does_not_decide_the_units),
          CASE(shoulders_that_are_open_below_are_cut_off), CASE(landmarks_align_a_scan_in_any_axes),
          CASE(other_axes_are_never_taken_in_silence), CASE(what_is_no_head_is_refused),
          CASE(a_doubtful_size_and_a_hole_in_an_ear_are_named),
          CASE(a_ball_keeps_its_axes_and_its_centre),
          CASE(holes_of_any_size_and_slant_are_closed_flat))
