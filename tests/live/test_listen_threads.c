/* The command on a JACK server, driven through the page's routes. */
#include <jansson.h>
#include <unistd.h>

#include "live/listening.h"
#include "live/measures.h"
#include "live/studio.h"
#include "platform/clock.h"

#define RUN "listen run test.conf --output jack --ui 0 --answers a.csv "

enum { SHORT_PERIOD = 512, GLIMPSE_FRAMES = 4096 };

static const char *read_state(void) {
    return strstr(http_get("/state"), "\r\n\r\n") + 4;
}

static const char *present_screen(void) {
    json_t *whole = json_loads(read_state(), 0, NULL);
    const char *screen = formatted("%s", json_string_value(json_object_get(whole, "screen")));
    json_decref(whole);
    return screen;
}

static const char *await_state(const char *part) {
    for (double began_s = clock_now_s();; be_patient(began_s, part)) {
        const char *state = read_state();
        if (strstr(state, part))
            return state;
    }
}

/* Returns the HTTP status. */
static int send_to(const char *screen, const char *name, const char *rest) {
    const char *reply =
        http_command(formatted("{\"screen\":\"%s\",\"name\":\"%s\",%s}", screen, name, rest));
    return (int)strtol(strchr(reply, ' '), NULL, 10);
}

static int send_values(const char *name, const char *values) {
    return send_to(present_screen(), name, formatted("\"values\":[%s]", values));
}

static void obey(const char *name, const char *values) {
    assert_int_equal(send_values(name, values), 200);
}

static int try_code(const char *code) {
    return send_to(present_screen(), "sign-in", formatted("\"code\":\"%s\"", code));
}

static void play(int button) {
    await_state("\"can_play\":true");
    obey("play", formatted("%d", button));
}

static void sit_down(const char *code) {
    assert_int_equal(try_code(code), 200);
    play(0);
    obey("go-on", "");
    await_state("\"is_ready\":true");
}

static stereo listen_briefly(void) {
    studio_listen(GLIMPSE_FRAMES);
    return studio_listen(GLIMPSE_FRAMES);
}

static void start(const char *design, const char *lines, const char *options) {
    remove("a.csv");
    save_test(design, formatted("training = 0\n%s", lines));
    studio_open(RATE, SHORT_PERIOD);
    player_start(RUN "%s", options);
}

static const char *without_screen(const char *state) {
    const char *screen = strstr(state, "\"screen\"");
    return formatted("%.*s%s", (int)(screen - state), state, strchr(screen, ','));
}

/* Another seed deals the conditions to other buttons, and makes other trials real. */
TEST(the_page_is_sent_the_same_whatever_the_order) {
    const char *transcripts[2];
    const char *orders[2];
    start("mushra",
          "sound = noise\nduration = 0.1\n[reference]\n[condition secret]\nyaw = 90\n"
          "[item hidden]\n",
          "--device none");

    for (size_t i = 0; i < 2; i++) {
        sit_down(formatted("L%zu", i + 1));
        transcripts[i] = "";
        for (int button = 0; button < 5; button++) {
            play(button);
            char *state = (char *)without_screen(read_state());
            strstr(state, "\"code\":\"L")[strlen("\"code\":\"L")] = '0';
            transcripts[i] = formatted("%s%s", transcripts[i], state);
        }

        obey("answer", "1,2,3,4");
        obey("leave", "");
        orders[i] = shell("grep ^L%zu a.csv | cut -d, -f3", i + 1).out;
    }

    assert_string_not_equal(orders[0], orders[1]);
    assert_string_equal(transcripts[0], transcripts[1]);
    assert_null(strstr(transcripts[0], "secret"));
    assert_null(strstr(transcripts[0], "hidden"));
    assert_null(strstr(player_quit().err, "secret"));
}

TEST(only_a_whole_and_possible_answer_to_the_present_trial_counts) {
    start("mushra",
          "anchors = none\nsound = noise\nduration = 0.1\n[reference]\n[condition a]\n"
          "[item x]\n[item y]\n",
          "--device none");
    assert_int_equal(try_code("Maria"), 400);
    assert_int_equal(try_code("007"), 400);
    assert_int_equal(try_code("=A1"), 400);
    sit_down("p7");

    play(0);
    play(1);
    assert_int_equal(send_values("answer", "50,100"), 400);
    play(2);
    assert_int_equal(send_values("play", "3"), 400);
    assert_int_equal(send_values("level", "-20"), 400);
    assert_int_equal(send_values("answer", "50"), 400);
    assert_int_equal(send_values("answer", "50,101"), 400);
    assert_int_equal(send_values("answer", "50,null"), 400);

    /* While the table cannot be written, the trial waits. */
    const char *screen = present_screen();
    shell("mkdir a.csv");
    assert_int_equal(send_values("answer", "50,100"), 400);
    assert_mentions(player_said(), "a.csv: it is no regular file");
    shell("rmdir a.csv");

    assert_int_equal(send_to(screen, "answer", "\"values\":[50,100]"), 200);
    assert_int_equal(send_to(screen, "answer", "\"values\":[50,100]"), 409);
    assert_int_equal(table_row_count("a.csv"), 2);
    assert_string_equal(table_cell("a.csv", 1, "listener"), "P7");

    /* Another process has answered the next trial under the same code. */
    for (int button = 0; button < 3; button++)
        play(button);
    shell("cp a.csv own.csv; awk -F, -v OFS=, 'NR > 1 { $6 = 2; print }' own.csv >>a.csv");
    assert_int_equal(send_values("answer", "50,100"), 400);
    assert_mentions(read_state(), "\"phase\":\"welcome\"");
    assert_int_equal(table_row_count("a.csv"), 4);
    shell("mv own.csv a.csv");
    player_quit();

    player_start(RUN "--device none --head-radius 8");
    assert_int_equal(try_code("P7"), 400);
    assert_mentions(player_said(), "P7 began with the options \"\"");
    player_quit();

    outcome changed = shell("echo 'yaw = 1' >>test.conf; pinna " RUN "--check");
    assert_int_equal(changed.status, 1);
    assert_mentions(changed.err, "a.csv: line 2: this answer was given to another test");
}

TEST(a_tracker_is_followed_and_the_listeners_settings_are_not) {
    shell("mkdir -p own/pinna; echo 'yaw = 90' >own/pinna/settings.conf");
    setenv("XDG_CONFIG_HOME", formatted("%s/own", shell("pwd | tr -d '\\n'").out), 1);
    start("saqi", "sound = noise\nduration = 1\n[reference]\n[condition a]\n",
          "--device tape:in --osc 0");
    unsetenv("XDG_CONFIG_HOME");
    sit_down("L1");
    play(1);
    assert_near(balance_db(listen_briefly()), 0, 0.1);

    for (double began_s = clock_now_s();
         fabs(balance_db(listen_briefly()) - toy_side_db(-60)) > 0.4;
         be_patient(began_s, "the turn"))
        send_osc(OSC("/ypr", 60, 0, 0));

    /* Nothing else that OSC can do to a player changes a test. */
    send_osc(OSC("/pinna/blend", 0));
    player_await("no head tracker's");
    assert_near(balance_db(listen_briefly()), toy_side_db(-60), 0.4);

    obey("recentre", "");
    read_state();
    assert_near(balance_db(listen_briefly()), 0, 0.1);
    player_quit();
}

TEST(a_real_trial_plays_once_on_its_own_loudspeaker) {
    start("plausibility",
          "sound = noise\nduration = 0.1\n[item x]\n[item y]\n"
          "[loudspeaker left]\nport = tape:in_1\n[loudspeaker right]\nport = tape:in_2\n",
          "--device none");
    assert_mentions(player_said(), "a turn of the head gives the simulation away");
    sit_down("L1");
    const char *first_state = NULL;

    for (size_t row = 1; row <= 4; row++) {
        await_state("\"can_play\":true");
        assert_int_equal(send_values("answer", "1"), 400);
        size_t from = studio_now();
        play(0);
        assert_int_equal(send_values("stop", ""), 400);
        const char *state = strstr(await_state("\"heard\":[true]"), "\"is_ready\"");
        stereo heard = studio_since(from);
        assert_int_equal(send_values("play", "0"), 400);
        obey("answer", "1");

        first_state = first_state ? first_state : state;
        assert_string_equal(state, first_state);
        bool is_real = strcmp(table_cell("a.csv", row, "real"), "1") == 0;
        bool is_left = strcmp(table_cell("a.csv", row, "loudspeaker"), "left") == 0;
        assert_true((energy(heard.ears[0], heard.frames) > 0) == (is_real && is_left));
        assert_true((energy(heard.ears[1], heard.frames) > 0) == (is_real && !is_left));
    }
    player_quit();

    outcome shared = shell("pinna " RUN "--check --device tape:in");
    assert_mentions(shared.err, "test.conf: line 12: the headphones are on \"tape:in_1\" too");
    outcome absent = shell("sed -i s/in_2/in_9/ test.conf; pinna " RUN "--check --device none");
    assert_mentions(absent.err, "test.conf: line 14: JACK has no input port \"tape:in_9\"");
}

TEST(a_break_does_not_bring_a_second_hearing) {
    start("plausibility",
          "sound = noise\nduration = 0.1\n[reference]\n[item x]\n[item y]\n"
          "[loudspeaker 1]\n",
          "--device none");
    sit_down("L1");
    play(0);
    await_state("\"heard\":[true]");
    obey("leave", "");

    sit_down("L1");
    assert_int_equal(send_values("play", "0"), 400);
    obey("answer", "0");
    assert_string_equal(table_cell("a.csv", 1, "plays"), "1");
    player_quit();
}

TEST(a_rehearsal_names_the_sounds_and_saves_nothing) {
    start("plausibility", "sound = noise\nduration = 0.1\n[item x]\n[loudspeaker 1]\nport = none\n",
          "--device none --rehearse");
    sit_down("L1");
    assert_mentions(read_state(), "\"buttons\":[\"real\",\"simulated\"]");
    play(0);
    play(1);
    obey("answer", "1");

    await_state("\"phase\":\"finished\"");
    assert_int_not_equal(access("a.csv", F_OK), 0);
    player_quit();
}

RUN_TESTS(STUDIO_CASE(the_page_is_sent_the_same_whatever_the_order),
          STUDIO_CASE(only_a_whole_and_possible_answer_to_the_present_trial_counts),
          STUDIO_CASE(a_tracker_is_followed_and_the_listeners_settings_are_not),
          STUDIO_CASE(a_real_trial_plays_once_on_its_own_loudspeaker),
          STUDIO_CASE(a_break_does_not_bring_a_second_hearing),
          STUDIO_CASE(a_rehearsal_names_the_sounds_and_saves_nothing))
