/* Seeks and the loop region, sample by sample. */
#include "live/asking.h"
#include "live/measures.h"

#define PASSED_THROUGH "layout=binaural limiter=off"

enum { FILE_FRAMES = 2 * RATE };

static void set_region(live_session *session, size_t start, size_t end) {
    assert_true(
        try_command(session, "region",
                    formatted("'value': [%.9f, %.9f]", (double)start / RATE, (double)end / RATE)));
}

/* The left ear tells each frame's number. The right has sound only outside the region. */
static const char *save_ruler(size_t start, size_t end) {
    float *samples = zeros(2 * (size_t)FILE_FRAMES);
    for (size_t i = 0; i < FILE_FRAMES; i++) {
        samples[2 * i] = (float)(i + 1) / (2 * FILE_FRAMES);
        samples[2 * i + 1] = i >= start && i < end ? 0 : 0.5F;
    }
    return save_wave("ruler.wav", samples, 2, FILE_FRAMES, RATE);
}

static double frame_heard(float sample) {
    return (double)sample * 2 * FILE_FRAMES - 1;
}

/* The first time from `from` on at which a run of the file's frames passes through `frame`. */
static size_t time_of_frame(stereo heard, size_t frame, size_t from) {
    for (size_t i = from + 1; i < heard.frames; i++) {
        bool is_there = fabs(frame_heard(heard.ears[0][i]) - (double)frame) < 0.3;
        if (is_there && fabs(frame_heard(heard.ears[0][i - 1]) + 1 - (double)frame) < 0.3)
            return i;
    }
    fail_msg("frame %zu is not heard after %zu", frame, from);
    return 0;
}

TEST(laps_have_the_region_s_length_and_nothing_from_outside_it) {
    static const size_t blocks_frames[] = {128, 100, 512, 128, 1024, 16};

    for (size_t trial = 0; trial < COUNT_OF(blocks_frames); trial++) {
        size_t length = (size_t)uniform(0.15 * RATE, 0.3 * RATE);
        size_t start = trial == 0 ? 0 : (size_t)uniform(1, RATE);
        if (trial == 3)
            start = FILE_FRAMES - length;

        live_session *session =
            stepped_open(save_ruler(start, start + length),
                         formatted(PASSED_THROUGH " block=%zu", blocks_frames[trial]),
                         (live_options){.loop = true, .paused = true});
        set_region(session, start, start + length);
        stepped_play(0.05);
        give_command(session, "pause", 0);
        stereo heard = stepped_play(6.0 * (double)length / RATE);

        size_t middle = start + length / 2;
        size_t time = time_of_frame(heard, middle, 0);
        for (int lap = 0; lap < 4; lap++) {
            size_t next = time_of_frame(heard, middle, time + 1);
            assert_int_equal(next - time, length);

            /* A lap is at full level 8 ms after its start. */
            size_t early = start + RATE / 125 + 1;
            assert_near(frame_heard(heard.ears[0][next - (middle - early)]), (double)early, 0.3);
            time = next;
        }
        assert_below(energy(heard.ears[1], heard.frames), 1e-9);
        assert_int_equal(atomic_load(&session->mixer.transport.drop_outs), 0);
        stepped_close(NULL);
    }
}

/* The object is on the left as each lap starts, and on the right as it ends. */
TEST(nothing_clicks_and_an_object_keeps_its_places) {
    const char *blocks = formatted("%s%s%s", adm_block_at(0, 0.2, adm_polar(90, 0)),
                                   adm_block_at(0.2, 0.05, adm_polar(-90, 0)),
                                   adm_block_at(0.25, 1.75, adm_polar(-90, 0)));

    /* It is silent while it moves, which would roughen the tone. */
    float *samples = tone(FILE_FRAMES, 400, 0.3);
    for (size_t i = 0; i < FILE_FRAMES; i++)
        samples[i] *= smoothstepf((fabsf((float)i / RATE - 0.225F) - 0.04F) / 0.01F);

    const char *path = save_object(blocks, samples, FILE_FRAMES);
    live_session *session = stepped_open(path, "", (live_options){.paused = true});
    give_command(session, "seek", 0.5);
    stepped_play(0.05);
    give_command(session, "pause", 0);
    stepped_play(0.1);

    set_region(session, 0, 19231);
    give_command(session, "loop", 1);
    stepped_play(0.85);
    assert_near(balance_db(stepped_play(0.1)), toy_side_db(90), 0.5);
    stepped_play(0.16);
    assert_near(balance_db(stepped_play(0.05)), toy_side_db(-90), 0.5);

    set_region(session, 1237, 15011);
    stepped_play(0.7);
    stepped_set_rate(44100);
    stepped_play(0.9);
    assert_below(atomic_load(&session->mixer.transport.position), 15011.0 * 44100 / RATE);
    give_command(session, "loop", 0);
    stepped_play(0.5);

    assert_above(atomic_load(&session->mixer.transport.position), 0.45 * 44100);
    assert_no_click(stepped_recording(), 400);
}

/* The fade-out is longer than what is left of most of the feeder's slots. */
TEST(a_seek_fades_out_wherever_in_a_slot_it_comes) {
    const char *path = save_wave("tone.wav", tone(FILE_FRAMES, 400, 0.3), 1, FILE_FRAMES, RATE);
    live_session *session = stepped_open(path, "start=0.1", (live_options){0});

    for (int blocks = 16; blocks < 24; blocks++) {
        stepped_play(blocks * 128.0 / RATE);
        give_command(session, "seek", uniform(0.2, 1.5));
    }
    stepped_play(0.05);
    assert_no_click(stepped_recording(), 400);
}

TEST(from_beyond_the_region_it_plays_to_the_end_and_comes_back) {
    live_session *session =
        stepped_open(save_ruler(0, 0), PASSED_THROUGH, (live_options){.loop = true});
    set_region(session, RATE / 2, RATE);
    give_command(session, "seek", 1.8);
    stereo heard = stepped_play(1);

    size_t late = time_of_frame(heard, FILE_FRAMES - RATE / 10, 0);
    size_t first = time_of_frame(heard, 3 * RATE / 5, late);
    assert_int_equal(time_of_frame(heard, 3 * RATE / 5, first + 1) - first, RATE / 2);
}

TEST(a_region_is_kept_within_the_excerpt_and_long_enough_to_play) {
    live_session *session =
        stepped_open(save_ruler(0, 0), PASSED_THROUGH " start=0.5 duration=1", WITH_PAGE);

    assert_true(try_command(session, "region", "'value': [-3, 1e300]"));
    assert_string_equal(text_at(api_state(&session->desk), "region_s"), "[0.5,1.5]");
    assert_true(try_command(session, "region", "'value': [1.49, 1.491]"));
    assert_near(member_number(api_state(&session->desk), "region_s.0"), 1.4, 1e-6);

    assert_false(try_command(session, "region", "'value': [1, 1]"));
    assert_false(try_command(session, "region", "'value': [1]"));
    assert_true(try_command(session, "clear-region", NULL));
    assert_string_equal(text_at(api_state(&session->desk), "region_s"), "null");
    stepped_close(NULL);

    session = stepped_open(NULL, "", (live_options){.inputs = "1", .ui = "0"});
    assert_false(try_command(session, "region", "'value': [0, 1]"));
}

RUN_TESTS(STEPPED_CASE(laps_have_the_region_s_length_and_nothing_from_outside_it),
          STEPPED_CASE(nothing_clicks_and_an_object_keeps_its_places),
          STEPPED_CASE(a_seek_fades_out_wherever_in_a_slot_it_comes),
          STEPPED_CASE(from_beyond_the_region_it_plays_to_the_end_and_comes_back),
          STEPPED_CASE(a_region_is_kept_within_the_excerpt_and_long_enough_to_play))
