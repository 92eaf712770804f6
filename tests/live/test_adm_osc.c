/* ADM-OSC 1.0, against its specification, and what else OSC does to a session. */
#include <unistd.h>

#include "engine/engine_state.h"
#include "formats/tables/head_recording.h"
#include "live/measures.h"
#include "live/stepped.h"
#include "live/studio.h"
#include "platform/clock.h"
#include "support/heads.h"

static blob query(const char *address) {
    return osc_packet(address, NULL, 0);
}

static blob with_text(const char *address, const char *words) {
    return JOIN(osc_string(address), osc_string(",s"), osc_string(words));
}

static void assert_replies(const char *address, blob wanted) {
    assert_true(stepped_osc(query(address)));
    assert_int_equal(stepped_replies().size, wanted.size);
    assert_memory_equal(stepped_replies().data, wanted.data, wanted.size);
}

static double level_db(void) {
    stepped_play(0.2);
    stereo heard = stepped_play(0.2);

    return db_of_power(energy(heard.ears[0], heard.frames));
}

static void set_distance(float dref, float dmax_m, float dist) {
    assert_true(stepped_osc(OSC("/adm/obj/1/dref", dref)));
    assert_true(stepped_osc(OSC("/adm/obj/1/dmax", dmax_m)));
    assert_true(stepped_osc(OSC("/adm/obj/1/dist", dist)));
}

static void open_one_tone(const char *settings) {
    stepped_open(NULL, settings, (live_options){.inputs = "1"});
    stepped_feed(tone(RATE, 400, 0.01), RATE);
}

/* Each is measured against dref 1 at the same place, since a near source also spreads. */
TEST(the_level_follows_the_inverse_law_outside_dref) {
    static const struct {
        float dref, dmax_m, dist;
        double gain;
    } cases[] = {{0.5F, 10, 0.25F, 1}, {0.5F, 10, 0.5F, 1}, {0.25F, 10, 1, 0.25},
                 {0, 10, 1, 0.1},      {0, 10, 0.5F, 0.2},  {0, 10, 0.05F, 2},
                 {0, 10, 0, 10},       {0, 0, 1, 1},        {0, 0, 0.25F, 4}};
    open_one_tone("");

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_distance(1, cases[i].dmax_m, cases[i].dist);
        double dimensionless_db = level_db();

        set_distance(cases[i].dref, cases[i].dmax_m, cases[i].dist);
        assert_near(level_db() - dimensionless_db, 20 * log10(cases[i].gain), 0.05);
    }
}

TEST(the_inverse_law_is_not_applied_twice) {
    open_one_tone("distance-model=inverse");
    double at_1_m_db = level_db();

    set_distance(1, 4, 1);
    assert_near(level_db() - at_1_m_db, -12.04, 0.1);
    set_distance(0, 4, 1);
    assert_near(level_db() - at_1_m_db, -12.04, 0.1);
    set_distance(0.5F, 4, 1);
    assert_near(level_db() - at_1_m_db, -6.02, 0.1);
}

/* The head's near field is worth up to 0.3 dB of these levels. */
TEST(nor_is_the_physical_law) {
    open_one_tone("distance-model=physical");
    double at_1_m_db = level_db();

    set_distance(1, 4, 1);
    assert_near(level_db() - at_1_m_db, -12.04, 0.3);
    assert_true(stepped_osc(OSC("/adm/obj/1/xyz", 0, 0.5F, 0)));
    assert_near(level_db() - at_1_m_db, -6.02, 0.3);

    /* Within dref the level holds, wherever the listener walks. */
    set_distance(0.5F, 4, 1);
    assert_near(level_db() - at_1_m_db, -6.02, 0.3);
    assert_true(stepped_osc(OSC("/adm/lis/xyz", 0, 3, 0)));
    assert_near(level_db() - at_1_m_db, 0, 0.3);
}

TEST(a_walk_moves_a_files_sources_and_is_recorded) {
    save_wave("a.wav", tone((size_t)3 * RATE, 400, 0.01), 1, (size_t)3 * RATE, RATE);
    live_session *session = stepped_open("a.wav", "distance-model=physical position=0,0,1",
                                         (live_options){.record_head = "walk.csv"});
    double seated_db = level_db();
    assert_true(stepped_osc(OSC("/adm/lis/xyz", 0, -1, 0)));
    assert_near(level_db() - seated_db, -6.02, 0.3);

    /* opentrack's 2 m back add to that, until it is recentred. */
    assert_true(tracker_take_opentrack(&session->desk.tracker, (double[6]){0, 0, 200}, 48));
    desk_follow_tracker(&session->desk);
    assert_near(level_db() - seated_db, -12.04, 0.3);
    live_command(session, "recentre", 0);
    assert_near(level_db() - seated_db, -6.02, 0.3);

    head_recording walk;
    assert_true(head_recorder_save(&session->desk.recorder, &(diag){0}));
    assert_memory_equal(load_file("walk.csv").data, "# Pinna head path, version 2\n", 29);
    assert_true(head_recording_read_walk(&walk, "walk.csv", &test_pool, &(diag){0}));
    assert_near(head_recording_position_at(&walk, 0.2).y, 0, 1e-4);
    assert_near(head_recording_position_at(&walk, 0.6).y, -1, 1e-4);
    assert_near(head_recording_position_at(&walk, 1).y, -3, 1e-4);
}

TEST(a_file_that_cannot_follow_the_listener_says_so) {
    save_wave("a.wav", tone(RATE, 400, 0.01), 1, RATE, RATE);
    live_session *session = stepped_open("a.wav", "", (live_options){0});
    assert_true(stepped_osc(OSC("/adm/lis/xyz", 0, -1, 0)));

    static warning_list heard;
    desk_poll(&session->desk, &(diag){.warnings = &heard});
    assert_int_equal(heard.count, 1);
    assert_mentions(heard.lines[0], "physical");
}

TEST(any_part_of_an_address_may_hold_wildcards) {
    stepped_open(NULL, "", (live_options){.inputs = "2"});

    assert_true(stepped_osc(OSC("/adm/*/2/gain", 0.5F)));
    assert_true(stepped_osc(OSC("/a?m/{obj,lis}/[1]/g*", 0.25F)));
    assert_replies("/*/*/*/gain",
                   JOIN(OSC("/adm/obj/1/gain", 0.25F), OSC("/adm/obj/2/gain", 0.5F)));

    assert_true(stepped_osc(OSC("/adm/*/xyz", 0.5F, 0, -2)));
    assert_replies("/adm/lis/*",
                   JOIN(OSC("/adm/lis/xyz", 0.5F, 0, -1), OSC("/adm/lis/ypr", 0, 0, 0)));

    assert_true(stepped_osc(with_text("/adm/env/*", "verse")));
    assert_replies("/adm/e?v/change", with_text("/adm/env/change", "verse"));

    /* A star does not reach across a slash. */
    assert_false(stepped_osc(OSC("/adm/*/gain", 1)));
    assert_false(stepped_osc(OSC("/adm/obj/1/gain/*", 1)));
}

TEST(wildcards_reach_the_head_and_the_commands) {
    live_session *session = stepped_open(NULL, "", (live_options){.inputs = "1"});
    live_status status;
    stepped_feed(noise(RATE, 0.2), RATE);

    assert_true(stepped_osc(OSC("/adm/l*/yp?", 90, 0, 0)));
    stepped_play(0.1);
    assert_near(balance_db(stepped_play(0.1)), toy_side_db(-90), 0.3);

    assert_true(stepped_osc(OSC("/pinna/bl*", 0.5F)));
    live_read_status(session, &status);
    assert_near(status.blend, 0.5, 1e-6);
}

/* The ranges and defaults are those of the specification's tables. */
TEST(every_number_has_its_default_and_is_clamped_to_its_range) {
    static const struct {
        const char *name;
        float usual, lowest, highest;
    } numbers[] = {{"w", 0, 0, 1},    {"dref", 1, 0, 1},      {"dRef", 1, 0, 1},
                   {"dist", 1, 0, 1}, {"azim", 0, -180, 180}, {"elev", 0, -90, 90},
                   {"x", 0, -1, 1},   {"z", 0, -1, 1},        {"gain", 1, 0, 16}};

    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const char *address = formatted("/adm/obj/1/%s", numbers[i].name);
        stepped_open(NULL, "", (live_options){.inputs = "1"});
        assert_replies(address, OSC(address, numbers[i].usual));

        assert_true(stepped_osc(OSC(address, -1000)));
        assert_replies(address, OSC(address, numbers[i].lowest));
        assert_true(stepped_osc(OSC(address, 1000)));
        assert_replies(address, OSC(address, numbers[i].highest));
        stepped_close(NULL);
    }
}

TEST(packed_and_typed_values_are_answered_as_they_were_set) {
    stepped_open(NULL, "", (live_options){.inputs = "1"});
    const blob messages[] = {
        OSC("/adm/obj/1/aed", -22.5F, 12.75F, 0.875F),
        OSC("/adm/obj/1/xyz", -0.875F, 0.125F, 0.75F),
        OSC("/adm/obj/1/xy", 0.5F, -0.25F),
        OSC("/adm/obj/1/dmax", 21.25F),
        OSC("/adm/obj/1/dMax", 3),
        JOIN(osc_string("/adm/obj/1/mute"), osc_string(",i"), little(1 << 24, 4)),
        with_text("/adm/obj/1/name", "kickdrum")};

    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        assert_true(stepped_osc(messages[i]));
        assert_replies(messages[i].data, messages[i]);
    }

    assert_false(stepped_osc(OSC("/adm/env/change", 1)));
    assert_false(stepped_osc(with_text("/adm/lis/ypr", "left")));
    assert_false(stepped_osc(OSC("/adm/obj/0/gain", 1)));
}

/* A frame is read at once unless the machine is busy, and then it is sent again. */
TEST(a_frame_of_several_messages_is_one_glide) {
    live_session *session = stepped_open(NULL, "", (live_options){.inputs = "1"});
    stepped_play(0.01);

    for (double began_s = clock_now_s();; be_patient(began_s, "a frame that is read at once")) {
        usleep(25000);
        double sent_s = clock_now_s();
        stepped_osc(OSC("/yaw", 40));
        stepped_osc(OSC("/pitch", 10));
        stepped_osc(OSC("/roll", 5));
        if (clock_now_s() - sent_s < 0.001)
            break;
    }

    stepped_play(0.001);
    assert_int_equal(session->mixer.engine->controls.head.frames, RATE / 50);
}

RUN_TESTS(STEPPED_CASE(a_frame_of_several_messages_is_one_glide),
          STEPPED_CASE(the_level_follows_the_inverse_law_outside_dref),
          STEPPED_CASE(the_inverse_law_is_not_applied_twice), STEPPED_CASE(nor_is_the_physical_law),
          STEPPED_CASE(a_walk_moves_a_files_sources_and_is_recorded),
          STEPPED_CASE(a_file_that_cannot_follow_the_listener_says_so),
          STEPPED_CASE(any_part_of_an_address_may_hold_wildcards),
          STEPPED_CASE(wildcards_reach_the_head_and_the_commands),
          STEPPED_CASE(every_number_has_its_default_and_is_clamped_to_its_range),
          STEPPED_CASE(packed_and_typed_values_are_answered_as_they_were_set))
