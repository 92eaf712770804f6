/* A listener who walks, and sources that come close. The truth is the same source placed by
 * geometry, and the sidebands that a click or a zipper would give a tone. */
#include "support/heads.h"
#include "support/product.h"

enum { FRAMES = 4096, SPAN = 32768, TONE_HZ = 500 };

#define PHYSICAL "distance-model=physical "
#define DRY PHYSICAL "hrtf=sphere room=off "

static const char *save_walk(const char *rows) {
    return save("walk.csv", blob_text(formatted("time,yaw,pitch,roll,x,y,z\n%s", rows)));
}

TEST(a_walk_is_the_opposite_move_of_the_source) {
    static const char *const methods[] = {"", "method=speakers", "method=ambisonic order=2",
                                          "blend=0.4"};
    save_wave("a.wav", noise(FRAMES, 0.01), 1, FRAMES, RATE);
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        double x_m = uniform(-1, 1);
        double y_m = uniform(1, 3);
        double z_m = uniform(-0.5, 0.5);
        save_walk(formatted("0,25,0,0,%.6f,%.6f,%.6f\n", x_m, y_m, z_m));
        stereo walked =
            render("a.wav", formatted(DRY "%s position=0,0,2 head=walk.csv", methods[i]));

        double ground_m = hypot(x_m, 2 - y_m);
        const char *position = formatted("%.5f,%.5f,%.6f", atan2(x_m, 2 - y_m) * 180 / PI,
                                         atan2(-z_m, ground_m) * 180 / PI, hypot(ground_m, z_m));
        stereo moved =
            render("a.wav", formatted(DRY "%s yaw=25 position=%s", methods[i], position));
        assert_below(stereo_difference_db(walked, moved), -70);
    }
}

TEST(a_beds_speakers_stand_a_metre_from_the_seat) {
    float *samples = zeros((size_t)6 * FRAMES);
    const float *centre = noise(FRAMES, 0.01);
    for (size_t i = 0; i < FRAMES; i++)
        samples[6 * i + 2] = centre[i];
    save_walk("0,0,0,0,0,0.5,0\n");
    stereo walked = render(save_wave("bed.wav", samples, 6, FRAMES, RATE), DRY "head=walk.csv");
    assert_null(strstr(warnings(), "no effect"));

    stereo wanted = render(save_wave("a.wav", centre, 1, FRAMES, RATE), DRY "position=0,0,0.5");
    assert_below(stereo_difference_db(walked, wanted), -90);
}

static void assert_comes_along(const char *path, const char *options) {
    save_walk("0,0,0,0,0,0,0\n0.05,0,0,0,1,2,0\n");
    stereo seated = render(path, formatted(DRY "%s", options));
    stereo walked = render(path, formatted(DRY "%s head=walk.csv", options));
    assert_below(stereo_difference_db(walked, seated), -120);
}

TEST(what_has_no_place_in_the_room_comes_along) {
    const float *input = noise((size_t)6 * FRAMES, 0.01);
    const char *locked = formatted("%s<headLocked>1</headLocked>", adm_polar(40, 0));
    assert_comes_along(save_object(adm_block_at(0, 1, locked), input, FRAMES), "");

    float *lfe = zeros((size_t)6 * FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        lfe[6 * i + 3] = input[i];
    assert_comes_along(save_wave("lfe.wav", lfe, 6, FRAMES, RATE), "");

    assert_comes_along(save_wave("field.wav", input, 4, FRAMES, RATE), "layout=ambix");
    assert_mentions(warnings(), "a sound field has no distances");
}

TEST(without_the_physical_model_a_walk_is_warned_of_and_not_heard) {
    save_wave("a.wav", noise(FRAMES, 0.1), 1, FRAMES, RATE);
    stereo seated = render("a.wav", "hrtf=sphere block=512");
    save_walk("0,0,0,0,1,2,0\n");
    assert_below(
        stereo_difference_db(render("a.wav", "hrtf=sphere block=512 head=walk.csv"), seated), -200);
    assert_mentions(warnings(), "walk.csv has positions");

    save_walk("0,0,0,0,0,0,0\n");
    render("a.wav", "hrtf=sphere head=walk.csv");
    assert_string_equal(warnings(), "");
}

/* The largest sample that is left once the tone and its near sidebands are filtered out, in dB
 * below the tone's peak. The filter is two notches, with about unit gain at the top. */
static double click_db(const float *samples) {
    double twice_cosine = 2 * cos(2 * PI * TONE_HZ / RATE);
    double notched[3] = {0};
    double peak = 0;
    double largest_left = 0;
    for (size_t i = 0; i < SPAN; i++) {
        notched[2] = notched[1];
        notched[1] = notched[0];
        notched[0] = (samples[i + 2] - twice_cosine * samples[i + 1] + samples[i]) / 4;
        double left = (notched[0] - twice_cosine * notched[1] + notched[2]) / 4;
        peak = fmax(peak, fabsf(samples[i]));
        if (i >= 2)
            largest_left = fmax(largest_left, fabs(left));
    }
    return 20 * log10(largest_left / peak);
}

static void assert_smooth(stereo heard, double limit_db) {
    for (size_t ear = 0; ear < 2; ear++) {
        assert_below(sidebands_db(heard.ears[ear] + 8000, SPAN, TONE_HZ, 400), limit_db);
        assert_below(click_db(heard.ears[ear] + 8000), limit_db);
    }
}

static const char *const SOUNDS[] = {"block=16",       "block=128",       "",
                                     "block=8192",     "method=speakers", "method=ambisonic",
                                     "room=5x4x3@0.2", "blend=0.5"};

/* At 4 m/s from front to back, and this far to the right. */
static void check_flying_past(double right_m, double limit_db) {
    const char *blocks = formatted("%s%s%s", adm_block_at(0, 0.25, adm_cube(right_m, 1, 0)),
                                   adm_block_at(0.25, 0.5, adm_cube(right_m, -1, 0)),
                                   adm_block_at(0.75, 0.25, adm_cube(right_m, -1, 0)));
    const char *path = save_object(blocks, tone(RATE, TONE_HZ, 0.01), RATE);
    for (size_t i = 0; i < COUNT_OF(SOUNDS); i++)
        assert_smooth(render(path, formatted(PHYSICAL "hrtf=sphere %s", SOUNDS[i])), limit_db);
}

TEST(a_source_that_flies_past_at_20_cm_does_not_click) {
    check_flying_past(0.2, -57);
}

TEST(nor_does_one_that_passes_through_the_head) {
    check_flying_past(0, -57);
}

/* Its steps are then shorter than the ITD, so a fade after the filters would be wrong. */
TEST(nor_does_a_very_fast_turn_in_small_blocks_with_no_distance_model) {
    save_wave("a.wav", tone(RATE, TONE_HZ, 0.01), 1, RATE, RATE);
    const char *rows = "";
    for (int i = 0; i <= 10; i++)
        rows = formatted("%s%g,%d,0,0,0,0,0\n", rows, i / 10.0, 115 * i);
    save_walk(rows);

    const char *const blocks[] = {"16", "32", "64"};
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        stereo heard =
            render("a.wav", formatted("hrtf=sphere room=off head=walk.csv block=%s", blocks[i]));
        assert_below(click_db(heard.ears[0] + 8000), -60);
    }
}

TEST(nor_does_a_walk_through_a_speaker) {
    float *samples = zeros((size_t)6 * RATE);
    const float *centre = tone(RATE, TONE_HZ, 0.01);
    for (size_t i = 0; i < RATE; i++)
        samples[6 * i + 2] = centre[i];
    save_wave("bed.wav", samples, 6, RATE, RATE);
    save_walk("0,0,0,0,0,0,0\n1,0,0,0,0,2,0\n");
    for (size_t i = 0; i < COUNT_OF(SOUNDS); i++) {
        const char *options = formatted(PHYSICAL "hrtf=sphere head=walk.csv %s", SOUNDS[i]);
        assert_smooth(render("bed.wav", options), -63);
    }
}

TEST(an_excerpt_of_a_walk_equals_the_whole) {
    save_walk("0,0,0,0,0,0,0\n0.9,10,0,0,0.3,0.9,0\n1.1,10,0,0,0.3,0.9,0\n1.5,0,0,0,0,1.4,0\n");
    save_wave("a.wav", noise(72000, 0.01), 1, 72000, RATE);
    for (size_t i = 1; i < 3; i++) {
        const char *options = formatted(PHYSICAL "hrtf=sphere head=walk.csv %s", SOUNDS[i]);
        stereo whole = render("a.wav", options);
        stereo part = render("a.wav", formatted("%s start=0.8 duration=0.5", options));
        stereo wanted = {.ears = {whole.ears[0] + 38400, whole.ears[1] + 38400}, .frames = 24000};
        assert_below(stereo_difference_db(part, wanted), -110);
    }
}

/* The right ear's lead over the left in the early reflections of a source that stands ahead. */
static double reflections_rightward_db(double x_m) {
    float *click = zeros(FRAMES);
    click[0] = 0.1F;
    save_wave("a.wav", click, 1, FRAMES, RATE);
    save_walk(formatted("0,0,0,0,%g,0,0\n", x_m));
    stereo heard = render("a.wav", PHYSICAL "hrtf=sphere room=20x5x3@0.6 head=walk.csv");

    /* In this span there are only the floor, the ceiling and the near walls. */
    enum { FIRST = 200, COUNT = 1200 };
    return db_of_power(energy(heard.ears[1] + FIRST, COUNT) / energy(heard.ears[0] + FIRST, COUNT));
}

TEST(early_reflections_stay_in_the_room) {
    assert_near(reflections_rightward_db(0), 0, 1);
    assert_above(reflections_rightward_db(-6), 3);
    assert_below(reflections_rightward_db(6), -3);
}

static stereo hear_from(pinna_engine *engine, const float *input) {
    stereo heard = {.ears = {zeros(RATE), zeros(RATE)}, .frames = RATE};
    pinna_engine_process(engine, &input, heard.ears[0], heard.ears[1], RATE);
    return heard;
}

TEST(a_host_walks_with_one_call) {
    pinna_engine_config config = PINNA_ENGINE_CONFIG_INIT;
    config.room = PINNA_ROOM_OFF;
    config.distance_model = PINNA_DISTANCE_PHYSICAL;
    pinna_engine *engine = NULL;
    assert_int_equal(pinna_engine_create_from_config(&config, &engine, NULL), PINNA_OK);
    assert_int_equal(pinna_engine_set_head_position(engine, NAN, 0, 0, 0), PINNA_ERROR_ARGUMENT);
    assert_int_equal(pinna_engine_set_head_position(engine, 0, 1e5, 0, 0), PINNA_ERROR_ARGUMENT);
    assert_int_equal(pinna_engine_set_head_position(engine, 0, 0, 0, -1), PINNA_ERROR_ARGUMENT);

    const float *input = tone(RATE, TONE_HZ, 0.01);
    stereo seated = hear_from(engine, input);
    assert_int_equal(pinna_engine_set_head_position(engine, 0, -3, 0, 0.8), PINNA_OK);
    stereo walked = hear_from(engine, input);
    pinna_engine_destroy(engine);

    assert_smooth(walked, -95);
    size_t last = RATE - 4800;
    double change = energy(walked.ears[0] + last, 4800) / energy(seated.ears[0] + last, 4800);
    assert_near(db_of_power(change), -12.04, 0.1);
}

TEST(a_config_of_the_first_size_has_no_distance_model) {
    pinna_engine_config config = PINNA_ENGINE_CONFIG_INIT;
    config.distance_model = (pinna_distance_model)7;
    pinna_engine *engine = NULL;
    pinna_error error;
    assert_int_equal(pinna_engine_create_from_config(&config, &engine, &error),
                     PINNA_ERROR_ARGUMENT);
    assert_mentions(error.message, "no pinna_distance_model");

    config.struct_size = offsetof(pinna_engine_config, distance_model);
    assert_int_equal(pinna_engine_create_from_config(&config, &engine, &error), PINNA_OK);
    pinna_engine_destroy(engine);
}

RUN_TESTS(CASE(a_walk_is_the_opposite_move_of_the_source),
          CASE(a_beds_speakers_stand_a_metre_from_the_seat),
          CASE(what_has_no_place_in_the_room_comes_along),
          CASE(without_the_physical_model_a_walk_is_warned_of_and_not_heard),
          CASE(a_source_that_flies_past_at_20_cm_does_not_click),
          CASE(nor_does_one_that_passes_through_the_head),
          CASE(nor_does_a_very_fast_turn_in_small_blocks_with_no_distance_model),
          CASE(nor_does_a_walk_through_a_speaker), CASE(an_excerpt_of_a_walk_equals_the_whole),
          CASE(early_reflections_stay_in_the_room), CASE(a_host_walks_with_one_call),
          CASE(a_config_of_the_first_size_has_no_distance_model))
