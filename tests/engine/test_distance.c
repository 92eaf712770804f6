/* The physical model of distance, for a listener at the seat. The truth is the 1/d law, the series
 * for a rigid sphere, and a head that was measured at several distances. */
#include <unistd.h>

#include "dsp/biquad.h"
#include "formats/responses/sofa/sofa.h"
#include "hrtf/sphere.h"
#include "support/heads.h"
#include "support/product.h"

enum { FRAMES = 2048, CLICK = 300, LONG_FRAMES = 16384 };

#define PHYSICAL "distance-model=physical "
#define DRY_SPHERE "hrtf=sphere hrtf-eq=none room=off "

static stereo click_of(size_t frames, double azimuth_deg, double distance_m, const char *options) {
    float *click = zeros(frames);
    click[CLICK] = 0.01F;
    return render(save_wave("click.wav", click, 1, frames, RATE),
                  formatted("position=%g,0,%g %s", azimuth_deg, distance_m, options));
}

static stereo click_at(double azimuth_deg, double distance_m, const char *options) {
    return click_of(FRAMES, azimuth_deg, distance_m, options);
}

static double complex ear_response(stereo heard, size_t ear, double hz) {
    return response_at(heard.ears[ear] + CLICK - 100, 1000, hz, RATE) / 0.01;
}

static double ear_db(stereo heard, size_t ear, double hz) {
    return 20 * log10(cabs(ear_response(heard, ear, hz)));
}

static double ild_db(stereo heard, double hz) {
    return ear_db(heard, 0, hz) - ear_db(heard, 1, hz);
}

/* Of the first kind. */
static double complex hankel(int order, double x) {
    double complex before = cexp(I * x) / x;
    double complex value = -I * before;
    for (int n = 0; n < order; n++) {
        double complex next = (2 * n + 1) / x * value - before;
        before = value;
        value = next;
    }
    return value;
}

/* Duda and Martens (1998), equation 7, with the 1/d. Conjugated, so that a delay lags. */
static double complex sphere_truth(double hz, double radius_m, double distance_m, double cosine) {
    double mu = 2 * PI * hz * radius_m / SPEED_OF_SOUND_M_S;
    double rho = distance_m / radius_m;
    double legendre_before = 0;
    double legendre = 1;
    double complex sum = 0;
    for (int n = 0; n < 30 + 1.5 * mu; n++) {
        double complex slope = n / mu * hankel(n, mu) - hankel(n + 1, mu);
        sum += (2 * n + 1) * legendre * (hankel(n, mu * rho) / slope);
        double next = ((2 * n + 1) * cosine * legendre - n * legendre_before) / (n + 1);
        legendre_before = legendre;
        legendre = next;
    }
    return conj(-rho / mu * cexp(-I * mu * rho) * sum) / distance_m;
}

TEST(the_sphere_brought_near_is_the_series) {
    static const double distances_m[] = {0.15, 0.22, 0.5, 1};
    static const double frequencies_hz[] = {300, 1000, 3000, 8000};
    for (size_t i = 0; i < 4 * COUNT_OF(distances_m); i++) {
        double distance_m = distances_m[i / 4];
        double azimuth_deg = i % 4 == 0 ? 90 : uniform(-50, 50) + 180 * (double)(i % 2);
        stereo heard = click_at(azimuth_deg, distance_m, PHYSICAL DRY_SPHERE);
        double leftward = sin(azimuth_deg * PI / 180);

        for (size_t k = 0; k < COUNT_OF(frequencies_hz); k++) {
            double hz = frequencies_hz[k];
            double complex left = sphere_truth(hz, SPHERE_RADIUS_M, distance_m, leftward);
            double complex right = sphere_truth(hz, SPHERE_RADIUS_M, distance_m, -leftward);
            assert_near(ear_db(heard, 0, hz), 20 * log10(cabs(left)), 0.5);
            assert_near(ear_db(heard, 1, hz), 20 * log10(cabs(right)), 0.5);

            double complex cross = ear_response(heard, 0, hz) / ear_response(heard, 1, hz);
            if (hz == 1000)
                assert_near(carg(cross / (left / right)) / (2 * PI * hz) * 1e6, 0, 40);
        }
    }
}

TEST(every_method_has_the_level_and_the_near_fields_bass) {
    static const char *const methods[] = {"method=speakers", "method=speakers compensation=none",
                                          "method=ambisonic order=3"};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const char *options = formatted(PHYSICAL DRY_SPHERE "%s", methods[i]);
        stereo far = click_at(90, 8, options);
        stereo near = click_at(90, 0.25, options);
        assert_mentions(warnings(), "as a level at each ear");

        for (size_t ear = 0; ear < 2; ear++) {
            double cosine = ear == 0 ? 1 : -1;
            double complex change = sphere_truth(350, SPHERE_RADIUS_M, 0.25, cosine) /
                                    sphere_truth(350, SPHERE_RADIUS_M, 8, cosine);
            assert_near(ear_db(near, ear, 350) - ear_db(far, ear, 350), 20 * log10(cabs(change)),
                        0.3);
        }
    }
}

TEST(a_panned_source_keeps_its_side_when_it_is_near) {
    stereo at_1_m = click_at(30, 1, "blend=0");
    stereo near = click_at(30, 0.25, PHYSICAL "blend=0");
    assert_mentions(warnings(), "no near field");
    assert_near(ear_db(near, 0, 1000) - ear_db(at_1_m, 0, 1000), 12.04, 0.01);
    assert_above(ild_db(near, 1000), 40);
}

TEST(inside_the_head_a_source_comes_to_the_centre_without_a_jump) {
    double last_ild_db = ild_db(click_at(90, 0.16, PHYSICAL DRY_SPHERE), 500);
    for (int centimetres = 15; centimetres >= 0; centimetres--) {
        double next_db = ild_db(click_at(90, centimetres / 100.0, PHYSICAL DRY_SPHERE), 500);
        assert_near(next_db, last_ild_db, 3);
        last_ild_db = next_db;
    }
    assert_near(last_ild_db, 0, 0.01);
}

static double room_db(double distance_m, const char *model, const char *room) {
    const char *options = formatted("hrtf=sphere distance-model=%s", model);
    stereo direct = click_of(LONG_FRAMES, 40, distance_m, formatted("%s room=off", options));
    stereo all = click_of(LONG_FRAMES, 40, distance_m, formatted("%s room=%s", options, room));
    for (size_t i = 0; i < LONG_FRAMES; i++)
        all.ears[0][i] -= direct.ears[0][i];
    return db_of_power(energy(all.ears[0], LONG_FRAMES));
}

TEST(a_modelled_room_keeps_its_level) {
    static const char *const rooms[] = {"modes", "6x5x3@0.3"};
    for (size_t i = 0; i < COUNT_OF(rooms); i++) {
        double wanted_db = room_db(1, "none", rooms[i]);
        assert_near(room_db(4, "inverse", rooms[i]), wanted_db, 0.01);
        assert_near(room_db(4, "physical", rooms[i]), wanted_db, 0.01);
        assert_near(room_db(0.3, "physical", rooms[i]), wanted_db, 1.5);
    }
}

/* A true-stereo room: each response is a direct sound of 0.5, and an echo of 0.25. */
enum { ROOM_ONSET = 100, ECHO_FRAMES = 1000, ROOM_CHANNELS = 4 };
static const char *save_room(void) {
    float *samples = zeros((size_t)ROOM_CHANNELS * 4000);
    for (size_t channel = 0; channel < ROOM_CHANNELS; channel++) {
        bool is_near_ear = channel == 0 || channel == 3;
        size_t onset = ROOM_ONSET + (is_near_ear ? 0 : 12);
        samples[onset * ROOM_CHANNELS + channel] = is_near_ear ? 0.5F : 0.3F;
        samples[(ROOM_ONSET + ECHO_FRAMES) * ROOM_CHANNELS + channel] = 0.25F;
    }
    return save_wave("room.wav", samples, ROOM_CHANNELS, 4000, RATE);
}

/* Far above the bass that counts as direct. */
static double echo_db(stereo heard, size_t ear) {
    return 20 *
           log10(cabs(response_at(heard.ears[ear] + CLICK + ECHO_FRAMES - 48, 96, 4000, RATE)));
}

/* In a room with no walls, a speaker falls by 24 dB an octave under 55 Hz. */
TEST(a_measured_speaker_s_own_bass_is_direct_sound) {
    enum { TAPS = 8000 };
    float *response = zeros(TAPS);
    response[ROOM_ONSET] = 0.5F;
    for (int pass = 0; pass < 2; pass++) {
        float *filtered = zeros(TAPS);
        biquad roll_off = biquad_high_pass(55, RATE);
        biquad_add(&roll_off, response, filtered, TAPS);
        response = filtered;
    }
    float *samples = zeros((size_t)ROOM_CHANNELS * TAPS);
    for (size_t i = 0; i < (size_t)ROOM_CHANNELS * TAPS; i++)
        samples[i] = response[i / ROOM_CHANNELS];
    save_wave("dry.wav", samples, ROOM_CHANNELS, TAPS, RATE);

    const char *options = PHYSICAL "hrtf=sphere hrtf-eq=none room=dry.wav";
    const float *at_1_m = click_of(LONG_FRAMES, 30, 1, options).ears[0];
    const float *at_8_m = click_of(LONG_FRAMES, 30, 8, options).ears[0];
    for (int hz = 40; hz < 2000; hz *= 2) {
        double complex change =
            response_at(at_8_m, LONG_FRAMES, hz, RATE) / response_at(at_1_m, LONG_FRAMES, hz, RATE);
        assert_near(20 * log10(cabs(change)), -18.06, 1);
    }
}

TEST(in_a_measured_room_only_the_direct_sound_follows) {
    const char *room = formatted("hrtf=sphere hrtf-eq=none room=%s", save_room());
    stereo plain = click_at(30, 1, room);

    static const char *const models[] = {"inverse", "physical"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        stereo far = click_at(30, 8, formatted("%s distance-model=%s", room, models[i]));
        for (size_t ear = 0; ear < 2; ear++) {
            assert_near(ear_db(far, ear, 4000) - ear_db(plain, ear, 4000), -18.06, 0.1);
            assert_near(echo_db(far, ear), echo_db(plain, ear), 0.05);
        }
    }

    stereo near = click_at(30, 0.2, formatted(PHYSICAL "%s", room));
    assert_mentions(warnings(), "far sources lose no treble");
    for (size_t ear = 0; ear < 2; ear++) {
        double cosine = ear == 0 ? 0.5 : -0.5;
        double complex change = sphere_truth(350, SPHERE_RADIUS_M, 0.2, cosine) /
                                sphere_truth(350, SPHERE_RADIUS_M, 1, cosine);
        assert_near(ear_db(near, ear, 4000) - ear_db(plain, ear, 4000), 20 * log10(cabs(change)),
                    0.2);
        assert_near(echo_db(near, ear), echo_db(plain, ear), 0.2);
    }
}

/* The toy head at 0.3 m and at 1.5 m. The near shell has the 1/d in its level, and a treble that no
 * sphere would give it. */
static const char *save_two_shells(void) {
    hrtf_set one = toy_set(200, RATE);
    hrtf_set both;
    assert_true(hrtf_set_init(&both, RATE, 2 * one.count, one.taps, &(diag){0}));
    float *radii_m = zeros(both.count);
    for (size_t i = 0; i < both.count; i++) {
        bool is_near = i >= one.count;
        size_t original = is_near ? i - one.count : i;
        radii_m[i] = is_near ? 0.3F : 1.5F;
        both.directions[i] = one.directions[original];
        for (size_t ear = 0; ear < 2; ear++) {
            const float *from = hrtf_set_response(&one, original, ear);
            float *to = hrtf_set_response(&both, i, ear);
            for (size_t tap = 1; tap < one.taps; tap++)
                to[tap] = is_near ? 5 * (0.75F * from[tap] + 0.25F * from[tap - 1]) : from[tap];
        }
    }
    save_sofa("shells.sofa", &both, (sofa_style){.radii_m = radii_m});
    arena_free(&both.pool);
    return "hrtf=shells.sofa hrtf-eq=none room=off";
}

TEST(a_files_own_distances_are_used) {
    const char *options = formatted(PHYSICAL "%s", save_two_shells());
    stereo far = click_at(90, 1.5, options);
    assert_null(strstr(warnings(), "distances"));
    stereo near = click_at(90, 0.3, options);
    stereo between = click_at(90, 0.5, options);

    /* The near shell's filter halves the Nyquist frequency, and the air takes 0.2 dB at 1.5 m. */
    double near_tilt_db = ear_db(near, 0, 20000) - ear_db(near, 0, 500);
    double far_tilt_db = ear_db(far, 0, 20000) - ear_db(far, 0, 500);
    double filter_db = 20 * log10(cabs(0.75 + 0.25 * cexp(-2 * PI * I * 20000 / RATE)));
    assert_near(near_tilt_db - far_tilt_db, filter_db + 0.2, 0.15);
    assert_between(ear_db(between, 0, 20000) - ear_db(between, 0, 500), near_tilt_db + 1,
                   far_tilt_db - 1);

    /* Both shells have one ILD, where a sphere would add to it. The level's 1/d counts once. */
    assert_near(ild_db(near, 500), ild_db(far, 500), 0.1);
    assert_near(ear_db(near, 0, 500) - ear_db(far, 0, 500), 20 * log10(5), 0.5);
}

static double bass_ild_db(const float *left, const float *right, size_t count, double rate_hz) {
    double powers[2] = {0, 0};
    for (int hz = 200; hz <= 500; hz += 20) {
        powers[0] += pow(cabs(response_at(left, count, hz, rate_hz)), 2);
        powers[1] += pow(cabs(response_at(right, count, hz, rate_hz)), 2);
    }
    return db_of_power(powers[0] / powers[1]);
}

TEST(a_far_set_brought_near_is_like_the_same_head_measured_there) {
    const char *corpus = getenv("PINNA_CORPUS");
    if (!corpus)
        skip();

    const char *far_path = formatted("%s/near-field/thk_ku100_l2702.sofa", corpus);
    assert_int_equal(symlink(far_path, "far.sofa"), 0);
    for (int centimetres = 25; centimetres <= 100; centimetres *= 2) {
        hrtf_set ring = {0};
        const char *path =
            formatted("%s/near-field/thk_ku100_circ360_nf%03d.sofa", corpus, centimetres);
        assert_true(sofa_read_hrtf(path, &ring, &(diag){0}));
        assert_near(ring.distance_m, centimetres / 100.0, 1e-3);

        size_t index = (size_t)uniform(30, 150);
        double wanted_db = bass_ild_db(hrtf_set_response(&ring, index, 0),
                                       hrtf_set_response(&ring, index, 1), ring.taps, ring.rate_hz);
        stereo heard = click_at(azimuth_deg_of(ring.directions[index]), ring.distance_m,
                                PHYSICAL "hrtf=far.sofa hrtf-eq=none room=off");
        assert_near(bass_ild_db(heard.ears[0], heard.ears[1], FRAMES, RATE), wanted_db, 1.2);
        arena_free(&ring.pool);
    }
}

TEST(a_simulated_ring_has_the_near_field) {
    float *click = zeros(FRAMES);
    click[CLICK] = 0.01F;
    save_wave("click.wav", click, 1, FRAMES, RATE);
    outcome made = shell("pinna mtb simulate click.wav -o ring.wav --position 90,0,0.25 --room off "
                         "--microphones 8 --distance-model physical");
    assert_int_equal(made.status, 0);

    stereo heard = render("ring.wav", "mtb-eq=off");
    double complex left = sphere_truth(350, SPHERE_RADIUS_M, 0.25, 1);
    double complex right = sphere_truth(350, SPHERE_RADIUS_M, 0.25, -1);
    assert_near(ild_db(heard, 350), 20 * log10(cabs(left / right)), 0.3);
}

RUN_TESTS(CASE(the_sphere_brought_near_is_the_series),
          CASE(every_method_has_the_level_and_the_near_fields_bass),
          CASE(a_panned_source_keeps_its_side_when_it_is_near),
          CASE(inside_the_head_a_source_comes_to_the_centre_without_a_jump),
          CASE(a_modelled_room_keeps_its_level),
          CASE(a_measured_speaker_s_own_bass_is_direct_sound),
          CASE(in_a_measured_room_only_the_direct_sound_follows),
          CASE(a_files_own_distances_are_used),
          CASE(a_far_set_brought_near_is_like_the_same_head_measured_there),
          CASE(a_simulated_ring_has_the_near_field))
