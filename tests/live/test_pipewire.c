/* The command on a private PipeWire with no sound card, whose rate and quantum change under it.
 *
 * PipeWire does not wait for a late client, so on a busy machine any stretch of sound may have
 * gaps. These tests therefore listen until they hear what is right; test_changes_threads.c looks
 * for clicks. */
#include <jansson.h>
#include <unistd.h>

#include "live/desktop.h"
#include "live/measures.h"
#include "platform/clock.h"
#include "support/heads.h"

#define TOY "--hrtf toy.sofa --hrtf-eq none --room off"
#define ON_JACK "--output jack --device tape:in"
#define UNDER_PW_JACK "PINNA_TEST_UNDER_PW_JACK"
enum { LOOK_FRAMES = 2400 };

static void open_pipewire(void) {
    studio_join(desktop_open());
    toy_options();
}

static int close_pipewire(void **state) {
    studio_close(state);
    desktop_close();
    return 0;
}

static void force_clock(int rate_hz, int quantum_frames) {
    outcome set = shell("pw-metadata -n settings 0 clock.force-rate %d && "
                        "pw-metadata -n settings 0 clock.force-quantum %d",
                        rate_hz, quantum_frames);
    assert_int_equal(set.status, 0);

    for (double began_s = clock_now_s();
         (int)jack_get_sample_rate(studio_client()) != rate_hz ||
         (int)jack_get_buffer_size(studio_client()) != quantum_frames;)
        be_patient(began_s, "PipeWire's new clock");
}

/* The page's /scene gives the new rate once the player has followed. */
static void change_clock(int rate_hz, int quantum_frames) {
    force_clock(rate_hz, quantum_frames);

    const char *wanted = formatted("\"sample_rate\":%d", rate_hz);
    for (double began_s = clock_now_s(); !strstr(http_get("/scene"), wanted);)
        be_patient(began_s, wanted);
}

static void await_tone(double hz, float azimuth_deg) {
    for (double began_s = clock_now_s();;) {
        stereo heard = studio_listen(LOOK_FRAMES);
        heard.rate_hz = (int)jack_get_sample_rate(studio_client());
        if (is_tone_of(heard, hz) && fabs(balance_db(heard) - toy_side_db(azimuth_deg)) < 0.5)
            return;

        be_patient(began_s, formatted("%g Hz at %g degrees", hz, azimuth_deg));
    }
}

/* What /state says, but for its meters and counts. */
static const char *lasting_state(void) {
    static const char *const passing[] = {"version",     "sound_version", "waveform_version",
                                          "peaks_db",    "limiting",      "load",
                                          "late_blocks", "drop_outs"};
    json_t *state = json_loads(strstr(http_get("/state"), "\r\n\r\n"), 0, NULL);
    assert_non_null(state);

    for (size_t i = 0; i < COUNT_OF(passing); i++)
        json_object_del(state, passing[i]);
    json_t *tracks = json_object_get(state, "tracks");
    for (size_t i = 0; i < json_array_size(tracks); i++)
        json_object_del(json_array_get(tracks, i), "level_db");

    char *dumped = json_dumps(state, JSON_COMPACT | JSON_SORT_KEYS);
    const char *kept = formatted("%s", dumped);
    free(dumped);
    json_decref(state);
    return kept;
}

static void await_state(const char *words) {
    for (double began_s = clock_now_s(); !strstr(lasting_state(), words);)
        be_patient(began_s, words);
}

static void command(const char *json) {
    assert_mentions(http_command(json), " 200 ");
}

/* Two objects ahead, at 1000 and 3000 Hz, that loop without a seam. */
static const char *save_two_tones(void) {
    const float *tones[2] = {tone(RATE, 1000, 0.2), tone(RATE, 3000, 0.2)};
    float *samples = zeros(2 * RATE);
    for (size_t i = 0; i < 2 * RATE; i++)
        samples[i] = tones[i % 2][i / 2];

    const char *ahead = adm_block_at(0, 1, adm_polar(0, 0));
    const char *body =
        formatted("%s%s", adm_object(1, "", "", ahead), adm_object(2, "", "", ahead));
    return save_adm("two.wav", body, adm_object_rows(2), samples, 2, RATE);
}

TEST(a_file_plays_on_as_it_was_set) {
    open_pipewire();
    player_start("play %s " TOY " " ON_JACK " --loop --ui 0", save_two_tones());
    command("{\"name\": \"solo\", \"value\": 1, \"track\": 1}");
    command("{\"name\": \"head\", \"value\": [90, 0, 0]}");
    await_tone(1000, -90);

    change_clock(44100, 1024);
    await_tone(1000, -90);
    change_clock(44100, 256);
    await_tone(1000, -90);
    change_clock(96000, 2048);
    await_tone(1000, -90);
    player_quit();
}

TEST(the_page_shows_the_same_state_afterwards) {
    open_pipewire();
    player_start("play %s " TOY " " ON_JACK " --loop --paused --ui 0", save_two_tones());
    command("{\"name\": \"mute\", \"value\": 1, \"track\": 2}");
    command("{\"name\": \"head\", \"value\": [30, 20, 10]}");
    command("{\"name\": \"blend\", \"value\": 0.5}");
    command("{\"name\": \"method\", \"value\": 2}");
    command("{\"name\": \"seek\", \"value\": 0.5}");
    await_state("\"position_s\":0.5,");
    await_state("\"switching\":false");
    const char *before = lasting_state();

    change_clock(44100, 512);
    studio_listen(LOOK_FRAMES);
    assert_string_equal(lasting_state(), before);
    player_quit();
}

/* The feed's samples stay as they are, so its pitch follows the rate. */
TEST(live_inputs_play_on_where_they_were_put) {
    open_pipewire();
    player_start("play --inputs 2 " TOY " " ON_JACK " --osc 0 --ui 0");
    studio_feed("pinna:in_2", tone(RATE, 1000, 0.2), RATE);
    send_osc(OSC("/adm/obj/2/azim", 90));
    await_tone(1000, 90);

    change_clock(44100, 512);
    await_tone(1000 * 44100.0 / RATE, 90);
    change_clock(RATE, 1024);
    await_tone(1000, 90);
    player_quit();
}

TEST(pipewire_is_told_the_true_delay) {
    open_pipewire();
    force_clock(RATE, 1024);
    start_delay_meter("--block 1024 --ui 0");
    size_t direct_frames = await_true_delay(0);

    change_clock(RATE, 512);
    assert_int_equal(await_true_delay(direct_frames), direct_frames + 1024);

    /* A new rate ends the wait for a block, if the quantum allows that by then. */
    change_clock(RATE, 2048);
    change_clock(96000, 2048);
    assert_between(await_true_delay(direct_frames + 1024), direct_frames + 1, 1023);
    player_quit();
}

TEST(portaudio_follows_the_rate_too) {
    open_pipewire();
    player_start("play %s " TOY " --device tape --loop --ui 0", save_two_tones());
    command("{\"name\": \"solo\", \"value\": 1, \"track\": 1}");
    await_tone(1000, 0);

    change_clock(44100, 1024);
    await_tone(1000, 0);
    player_quit();
}

TEST(the_end_of_pipewire_is_named) {
    open_pipewire();
    player_start("play %s " TOY " " ON_JACK " --loop", save_two_tones());
    studio_stop_server();

    outcome end = player_end();
    assert_int_equal(end.status, 1);
    assert_mentions(end.err, "has gone away");
}

#define PIPEWIRE_CASE(name) cmocka_unit_test_teardown(name, close_pipewire)

/* pw-jack picks PipeWire's JACK library as a program is loaded, so this one starts itself again. */
int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {PIPEWIRE_CASE(a_file_plays_on_as_it_was_set),
                                       PIPEWIRE_CASE(the_page_shows_the_same_state_afterwards),
                                       PIPEWIRE_CASE(live_inputs_play_on_where_they_were_put),
                                       PIPEWIRE_CASE(pipewire_is_told_the_true_delay),
                                       PIPEWIRE_CASE(portaudio_follows_the_rate_too),
                                       PIPEWIRE_CASE(the_end_of_pipewire_is_named)};
    (void)argc;
    if (getenv(UNDER_PW_JACK))
        return cmocka_run_group_tests(tests, check_begin, check_end);

    if (!desktop_is_installed("pw-jack"))
        return EXIT_SKIPPED;

    desktop_add_suppressions();
    setenv(UNDER_PW_JACK, "1", 1);
    execlp("pw-jack", "pw-jack", argv[0], NULL);
    return EXIT_FAILURE;
}
