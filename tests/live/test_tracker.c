/* Each kind of message, for one pose: 30° to the left, the nose up 20°, the right ear down 10°.
 */
#include "live/control/tracker.h"
#include "support/check.h"

#define SEND(head, address, ...)                                                                   \
    tracker_take_osc(head, address, (const double[]){__VA_ARGS__},                                 \
                     COUNT_OF(((const double[]){__VA_ARGS__})), 0)

/* Rz(30°) Rx(20°) Ry(10°), with X right, Y front and Z up, multiplied out. */
static const double W = 0.943714, X = 0.144878, Y = 0.127679, Z = 0.268536;

static tracker fresh(const char *convention, const char *inverted) {
    tracker head;
    assert_true(tracker_init(&head, convention, inverted, &(diag){0}));
    return head;
}

static void assert_pose(const tracker *head, double yaw_deg, double pitch_deg, double roll_deg) {
    float angles_deg[3];
    rotation_angles_deg(tracker_pose(head), angles_deg);
    assert_near(angles_deg[0], yaw_deg, 0.01);
    assert_near(angles_deg[1], pitch_deg, 0.01);
    assert_near(angles_deg[2], roll_deg, 0.01);
}

TEST(every_convention_gives_the_same_pose) {
    const struct {
        const char *convention, *address;
        size_t count;
        double values[4];
    } cases[] = {{NULL, "/ypr", 3, {30, 20, 10}},
                 {"sparta", "/ypr", 3, {30, -20, 10}},
                 {"nvsonic", "/ypr", 3, {30, -20, 10}},
                 {"sparta", "/adm/lis/ypr", 3, {30, 20, 10}},
                 {NULL, "/rendering/htrpy", 3, {10, 20, -30}},
                 {NULL, "/bridge/quat", 4, {W, X, Y, Z}},
                 {NULL, "/bridge/quat", 4, {-2 * W, -2 * X, -2 * Y, -2 * Z}},
                 {NULL, "/quaternion", 4, {W, Y, -X, Z}},
                 {NULL, "/SceneRotator/quaternions", 4, {W, -Y, X, -Z}},
                 {"inverse", "/SceneRotator/quaternions", 4, {W, Y, -X, Z}},
                 {"inverse", "/SceneRotator/ypr", 3, {30, -20, 10}},
                 {NULL, "/nxosc/quaternion", 4, {X, Z, -Y, W}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        tracker head = fresh(cases[i].convention, NULL);
        assert_true(tracker_take_osc(&head, cases[i].address, cases[i].values, cases[i].count, 0));
        assert_pose(&head, 30, 20, 10);
    }
    tracker head = fresh(NULL, NULL);
    assert_true(tracker_take_opentrack(&head, (double[]){1, 2, 3, -30, 20, -10}, 48));
    assert_pose(&head, 30, 20, 10);
}

TEST(angles_may_come_singly_and_be_inverted) {
    tracker head = fresh(NULL, "yaw,roll");
    assert_true(SEND(&head, "/yaw", 30) && SEND(&head, "/pitch", 20) && SEND(&head, "/roll", 10));
    assert_pose(&head, -30, 20, -10);
    assert_false(tracker_init(&head, NULL, "yaw,tilt", &(diag){0}));
    assert_false(tracker_init(&head, "nonesuch", NULL, &(diag){0}));
}

TEST(a_quaternion_that_comes_singly_may_pass_through_zero) {
    tracker head = fresh(NULL, NULL);
    assert_true(SEND(&head, "/qw", 0));
    assert_true(SEND(&head, "/qz", 1));
    assert_true(SEND(&head, "/qw", 1));
    assert_pose(&head, 90, 0, 0);

    /* A whole one of no length is refused, and leaves nothing behind. */
    assert_false(SEND(&head, "/quaternion", 0, 0, 0, 0));
    assert_true(SEND(&head, "/qz", -1));
    assert_pose(&head, -90, 0, 0);
}

TEST(recentring_makes_the_present_pose_the_front) {
    tracker head = fresh(NULL, NULL);
    SEND(&head, "/ypr", 170, 0, 0);
    tracker_set_pose(&head, ROTATION_NONE);
    SEND(&head, "/ypr", -160, 20, 10);
    assert_pose(&head, 30, 20, 10);
}

TEST(what_is_no_pose_changes_nothing) {
    tracker head = fresh(NULL, NULL);
    SEND(&head, "/ypr", 30, 20, 10);
    assert_false(SEND(&head, "/ypr", NAN, 0, 0) || SEND(&head, "/ypr", 1e300, 0, 0) ||
                 SEND(&head, "/ypr", 1, 2) || SEND(&head, "/quaternion", 0, 0, 0, 0) ||
                 tracker_take_opentrack(&head, (double[6]){[4] = INFINITY}, 48) ||
                 tracker_take_opentrack(&head, (double[6]){0}, 40));
    assert_pose(&head, 30, 20, 10);
}

static void assert_position(const tracker *head, vec3 wanted_m) {
    assert_near(vec3_length(vec3_sub(tracker_position_m(head), wanted_m)), 0, 1e-5);
}

TEST(opentracks_position_is_centimetres_left_up_and_back) {
    tracker head = fresh(NULL, NULL);
    assert_true(tracker_take_opentrack(&head, (double[]){10, 20, 30, 90, 0, 0}, 48));
    assert_position(&head, (vec3){-0.1F, -0.3F, 0.2F});

    /* The listener faces right and recentres, so a step to the tracker's right is one ahead. */
    tracker_return_to_seat(&head);
    tracker_set_pose(&head, ROTATION_NONE);
    assert_position(&head, (vec3){0});
    assert_true(tracker_take_opentrack(&head, (double[]){-40, 20, 30, 90, 0, 0}, 48));
    assert_position(&head, (vec3){0, 0.5F, 0});

    /* A turn by hand moves nobody. */
    tracker_set_pose(&head, rotation_of_head(50, 0, 0));
    assert_position(&head, (vec3){0, 0.5F, 0});
}

RUN_TESTS(CASE(opentracks_position_is_centimetres_left_up_and_back),
          CASE(every_convention_gives_the_same_pose), CASE(angles_may_come_singly_and_be_inverted),
          CASE(a_quaternion_that_comes_singly_may_pass_through_zero),
          CASE(recentring_makes_the_present_pose_the_front), CASE(what_is_no_pose_changes_nothing))
