/* "pinna sink" on a private PipeWire, with mpv as the player and null sinks as the outputs.
 *
 * PipeWire does not wait for a late client, so on a busy machine any stretch of sound may have
 * gaps. These tests therefore listen until they hear what is right; test_sink_mixer.c looks for
 * clicks. */
#include <signal.h>

#include "live/desktop.h"
#include "live/measures.h"
#include "platform/clock.h"
#include "support/heads.h"

#define TOY "--hrtf toy.sofa --hrtf-eq none --room off"
#define MPV "mpv --no-config --really-quiet --vo=null --ao=pipewire --loop-file"
#define TONE_HZ 1000.0
#define TONE_PEAK 0.2
enum { LOOK_FRAMES = 960, HEARD_FRAMES = 4 * LOOK_FRAMES };

static pid_t server;
static pid_t film;
static pid_t other;
static int graph_rate_hz;

/* Left to itself, the session manager prefers the speakers. */
static void open_desktop(void) {
    server = desktop_open();
    graph_rate_hz = RATE;
    toy_options();
    desktop_plug("speakers", "USB Speakers", 2000);
    desktop_plug("phones", "USB Headphones", 1000);
    desktop_set_default("phones");
}

static int close_desktop(void **state) {
    process_end(&film);
    process_end(&other);
    studio_close(state);
    process_end(&server);
    desktop_close();
    return 0;
}

/* Its left surround has a tone. */
static void play_film(void) {
    outcome made = shell("test -e film.mkv || ffmpeg -v error -f lavfi -i color=s=16x16:r=5:d=10 "
                         "-f lavfi -i 'aevalsrc=0|0|0|0|%g*sin(2*PI*%g*t)|0:c=5.1(side):s=%d:d=10' "
                         "-c:v ffv1 -c:a flac film.mkv",
                         TONE_PEAK, TONE_HZ, RATE);
    assert_int_equal(made.status, 0);

    desktop_await("pw-link -i | grep pinna:playback_FL");
    film = process_start(MPV " --audio-device=pipewire/pinna film.mkv");
    desktop_await("pw-link -l | grep -A1 '^mpv:output_FL' | grep pinna:playback_FL");
}

/* The last `frames` of a recorder's first `3 * frames`. There are none if it did not get so far. */
static stereo record(const char *options, const char *meanwhile, size_t frames) {
    size_t bytes = 3 * frames * sizeof(float[2]);
    shell("timeout 5 pw-record %s --rate %d --channels 2 --format f32 - | head -c %zu >heard.raw & "
          "%s; wait",
          options, graph_rate_hz, bytes, meanwhile);

    blob raw = load_file("heard.raw");
    if (raw.size != bytes)
        frames = 0;

    stereo heard = {
        .ears = {zeros(frames), zeros(frames)}, .frames = frames, .rate_hz = graph_rate_hz};
    for (size_t i = 0; i < 2 * frames; i++)
        memcpy(&heard.ears[i % 2][i / 2], raw.data + (4 * frames + i) * sizeof(float),
               sizeof(float));
    return heard;
}

static stereo listen_to(const char *output) {
    return record(formatted("--target %s -P '{ stream.capture.sink=true }'", output), "true",
                  LOOK_FRAMES);
}

/* The level is that of the toy head's left ear, which is flat at the height of the ears. */
static void await_tone(const char *output, float azimuth_deg, double volume) {
    double peak = volume * TONE_PEAK * toy_gain(direction_of(azimuth_deg, 0), 0);

    for (double began_s = clock_now_s();;) {
        stereo heard = listen_to(output);
        double power = energy(heard.ears[0], heard.frames) / (double)heard.frames;
        double error_db = db_of_power(power / (peak * peak / 2));
        if (is_tone_of(heard, TONE_HZ) && fabs(error_db) < 0.5 &&
            fabs(balance_db(heard) - toy_side_db(azimuth_deg)) < 0.5)
            return;

        be_patient(began_s, formatted("the tone at %g degrees on %s; it is off by %.1f dB",
                                      azimuth_deg, output, error_db));
    }
}

static bool is_silent(const char *output) {
    stereo heard = listen_to(output);
    for (double began_s = clock_now_s(); heard.frames == 0; heard = listen_to(output))
        be_patient(began_s, "the recorder");
    return energy(heard.ears[0], heard.frames) + energy(heard.ears[1], heard.frames) == 0;
}

static void await_page(const char *route, const char *words) {
    for (double began_s = clock_now_s(); !strstr(http_get(route), words);)
        be_patient(began_s, words);
}

static void force_clock(int rate_hz, int quantum_frames) {
    desktop_await(formatted("pw-metadata -n settings 0 clock.force-rate %d && "
                            "pw-metadata -n settings 0 clock.force-quantum %d",
                            rate_hz, quantum_frames));
    graph_rate_hz = rate_hz;
    await_page("/scene", formatted("\"sample_rate\":%d", rate_hz));
}

TEST(a_film_is_heard_with_the_volume_and_the_head) {
    open_desktop();
    shell("mkdir -p pinna; printf 'hrtf = %%s/toy.sofa\\nhrtf-eq = none\\n' \"$PWD\" "
          ">pinna/settings.conf");
    player_start("sink --room off --osc 0");
    shell("rm -r pinna");
    play_film();
    assert_string_equal(shell("pw-link -i | sed -n 's/^pinna:playback_//p' | xargs").out,
                        "FL FR FC LFE RL RR SL SR\n");
    desktop_await(desktop_query("pinna", ".info.props[\"node.description\"] == \"Pinna\""));
    await_tone("phones", 90, 1);

    /* A mixer shows the cube root of the factor. */
    desktop_with_node("pinna", "wpctl set-volume $id 0.5");
    await_tone("phones", 90, 0.125);
    desktop_with_node("pinna", "wpctl set-mute $id 1");
    for (double began_s = clock_now_s(); !is_silent("phones");)
        be_patient(began_s, "the mute");
    desktop_with_node("pinna", "wpctl get-volume $id | grep '0.50 .MUTED'");
    desktop_with_node("pinna", "wpctl set-mute $id 0");
    await_tone("phones", 90, 0.125);

    desktop_with_node("pinna", "pw-cli set-param $id Props '{ channelVolumes: "
                               "[0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.25, 0.5] }'");
    send_osc(OSC("/ypr", 120, 0, 0));
    await_tone("phones", -30, 0.25);

    /* The film's surround came from one speaker, and the player has its own way back afterwards. */
    player_quit();
    desktop_await(
        desktop_query("mpv", ".info.params.Props[0].params | .[index(\"channelmix.upmix\") + 1]"));
}

/* Its first channel has the tone. A recorder's first quantum is silent, so that must be short. */
static void play_tone(size_t channels, const char *positions) {
    float *samples = zeros(channels * 20 * RATE);
    const float *wave = tone((size_t)20 * RATE, TONE_HZ, TONE_PEAK);
    for (size_t frame = 0; frame < (size_t)20 * RATE; frame++)
        samples[frame * channels] = wave[frame];

    desktop_await("pw-link -i | grep pinna:playback_FL");
    film = process_start(
        formatted("pw-play --latency 512 --target pinna --channel-map %s %s", positions,
                  save_wave("tone.wav", samples, channels, (size_t)20 * RATE, RATE)));
}

TEST(mono_is_in_the_centre_and_lost_heights_are_named) {
    open_desktop();
    player_start("sink " TOY);
    play_tone(1, "MONO");
    await_tone("phones", 0, 1);
    other = process_start("pw-play --target pinna tone.wav");
    player_await("sends a mono player to every speaker");
    process_end(&other);
    process_end(&film);

    play_tone(3, "FL,FR,TFL");
    player_await("height channels that the device lacks");
    await_tone("phones", 30, 1);
    player_quit();
}

TEST(it_follows_the_default_and_stays_there_when_it_is_made_the_default) {
    open_desktop();
    player_start("sink --layout 5.1 " TOY);
    play_film();
    await_tone("phones", 110, 1);
    desktop_set_default("speakers");
    await_tone("speakers", 110, 1);
    desktop_set_default("phones");
    await_tone("phones", 110, 1);

    desktop_set_default("pinna");
    await_tone("phones", 110, 1);
    assert_true(is_silent("speakers"));

    /* With no output left, it still has no link to itself. */
    desktop_with_node("speakers", "pw-cli destroy $id");
    desktop_with_node("phones", "pw-cli destroy $id");
    desktop_await("! pw-link -l | grep pinna.ears");
    desktop_plug("phones", "USB Headphones", 1000);
    await_tone("phones", 110, 1);
    player_quit();
}

TEST(unplugged_headphones_are_awaited_and_the_speakers_stay_silent) {
    open_desktop();
    desktop_set_default("speakers");
    outcome vague = shell("pinna sink --device usb");
    assert_int_equal(vague.status, 2);
    assert_mentions(vague.err, "\"USB Speakers\", \"USB Headphones\"");

    player_start("sink --device headph " TOY);
    play_film();
    await_tone("phones", 90, 1);

    desktop_with_node("phones", "pw-cli destroy $id");
    player_await("\"USB Headphones\" has gone");
    desktop_plug("dock", "Dock with headphone jack", 3000);
    assert_true(is_silent("speakers"));
    assert_int_not_equal(shell("pw-link -l | grep pinna.ears").status, 0);
    desktop_await(desktop_query("mpv", ".info.state == \"running\""));

    desktop_plug("phones", "USB Headphones", 1000);
    await_tone("phones", 90, 1);
    player_quit();
}

/* From the sink's own monitor of its centre channel to its left ear. */
static size_t measure_delay_frames(void) {
    stereo heard = record("--target 0 -P '{ node.name=tape node.always-process=false }'",
                          "for i in $(seq 500); do pw-link -i | grep tape:input_FR && break; done; "
                          "pw-link pinna:monitor_FC tape:input_FL & "
                          "pw-link pinna.ears:output_FL tape:input_FR",
                          HEARD_FRAMES);
    return delay_between(heard.ears[0], heard.ears[1], heard.frames);
}

static const char *player_is_told(size_t least_frames, size_t most_frames) {
    return formatted("pw-dump | jq -e '.[] | select(.info.props[\"port.alias\"] == "
                     "\"mpv:output_FC\").info.params.Latency[] | select(.direction == \"Input\") | "
                     ".minRate == %zu and .maxRate == %zu'",
                     least_frames, most_frames);
}

static size_t await_told_delay(size_t former_frames) {
    for (double began_s = clock_now_s();;) {
        size_t measured = measure_delay_frames();
        if (measured > 0 && measured != former_frames &&
            shell("%s", player_is_told(measured, measured)).status == 0)
            return measured;

        be_patient(began_s, formatted("a delay of %zu frames to be told", measured));
    }
}

TEST(the_player_is_told_the_true_delay) {
    open_desktop();
    player_start("sink --ui 0 --block 1024 " TOY);
    force_clock(RATE, 1024);
    desktop_await("pw-link -i | grep pinna:playback_FC");
    save_wave("noise.wav", noise(5 * RATE, 0.2), 1, 5 * RATE, RATE);
    film =
        process_start(MPV " --audio-device=pipewire/pinna '--af=lavfi=[pan=5.1|FC=c0]' noise.wav");
    size_t direct_frames = await_told_delay(0);

    /* Another player's input stands for headphones that have a latency, and it has this one. */
    other = process_start("pw-jack \"$PINNA\" play --inputs 1 --device none --block 1024 " TOY);
    desktop_await("pw-link pinna.ears:output_FL pinna:in_1");
    desktop_await(player_is_told(direct_frames, 2 * direct_frames));
    process_end(&other);

    /* A quantum that is no whole number of blocks costs one more. */
    force_clock(RATE, 512);
    assert_int_equal(await_told_delay(direct_frames), direct_frames + 1024);
    player_quit();
}

TEST(it_rides_through_changes_of_the_clock_and_then_idles) {
    open_desktop();
    player_start("sink --ui 0 --json " TOY " --headphone-eq %s",
                 save("eq.txt", blob_text("Preamp: -6 dB\n")));
    play_film();
    await_tone("phones", 90, 0.5);

    /* The file is needed again at the new rate. */
    shell("rm eq.txt");
    force_clock(44100, 1024);
    player_await("goes on without that file");
    await_tone("phones", 90, 1);
    force_clock(96000, 1024);
    await_tone("phones", 90, 1);
    force_clock(RATE, 512);
    await_tone("phones", 90, 1);

    process_end(&film);
    desktop_await(desktop_query("pinna", ".info.state != \"running\""));
    desktop_await(desktop_query("phones", ".info.state != \"running\""));
    await_page("/state", "\"peaks_db\":[-90.0,-90.0]");

    assert_mentions(http_command("{\"name\": \"method\", \"value\": 1}"), " 200 ");
    await_page("/state", "\"switching\":false");
    assert_mentions(http_command("{\"name\": \"method\", \"value\": 0}"), " 200 ");
    assert_mentions(http_command("{\"name\": \"head\", \"value\": [180, 0, 0]}"), " 200 ");
    await_page("/state", "\"switching\":false");

    play_film();
    await_tone("phones", -90, 1);
    assert_mentions(player_quit().out, "\"own_drop_outs\"");
}

TEST(it_needs_no_terminal_is_alone_and_outlives_restarts) {
    open_desktop();
    other = process_start("\"$PINNA\" sink --device phones " TOY " </dev/null");
    desktop_await("pw-link -i | grep pinna:playback_FL");
    outcome second = shell("pinna sink");
    assert_int_equal(second.status, 1);
    assert_mentions(second.err, "has the device \"Pinna\" already");

    /* It is held meanwhile, so that a busy machine cannot use up its patience. */
    assert_int_equal(kill(other, SIGSTOP), 0);
    process_end(&server);
    desktop_close();
    server = desktop_open();
    assert_int_equal(kill(other, SIGCONT), 0);

    desktop_plug("phones", "USB Headphones", 1000);
    play_film();
    await_tone("phones", 90, 1);

    /* A sound card's outputs are the session manager's, and go with it. */
    const char *serial = shell("%s", desktop_query("pinna", ".info.props[\"object.serial\"]")).out;
    process_end(&film);
    desktop_with_node("phones", "pw-cli destroy $id");
    desktop_restart_session_manager();
    desktop_await(desktop_query("pinna", formatted(".info.props[\"object.serial\"] > %s", serial)));
    desktop_plug("phones", "USB Headphones", 1000);
    play_film();
    await_tone("phones", 90, 1);
}

TEST(a_missing_pipewire_is_named) {
    desktop_isolate();
    outcome end = shell("pinna sink");
    assert_int_equal(end.status, 1);
    assert_mentions(end.err, "PipeWire is not running");

    server = desktop_open();
    toy_options();
    player_start("sink --device phones " TOY);
    assert_mentions(player_said(), "no output matches --device \"phones\"");
    process_end(&server);
    end = player_end();
    assert_int_equal(end.status, 1);
    assert_mentions(end.err, "PipeWire has gone away");
}

TEST(the_manual_s_commands_run) {
    open_desktop();
    char *lines = (char *)shell("grep -rhE '^    pinna sink' '" PINNA_SOURCE "/docs' '" PINNA_SOURCE
                                "/README.md' | sed -E 's/^ *pinna //; s/#.*//; "
                                "s/(--osc|--ui|--opentrack) [0-9]+/\\1 0/g'")
                      .out;

    size_t count = 0;
    for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n")) {
        if (strstr(line, "--list-devices")) {
            assert_mentions(shell("pinna %s", line).out, "USB Headphones");
        } else {
            player_start("%s", line);
            assert_null(strstr(player_quit().err, "warning"));
        }
        count++;
    }
    assert_above(count, 3);
}

#define SINK_CASE(name) cmocka_unit_test_teardown(name, close_desktop)

int main(void) {
    const struct CMUnitTest tests[] = {
        SINK_CASE(a_film_is_heard_with_the_volume_and_the_head),
        SINK_CASE(mono_is_in_the_centre_and_lost_heights_are_named),
        SINK_CASE(it_follows_the_default_and_stays_there_when_it_is_made_the_default),
        SINK_CASE(unplugged_headphones_are_awaited_and_the_speakers_stay_silent),
        SINK_CASE(the_player_is_told_the_true_delay),
        SINK_CASE(it_rides_through_changes_of_the_clock_and_then_idles),
        SINK_CASE(it_needs_no_terminal_is_alone_and_outlives_restarts),
        SINK_CASE(a_missing_pipewire_is_named),
        SINK_CASE(the_manual_s_commands_run)};

#ifndef PINNA_PIPEWIRE
    return EXIT_SKIPPED;
#endif
    if (!desktop_is_installed("ffmpeg jq mpv pw-cli pw-dump pw-jack pw-link pw-record wpctl"))
        return EXIT_SKIPPED;

    desktop_add_suppressions();
    return cmocka_run_group_tests(tests, check_begin, check_end);
}
