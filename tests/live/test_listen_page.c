/* A scripted listener takes each design in Chromium. It knows nothing of the order: it answers by
 * what JACK has recorded, and each condition has an answer of its own. So the analysis gives those
 * answers back only if every button has played the condition that the table names. Midway, the
 * command is killed and started again. */
#include <jansson.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "live/listening.h"
#include "live/measures.h"
#include "live/studio.h"
#include "platform/clock.h"

enum { PERIOD_FRAMES = 512, SETTLING_FRAMES = 1536, GLIMPSE_FRAMES = 2048 };

static FILE *to_browser;
static FILE *from_browser;
static pid_t browser;
static pid_t command;
static int port;
static json_t *analysis;

/* Sends one line to browser.js, and returns its answer. */
static const char *use(const char *line) {
    char answer[4096] = "";
    fprintf(to_browser, "%s\n", line);
    fflush(to_browser);
    if (!fgets(answer, sizeof answer, from_browser) || answer[0] == '!')
        fail_msg("%s: %s\n%s", line, answer, load_file("servers.log").data);
    return formatted("%.*s", (int)strcspn(answer, "\n"), answer);
}

static void open_browser(void) {
    if (shell("command -v node && command -v chromium && test -d '" PINNA_SOURCE
              "/node_modules/playwright-core'")
            .status)
        skip();
    if (browser)
        return;

    shell("mkfifo hands eyes");
    browser = process_start("sh -c 'exec node \"$0\" \"$(command -v chromium)\" <hands >eyes' "
                            "'" PINNA_SOURCE "/tests/live/browser.js'");
    to_browser = fopen("hands", "we");
    from_browser = fopen("eyes", "re");
}

static void start_command(void) {
    studio_open(RATE, PERIOD_FRAMES);
    jack_port_register(studio_client(), "room", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);

    remove("said.txt");
    command =
        process_start(formatted("sh -c 'exec \"$0\" listen run test.conf --output jack --ui %d "
                                "--device \"tape:in\" </dev/null 2>said.txt' '%s'",
                                port, PINNA_PROGRAM));

    for (double began_s = clock_now_s();; be_patient(began_s, "the command")) {
        const char *said = access("said.txt", F_OK) == 0 ? load_file("said.txt").data : "";
        if (strstr(said, "Ctrl+C")) {
            port = (int)strtol(strstr(said, "127.0.0.1:") + strlen("127.0.0.1:"), NULL, 10);
            return;
        }
        if (waitpid(command, NULL, WNOHANG) != 0)
            fail_msg("%s", load_file("said.txt").data);
    }
}

static void set_level(void) {
    use("touch\t.play");
    use("touch\t.card .next");
}

static void begin(const char *design, const char *lines) {
    open_browser();
    remove("test-answers.csv");
    save_test(design, formatted("loudness = -30\ntraining = 1\n%s", lines));
    port = 0;
    start_command();
    use(formatted("open\thttp://127.0.0.1:%d/", port));
    assert_string_equal(use("find\t#code"), "L01");

    /* What is typed replaces the code that is offered. */
    use("keys\tL\t0\t1");
    assert_string_equal(use("find\t#code"), "L01");
    use("keys\tEnter");
    set_level();
}

/* The page is left open, and finds the new process by itself. */
static void kill_and_resume(void) {
    /* The studio's server would wait a minute for a client that has been killed, so it goes too. */
    studio_signal_server(SIGSTOP);
    assert_int_equal(kill(command, SIGKILL), 0);
    waitpid(command, NULL, 0);
    studio_stop_server();
    use("await\t#notice\tinterrupted");

    start_command();
    assert_string_equal(use("find\t#code"), "L01");
    use("touch\tform .next");
    use("await\t.advice\tWelcome back");
    set_level();
}

/* One practice, and then the trials. The kill comes when the middle one is answered but not sent.
 */
static void take_test(void (*answer)(void), size_t trial_count) {
    use("await\t#place\tPractice 1 of 1");
    answer();
    use("touch\t.trial .next");
    use("await\th1\tThat was the practice");
    assert_int_equal(table_row_count("test-answers.csv"), 0);
    use("keys\tEnter");

    for (size_t number = 1; number <= trial_count; number++) {
        const char *place = formatted("await\t#place\t%zu of %zu", number, trial_count);
        use(place);
        answer();
        if (number == trial_count / 2 + 1) {
            kill_and_resume();
            use(place);
            answer();
        }
        use("find\t.trial .next:enabled");
        use("keys\tEnter");
    }

    use("await\th1\tThank you");
    outcome run = shell("pinna listen analyse test-answers.csv --json");
    assert_int_equal(run.status, 0);
    analysis = json_loads(run.out, 0, NULL);
}

static int end(void **state) {
    process_end(&command);
    json_decref(analysis);
    analysis = NULL;

    bool is_clean =
        access("said.txt", F_OK) != 0 || !strstr(load_file("said.txt").data, "Sanitizer");
    return studio_close(state) == 0 && is_clean ? 0 : -1;
}

/* Of the entry in the analysis's list that has this text under `key`, and that quality if any. */
static double analysed(const char *list, const char *key, const char *name, const char *quality,
                       const char *figure) {
    const json_t *entries = json_object_get(analysis, list);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        if (strcmp(json_string_value(json_object_get(entry, key)), name) != 0)
            continue;
        if (!quality || strcmp(json_string_value(json_object_get(entry, "quality")), quality) == 0)
            return json_number_value(json_object_get(entry, figure));
    }

    fail_msg("the analysis has no %s", name);
    return NAN;
}

static stereo hear_loop(const char *button) {
    use(formatted("find\t%s[aria-pressed=true]", button));
    studio_listen(SETTLING_FRAMES);
    return studio_listen(GLIMPSE_FRAMES);
}

static stereo hear_once(void) {
    use("find\t.play:enabled");
    size_t from = studio_now();
    use("keys\tSpace");
    use("played");
    return studio_since(from);
}

/* The mean power of the left ear near a frequency, against that near 1 kHz, under a Hann window. */
static double band_db(stereo heard, double hz) {
    float *windowed = zeros(heard.frames);
    for (size_t i = 0; i < heard.frames; i++)
        windowed[i] = heard.ears[0][i] * (float)pow(sin(PI * (double)i / (double)heard.frames), 2);

    double powers[2] = {0};
    for (int step = 0; step < 20; step++) {
        powers[0] += pow(cabs(response_at(windowed, heard.frames, hz + 30 * step, RATE)), 2);
        powers[1] += pow(cabs(response_at(windowed, heard.frames, 1000 + 30 * step, RATE)), 2);
    }
    return db_of_power(powers[0] / powers[1]);
}

static int score_of(stereo heard) {
    if (fabs(balance_db(heard)) > 3)
        return balance_db(heard) > 0 ? 70 : 50;
    if (band_db(heard, 5500) < -25)
        return 10;
    return band_db(heard, 12000) < -25 ? 30 : 100;
}

static void answer_mushra(void) {
    use("touch\t.reference");
    assert_int_equal(score_of(hear_loop(".reference")), 100);

    for (int button = 1; button <= 5; button++) {
        use("keys\tArrowRight");
        int score = score_of(hear_loop(formatted(".column:nth-child(%d) .play", button + 1)));
        use("keys\tHome");
        for (int tens = 0; tens < score / 10; tens++)
            use("keys\tShift+ArrowUp");
    }
}

/* Keys that come faster than the server answers still score the right sound. The scores that are
 * not sent yet outlast a reload. */
static void answer_mushra_and_reload(void) {
    static bool has_reloaded;
    if (strstr(use("find\t#place"), "Practice")) {
        use("find\t.reference:enabled");
        use("rush");
        for (int button = 1; button <= 5; button++)
            assert_string_equal(use(formatted("find\t.column:nth-child(%d) output", button + 1)),
                                button == 3 ? "100" : "\xE2\x80\x93");

        /* After the loop has been set with the mouse, the keys still give scores. */
        use("click\t.loop .to");
        use("keys\tArrowDown");
        assert_string_equal(use("find\t.column:nth-child(4) output"), "99");
    }

    answer_mushra();
    if (!has_reloaded && table_row_count("test-answers.csv") == 0 &&
        !strstr(use("find\t#place"), "Practice")) {
        use("reload");
        has_reloaded = true;
    }
}

TEST(mushra) {
    enum { FRAMES = RATE / 2 };
    stereo right = {
        .ears = {noise(FRAMES, 0.02), noise(FRAMES, 0.2)}, .frames = FRAMES, .rate_hz = RATE};
    save_stereo("x ready.wav", right);
    save_stereo("y ready.wav", right);
    begin("mushra", "title = <img src=x onerror=alert(1)>\nsound = noise\nduration = 0.5\n"
                    "[reference]\n[condition live]\nyaw = -60\n"
                    "[condition ready]\nbinaural = {item} ready.wav\n[item x]\n[item y]\n");
    assert_string_equal(use("find\t#title"), "<img src=x onerror=alert(1)>");
    take_test(answer_mushra_and_reload, 2);

    static const struct {
        const char *name;
        double score;
    } scores[] = {{"reference", 100},
                  {"live", 70},
                  {"ready", 50},
                  {"anchor 7 kHz", 30},
                  {"anchor 3.5 kHz", 10}};
    for (size_t i = 0; i < COUNT_OF(scores); i++)
        assert_near(analysed("conditions", "name", scores[i].name, NULL, "mean"), scores[i].score,
                    0);
    assert_int_equal(table_row_count("test-answers.csv"), 10);
    assert_string_equal(table_cell("test-answers.csv", 5, "sitting"), "1");
    assert_string_equal(table_cell("test-answers.csv", 6, "sitting"), "2");
}

/* The loudspeakers' port is not recorded, so a real trial is one that leaves the ears silent. The
 * first is reloaded, which must not allow a second hearing. */
static void answer_plausibility(void) {
    stereo heard = hear_once();
    if (strstr(use("find\t#place"), " 1 of 4")) {
        use("reload");
        assert_string_equal(use("find\t.play.heard:disabled"), "Played");
    }
    use(energy(heard.ears[0], heard.frames) == 0 ? "touch\t.yes" : "keys\tn");
}

/* Two hits and two correct rejections count as rates of 0.75 and 0.25, and z(0.75) is 0.6745. */
TEST(plausibility) {
    begin("plausibility", "sound = noise\nduration = 0.05\n[item x]\n[item y]\n"
                          "[loudspeaker 1]\nport = tape:room\n[loudspeaker 2]\nport = tape:room\n");
    take_test(answer_plausibility, 4);

    assert_int_equal(table_row_count("test-answers.csv"), 4);
    assert_near(json_number_value(json_object_get(analysis, "d_prime")), 2 * 0.6745, 0.01);
}

static void answer_saqi(void) {
    use("touch\t.play:first-child");
    assert_near(balance_db(hear_loop(".play:first-child")), 0, 0.5);
    use("keys\tb");
    bool is_left = balance_db(hear_loop(".play:last-child")) > 0;

    if (strcmp(use("find\th1"), "Side") == 0) {
        use(is_left ? "touch\t.slider\t0.25" : "touch\t.slider\t0.9");
    } else {
        use("touch\t.degrees input");
        use(is_left ? "keys\tControl+a\t-\t2\t0" : "keys\tControl+a\t3\t5");
    }
}

TEST(saqi) {
    begin("saqi", "sound = noise\nduration = 0.5\n[reference]\nyaw = 0\n"
                  "[factor place: left]\nyaw = -60\n[factor place: right]\nyaw = 60\n[item x]\n"
                  "[quality side]\nlow = left\nhigh = right\n[quality vertical direction]\n");
    take_test(answer_saqi, 4);

    assert_near(analysed("ratings", "condition", "x / left", "side", "median"), -0.5, 0.011);
    assert_near(analysed("ratings", "condition", "x / right", "side", "median"), 0.8, 0.011);
    assert_near(analysed("ratings", "condition", "x / left", "vertical direction", "median"), -20,
                0);
    assert_near(analysed("ratings", "condition", "x / right", "vertical direction", "median"), 35,
                0);
    assert_int_equal(table_row_count("test-answers.csv"), 4);
    assert_mentions(table_cell("test-answers.csv", 1, "condition"),
                    table_cell("test-answers.csv", 1, "place"));
}

/* It can tell only the two targets' sides, and so puts a sound from the left in front, and one from
 * the right behind. It points by touch to the first, and with the keys to the second. */
static void answer_localisation(void) {
    /* Most trials play by themselves, perhaps too soon to be recorded, so it hears a replay. */
    use("find\t.play:enabled");
    use("keys\tSpace");
    use("find\t.play.heard");

    if (balance_db(hear_once()) > 0) {
        use("touch\t.azimuth\t0.25\t0.25");
        use("touch\t.elevation\t0.8\t0.5");
    } else {
        use("keys\t8\tShift+ArrowRight\tf\tShift+ArrowRight\tShift+ArrowRight");
    }
}

TEST(localisation) {
    begin("localisation", "sound = noise\nduration = 0.05\ndirections = 45,0 -135,0\n"
                          "[condition true]\n[condition <b>turned</b>]\nyaw = 180\n");
    take_test(answer_localisation, 4);

    assert_near(analysed("conditions", "name", "true", NULL, "lateral_error_deg"), 0, 1);
    assert_near(analysed("conditions", "name", "true", NULL, "front_back_percent"), 0, 0);
    assert_near(analysed("conditions", "name", "<b>turned</b>", NULL, "lateral_error_deg"), 90, 1);
    assert_near(analysed("conditions", "name", "<b>turned</b>", NULL, "front_back_percent"), 100,
                0);
    assert_int_equal(table_row_count("test-answers.csv"), 4);

    assert_mentions(use("find\th2"), "true");
    assert_string_equal(use("find\ttbody tr:last-child"), "<b>turned</b>180\xC2\xB0"
                                                          "100%");
}

static int close_browser(void **state) {
    if (browser) {
        fclose(to_browser);
        fclose(from_browser);
        waitpid(browser, NULL, 0);
    }
    return check_end(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(mushra, end), cmocka_unit_test_teardown(plausibility, end),
        cmocka_unit_test_teardown(saqi, end), cmocka_unit_test_teardown(localisation, end)};
    return cmocka_run_group_tests(tests, check_begin, close_browser);
}
