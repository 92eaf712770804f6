/* The command plays a film, whose sound comes from a decoder and has no stated length. */
#include "live/measures.h"
#include "live/studio.h"
#include "platform/clock.h"
#include "support/films.h"
#include "support/heads.h"

#define TOY "--hrtf toy.sofa --hrtf-eq none --room off --output jack --device tape:in"
enum { LOOK = RATE / 10 };

/* Its centre channel holds 400 Hz for 70 s, and then 1 kHz for 3 s. */
static const char *film_of_two_tones(void) {
    toy_options();
    ffmpeg("-f lavfi -i sine=400:r=48000:d=70 -f lavfi -i sine=1000:r=48000:d=3 -filter_complex "
           "'concat=v=0:a=1,pan=5.1|FC=2*c0' -c:a ac3 film.mkv");
    return "film.mkv";
}

static void await_tone(double hz) {
    for (double began_s = clock_now_s(); !is_tone_of(studio_listen(LOOK), hz);)
        be_patient(began_s, "the tone");
}

TEST(a_film_plays_and_seeks_far_both_ways) {
    studio_open(RATE, PERIOD);
    player_start("play %s " TOY " --osc 0 --ui 0", film_of_two_tones());
    const char *scene = http_get("/scene");
    assert_mentions(scene, "\"can_seek\":true");
    assert_mentions(scene, "\"end_s\":73.0");
    await_tone(400);

    size_t sought = studio_now();
    send_osc(OSC("/pinna/seek", 71));
    await_tone(1000);
    assert_below(studio_now() - sought, 15 * RATE);

    send_osc(OSC("/pinna/seek", 1));
    await_tone(400);
    player_quit();
}

TEST(a_film_ends_without_a_warning) {
    studio_open(RATE, PERIOD);
    player_start("play %s " TOY " --start 72", film_of_two_tones());
    outcome end = player_end();
    assert_int_equal(end.status, 0);
    assert_null(strstr(end.err, "warning"));
}

TEST(a_film_loops_at_its_true_end) {
    studio_open(RATE, PERIOD);
    player_start("play %s " TOY " --start 69.5 --loop", film_of_two_tones());
    await_tone(1000);
    await_tone(400);
    await_tone(1000);
    player_quit();
}

RUN_TESTS(STUDIO_CASE(a_film_plays_and_seeks_far_both_ways),
          STUDIO_CASE(a_film_ends_without_a_warning), STUDIO_CASE(a_film_loops_at_its_true_end))
