/* The positions in a head's recording. */
#include "formats/tables/head_recording.h"
#include "support/files.h"

static head_recording walk;
static warning_list heard;

/* Returns the error's message, which is empty if there is none. */
static const char *read_walk(const char *content) {
    static pinna_error error;
    error = (pinna_error){0};
    heard.count = 0;
    diag log = {.error = &error, .warnings = &heard};
    head_recording_read_walk(&walk, save("walk.csv", blob_text(content)), &test_pool, &log);
    return error.message;
}

TEST(every_form_gives_the_same_walk) {
    static const char *const forms[] = {
        "# Pinna head path, version 2\ntime,yaw,pitch,roll,x,y,z\n0,0,0,0,0,0,0\n2,0,0,0,1,-3,0\n",
        "time,x,y\n0,0,0\n2,1,-3\n",
        "time,yaw,pitch,roll,position.x,position.y\n0,0,0,0,0,0\n2,0,0,0,1,-3\n",
        "Y (cm);X (mm);Time\n0;0;0\n-300,0;1000;2\n",
        "time,qw,qx,qy,qz,x,y,z\n0,1,0,0,0,0,0,0\n2,1,0,0,0,100 cm,-3,0\n",
        "t,w,x,y,z,pos_x,pos_y\n0,1,0,0,0,0,0\n2,1,0,0,0,1,-3\n"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_string_equal(read_walk(forms[i]), "");
        assert_int_equal(heard.count, 0);

        vec3 halfway_m = head_recording_position_at(&walk, 1);
        assert_near(vec3_length(vec3_sub(halfway_m, (vec3){0.5F, -1.5F, 0})), 0, 1e-6);
        assert_near(head_recording_position_at(&walk, 9).y, -3, 1e-6);
        assert_near(rotation_distance_deg(head_recording_at(&walk, 1), ROTATION_NONE), 0, 0.05);
    }
}

TEST(a_bare_quaternion_is_no_position) {
    assert_string_equal(read_walk("time,w,x,y,z\n0,0.7,0,0,0.7\n"), "");
    assert_null(walk.positions_m);
}

TEST(a_wrong_position_is_named_unless_the_head_only_turns) {
    static const char *const cases[][2] = {
        {"time,yaw,x\n0,0,1\n1,0,\n", "line 3 has no x"},
        {"time,yaw,y\n0,0,left\n", "line 2: y is \"left\""},
        {"time,yaw,z\n0,0,1e9\n", "line 2: z is 1e+09 m"},
        {"time,yaw,x (px)\n0,0,1\n", "no unit that is known for x"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_mentions(read_walk(cases[i][0]), cases[i][1]);
        assert_true(head_recording_read(&walk, "walk.csv", &test_pool, &(diag){0}));
    }
    assert_mentions(read_walk("time,yawn,x\n0,30,1\n"), "no line names the columns");
}

static const char *steady_walk(const char *heading, double step) {
    const char *content = formatted("time,%s\n", heading);
    for (int row = 0; row < 30; row++)
        content = formatted("%s%g,%g\n", content, row / 10.0, row * step);
    return content;
}

TEST(centimetres_and_a_height_in_y_are_suspected) {
    read_walk(steady_walk("x", 0.15));
    assert_int_equal(heard.count, 0);
    read_walk(steady_walk("x", 15));
    assert_mentions(heard.lines[0], "centimetres");
    read_walk(steady_walk("z", 0.15));
    assert_mentions(heard.lines[0], "z up");
}

RUN_TESTS(CASE(every_form_gives_the_same_walk), CASE(a_bare_quaternion_is_no_position),
          CASE(a_wrong_position_is_named_unless_the_head_only_turns),
          CASE(centimetres_and_a_height_in_y_are_suspected))
