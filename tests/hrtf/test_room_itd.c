/* A measured room's ITD, rescaled to another head. The room's head is a sphere of known size, so
 * the right answer is the ITD of a sphere of the other size. */
#include "formats/responses/sofa/write.h"
#include "hrtf/sphere.h"
#include "support/people.h"
#include "support/sweeps.h"

#define OWN_RADIUS_M 0.08

enum { TAPS = 2048, DIRECT_TAPS = 512, ONSET = 200, CLICK = 1000, FRAMES = 4096 };

static const float AZIMUTHS_DEG[] = {30, -30};
static const float YAWS_DEG[] = {-60, -30, 0, 30};

/* Adds one ear's direct sound, up to 6 kHz. */
static void add_sphere(float *taps, double radius_m, double heard_deg, size_t ear) {
    double cosine = sin(heard_deg * PI / 180) * (ear == 0 ? 1 : -1);
    for (int bin = 0; bin < DIRECT_TAPS / 8; bin++) {
        double turns = (bin + 0.5) / DIRECT_TAPS;
        double complex pressure = sphere_pressure(sphere_ka(turns * RATE, radius_m), cosine);
        for (int tap = 0; tap < DIRECT_TAPS; tap++)
            taps[tap] += (float)(pow(cos(4 * PI * turns), 2) / DIRECT_TAPS *
                                 creal(pressure * cexp(2 * PI * I * turns * (tap - ONSET))));
    }
}

static double sphere_itd_us(double radius_m, double heard_deg) {
    float *pair = zeros((size_t)2 * DIRECT_TAPS);
    add_sphere(pair, radius_m, heard_deg, 0);
    add_sphere(pair + DIRECT_TAPS, radius_m, heard_deg, 1);
    return itd_us_of(pair, pair + DIRECT_TAPS, DIRECT_TAPS, RATE);
}

/* The caller frees its pool. */
static brir_set make_room(void) {
    brir_set room;
    assert_true(
        brir_init(&room, RATE, COUNT_OF(AZIMUTHS_DEG), COUNT_OF(YAWS_DEG), TAPS, &(diag){0}));
    for (size_t row = 0; row < 2 * room.speakers * room.yaws; row++) {
        size_t speaker = row / 2 % room.speakers;
        size_t yaw = row / 2 / room.speakers;
        room.directions[speaker] = direction_of(AZIMUTHS_DEG[speaker], 0);
        room.yaws_deg[yaw] = YAWS_DEG[yaw];

        float *taps = brir_response(&room, yaw, speaker, row % 2);
        add_sphere(taps, OWN_RADIUS_M, AZIMUTHS_DEG[speaker] - YAWS_DEG[yaw], row % 2);
        for (size_t tap = (size_t)2 * DIRECT_TAPS; tap < TAPS; tap++)
            taps[tap] = (float)uniform(-0.002, 0.002);
    }
    return room;
}

static stereo render_click(const char *options) {
    float *click = zeros(FRAMES);
    click[CLICK] = 1;
    return render(save_wave("click.wav", click, 1, FRAMES, RATE), options);
}

static double direct_itd_us(stereo heard) {
    return itd_us_of(heard.ears[0] + CLICK - ONSET, heard.ears[1] + CLICK - ONSET, DIRECT_TAPS,
                     RATE);
}

TEST(each_yaw_gets_the_itd_of_the_other_head_and_keeps_its_spectrum) {
    brir_set room = make_room();
    output_request request = {.path = "room.sofa", .content = CONTENT_SOFA};
    assert_true(sofa_write_room(&request, &room, "", &(diag){0}));
    arena_adopt(&test_pool, &room.pool);

    for (size_t yaw = 0; yaw < room.yaws; yaw++) {
        const char *options = formatted("room=room.sofa position=30,0 yaw=%g", YAWS_DEG[yaw]);
        stereo plain = render_click(options);
        double own_us = sphere_itd_us(OWN_RADIUS_M, 30 - YAWS_DEG[yaw]);
        assert_near(direct_itd_us(plain), own_us, 3);

        for (int radius_cm = 7; radius_cm <= 10; radius_cm += 3) {
            stereo heard = render_click(formatted("%s head-radius=%d", options, radius_cm));
            assert_string_equal(warnings(), "");
            double wanted_us = sphere_itd_us(radius_cm / 100.0, 30 - YAWS_DEG[yaw]);
            assert_near(direct_itd_us(heard), wanted_us, 3 + 0.07 * wanted_us);

            for (size_t ear = 0; ear < 2; ear++)
                assert_below(worst_band_gap_db((samples){heard.ears[ear], FRAMES},
                                               (samples){plain.ears[ear], FRAMES}, 50, RATE),
                             0.02);
        }
    }
}

TEST(the_settings_file_acts_as_the_option_does_and_own_changes_no_sample) {
    save("me.conf", blob_text("version = 1\nhead-radius = 10\n"));
    outcome result = shell("r='pinna render click.wav --room room.sofa --position 30,0' && "
                           "$r --settings me.conf -o a.wav && $r --head-radius 10 -o b.wav && "
                           "$r --settings me.conf --head-radius own -o c.wav && $r -o d.wav && "
                           "cmp a.wav b.wav && cmp c.wav d.wav && ! cmp -s a.wav d.wav");
    assert_int_equal(result.status, 0);
    assert_mentions(result.out, "head radius 10 cm");
}

/* The four channels are the left speaker's ears, and then the right one's. */
static void save_stereo_room(double heard_deg) {
    float *frames = zeros((size_t)4 * DIRECT_TAPS);
    for (size_t channel = 0; channel < 4; channel++) {
        float *taps = zeros(DIRECT_TAPS);
        add_sphere(taps, OWN_RADIUS_M, channel < 2 ? heard_deg : -heard_deg, channel % 2);
        for (size_t tap = 0; tap < DIRECT_TAPS; tap++)
            frames[4 * tap + channel] = taps[tap];
    }
    save_wave("room.wav", frames, 4, DIRECT_TAPS, RATE);
}

TEST(a_wave_room_is_rescaled_too_unless_it_has_no_itd) {
    save_stereo_room(30);
    double small_us = direct_itd_us(render_click("room=room.wav position=30,0 head-radius=7"));
    double large_us = direct_itd_us(render_click("room=room.wav position=30,0 head-radius=10.5"));
    assert_near(large_us / small_us, 1.5, 0.02);

    save_stereo_room(0);
    render_click("room=room.wav position=30,0 head-radius=7");
    assert_mentions(warnings(), "has nothing to rescale");
}

/* A small loudspeaker gives no bass, and what is measured there differs between the ears. */
TEST(poorly_measured_bass_does_not_mislead_it) {
    brir_set clean = make_room();
    brir_set room = make_room();
    for (size_t row = 0; row < 2 * room.speakers * room.yaws; row++) {
        float *taps = room.responses + row * TAPS;
        for (int bin = 0; bin < 8; bin++) {
            double turns = (bin + 0.5) / DIRECT_TAPS;
            double complex bass = response_at(taps, DIRECT_TAPS, turns * RATE, RATE);
            bass *= 1 - 0.1 * cexp(I * uniform(-PI, PI));
            for (int tap = 0; tap < DIRECT_TAPS; tap++)
                taps[tap] -=
                    (float)(2 * creal(bass * cexp(2 * PI * I * turns * tap)) / DIRECT_TAPS);
        }
    }

    assert_true(brir_rescale_itd(&clean, 0.11, &(diag){0}));
    assert_true(brir_rescale_itd(&room, 0.11, &(diag){0}));
    double itds_us[2];
    const brir_set *both[] = {&clean, &room};
    for (size_t i = 0; i < 2; i++)
        itds_us[i] = 1e6 / RATE *
                     ((double)peak_frame(ear_of(both[i], 0, 0, 1)) -
                      (double)peak_frame(ear_of(both[i], 0, 0, 0)));
    assert_near(itds_us[1], itds_us[0], 65);
    arena_adopt(&test_pool, &clean.pool);
    arena_adopt(&test_pool, &room.pool);
}

RUN_TESTS(CASE(poorly_measured_bass_does_not_mislead_it),
          CASE(each_yaw_gets_the_itd_of_the_other_head_and_keeps_its_spectrum),
          CASE(the_settings_file_acts_as_the_option_does_and_own_changes_no_sample),
          CASE(a_wave_room_is_rescaled_too_unless_it_has_no_itd))
