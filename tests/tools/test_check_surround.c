/* The 5.1 render, against the formulas of ITU-R BS.2127. */
#include "scene/layout.h"
#include "support/adm_text.h"
#include "support/masters.h"
#include "tools/check/surround/panner.h"

#define HALF 0.70710678

static const size_t FIVE[] = {SURROUND_L, SURROUND_R, SURROUND_C, SURROUND_LS, SURROUND_RS};

static surround_gains pan(place where) {
    static surround_panner *panner;
    if (!panner) {
        panner = ARENA_NEW(&test_pool, surround_panner, 1);
        surround_panner_init(panner, &(scene_needs){.field_orders = 1U << LIMIT_AMBISONIC_ORDER});
    }
    return surround_pan(panner, &where);
}

static place in_cube(float x, float y, float z) {
    return (place){.kind = PINNA_SOURCE_OBJECT, .cartesian = true, .position = {x, y, z}};
}

static place sized(place where, float width, float depth, float height) {
    where.extent[EXTENT_WIDTH] = width;
    where.extent[EXTENT_DEPTH] = depth;
    where.extent[EXTENT_HEIGHT] = height;
    return where;
}

static place at_angles(float azimuth_deg, float elevation_deg, float distance) {
    return (place){.kind = PINNA_SOURCE_OBJECT, .position = {azimuth_deg, elevation_deg, distance}};
}

/* The gains are L, R, C, Ls and Rs. */
static void assert_gains(place where, const double wanted[5]) {
    surround_gains got = pan(where);
    for (size_t i = 0; i < 5; i++)
        assert_near(got.of[FIVE[i]], wanted[i], 1e-3);
    assert_true(got.of[SURROUND_LFE] == 0);
}

TEST(a_point_in_the_cube_is_panned_at_equal_power_along_each_axis) {
    assert_gains(in_cube(0, 1, 0), (double[]){0, 0, 1, 0, 0});
    assert_gains(in_cube(1, 1, 1), (double[]){0, 1, 0, 0, 0});
    assert_gains(in_cube(-0.5F, 1, 0), (double[]){HALF, 0, HALF, 0, 0});
    assert_gains(in_cube(-1, 0, 0), (double[]){HALF, 0, 0, HALF, 0});
    assert_gains(in_cube(0, 0, 1), (double[]){0, 0, HALF, 0.5, 0.5});

    double front = sin(PI / 8);
    double back = cos(PI / 8);
    assert_gains(in_cube(0.25F, -0.5F, 0.3F),
                 (double[]){0, front * sin(PI / 8), front * cos(PI / 8), back * cos(5 * PI / 16),
                            back * sin(5 * PI / 16)});
}

TEST(a_direction_is_panned_between_its_neighbours_and_the_pole) {
    double left = sin(50 * PI / 180);
    double surround = sin(30 * PI / 180);
    double length = hypot(left, surround);
    assert_gains(at_angles(60, 0, 1), (double[]){left / length, 0, 0, surround / length, 0});
    assert_gains(at_angles(-110, 25, 1), (double[]){0, 0, 0, 0, 1});
    assert_gains(at_angles(180, -10, 2), (double[]){0, 0, 0, HALF, HALF});

    double fifth = sqrt(0.2);
    assert_gains(at_angles(33, 90, 1), (double[]){fifth, fifth, fifth, fifth, fifth});
}

/* These figures come from the standard's steps, taken one by one in double precision, with no
 * closed form and no point of a grid left out. */
TEST(sizes_spread_as_the_standard_s_grids_do) {
    assert_gains(sized(in_cube(0, 1, 0), 0.25F, 0.25F, 0.25F),
                 (double[]){0.2860, 0.2860, 0.9009, 0.1114, 0.1114});
    assert_gains(sized(in_cube(-0.6F, 0.3F, 0.5F), 0.1F, 0.1F, 0.1F),
                 (double[]){0.6852, 0, 0.5074, 0.4953, 0.1664});
    assert_gains(sized(in_cube(0.2F, -0.4F, 1), 0.6F, 0.6F, 0.6F),
                 (double[]){0.2927, 0.4260, 0.2831, 0.5176, 0.6203});
    assert_gains(sized(in_cube(-1, 1, 0), 1, 1, 1),
                 (double[]){0.4386, 0.3811, 0.4565, 0.4981, 0.4537});
    assert_gains(sized(in_cube(0.5F, 0, 0), 0.9F, 0.05F, 0),
                 (double[]){0.3867, 0.4137, 0.4731, 0.4672, 0.4871});
    assert_gains(sized(in_cube(0, 0.8F, 0), 0.15F, 0.15F, 0.15F),
                 (double[]){0.1644, 0.1644, 0.9513, 0.1431, 0.1431});

    assert_gains(sized(at_angles(20, 0, 1), 90, 0, 20),
                 (double[]){0.7806, 0.2371, 0.5467, 0.1887, 0});
    assert_gains(sized(at_angles(-100, 40, 1), 30, 0, 120),
                 (double[]){0.1459, 0.3221, 0.1450, 0.2161, 0.8985});
    assert_gains(sized(at_angles(0, 0, 1), 300, 0, 30),
                 (double[]){0.3543, 0.3543, 0.1911, 0.5968, 0.5968});
    assert_gains(sized(at_angles(0, 0, 1), 6, 0, 0), (double[]){0.0674, 0.0674, 0.9954, 0, 0});
    assert_gains(at_angles(45, 10, 0.4F), (double[]){0.9177, 0.0103, 0.1597, 0.3636, 0.0103});
    assert_gains(at_angles(70, 60, 1), (double[]){0.6449, 0.2369, 0.2369, 0.6449, 0.2369});
}

TEST(divergence_shares_out_the_power) {
    place where = in_cube(0, 1, 0);
    where.divergence = 0.5F;
    where.divergence_range = 1;
    double third = sqrt(1.0 / 3);
    assert_gains(where, (double[]){third, third, third, 0, 0});

    where = at_angles(0, 0, 1);
    where.divergence = 1;
    where.divergence_range = 110;
    assert_gains(where, (double[]){0, 0, 0, HALF, HALF});
}

/* Half are 0, and some are at the very top of their range. */
static float often_zero(double highest) {
    return (float)fmin(fmax(uniform(-highest, 1.2 * highest), 0), highest);
}

TEST(any_object_has_unit_power_and_a_mirror_image) {
    for (int i = 0; i < 1000; i++) {
        place where = at_angles((float)uniform(-180, 180), (float)uniform(-90, 90), often_zero(2));
        where = sized(where, often_zero(360), often_zero(1), often_zero(360));
        if (i % 2)
            where =
                sized(in_cube((float)uniform(-1.2, 1.2), (float)uniform(-1.2, 1.2), often_zero(1)),
                      often_zero(1), often_zero(1), often_zero(1));
        where.divergence = often_zero(1);
        where.divergence_range = often_zero(i % 2 ? 1 : 180);
        place_clamp(&where);

        surround_gains got = pan(where);
        assert_near(energy(got.of, SURROUND_CHANNELS), 1, 1e-4);

        where.position[0] = -where.position[0];
        assert_gains(where, (double[]){got.of[SURROUND_R], got.of[SURROUND_L], got.of[SURROUND_C],
                                       got.of[SURROUND_RS], got.of[SURROUND_LS]});
    }
}

static place bed_at(place where) {
    where.kind = PINNA_SOURCE_BED;
    return where;
}

TEST(a_bed_s_heights_fold_down_and_its_sides_and_rears_join_the_surrounds) {
    const place surrounds[] = {
        in_cube(-1, 0, 0),   in_cube(-1, -1, 0),   in_cube(-1, 0, 1),     in_cube(-1, -0.36397F, 0),
        at_angles(90, 0, 1), at_angles(135, 0, 1), at_angles(135, 30, 1), at_angles(110, 30, 1)};
    for (size_t i = 0; i < COUNT_OF(surrounds); i++)
        assert_gains(bed_at(surrounds[i]), (double[]){0, 0, 0, 1, 0});

    assert_gains(bed_at(in_cube(1, 1, 1)), (double[]){0, 1, 0, 0, 0});
    assert_gains(bed_at(at_angles(-45, -30, 1)), (double[]){0, 1, 0, 0, 0});
    assert_gains(bed_at(at_angles(0, 30, 1)), (double[]){0, 0, 1, 0, 0});
    assert_gains(bed_at(at_angles(180, 45, 1)), (double[]){0, 0, 0, HALF, HALF});
}

TEST(every_channel_of_every_layout_keeps_its_power) {
    for (size_t i = 0; layout_at(i); i++) {
        const char *labels = layout_at(i)->labels;
        char label[LAYOUT_LABEL_BYTES];
        while (layout_next_label(&labels, label)) {
            place speaker;
            assert_true(layout_place_of_label(label, &speaker));
            surround_gains got = pan(speaker);
            assert_near(energy(got.of, SURROUND_CHANNELS), 1, 1e-5);
            assert_true(got.of[SURROUND_LFE] == (speaker.kind == PINNA_SOURCE_LFE));
        }
    }
}

static surround_gains decode_wave(vec3 direction, int order) {
    float harmonics[HARMONICS_MOST];
    harmonics_at(direction, order, harmonics);

    surround_gains sum = {0};
    for (size_t acn = 0; acn < harmonics_count(order); acn++) {
        surround_gains gains = pan(
            (place){.kind = PLACE_HARMONIC, .channel = (uint16_t)acn, .order = (uint16_t)order});
        surround_add(&sum, &gains, harmonics[acn]);
    }
    return sum;
}

TEST(a_sound_field_keeps_its_power_and_its_directions) {
    for (int order = 1; order <= LIMIT_AMBISONIC_ORDER; order += 3) {
        double power = 0;
        for (int i = 0; i < 400; i++) {
            float elevation_deg = asinf((2 * (float)i + 1) / 400 - 1) / RADIANS_PER_DEGREE;
            surround_gains got =
                decode_wave(direction_of(137.50776F * (float)i, elevation_deg), order);
            power += energy(got.of, SURROUND_CHANNELS) / 400;
        }
        assert_near(power, 1, 0.01);
    }
    assert_near(decode_wave(direction_of(110, 0), 10).of[SURROUND_LS], 1, 0.05);
}

static float *ones(size_t frames) {
    float *samples = zeros(frames);
    for (size_t i = 0; i < frames; i++)
        samples[i] = 1;
    return samples;
}

TEST(gains_change_linearly_over_a_glide_or_a_ramp_and_gaps_are_silent) {
    const char *ramp = "<jumpPosition interpolationLength='0.01'>1</jumpPosition><gain>0.5</gain>";
    const char *blocks = JOINED(adm_block_at(0.1, 0.1, adm_cube(-1, 1, 0)),
                                adm_block_at(0.2, 0.2, adm_cube(1, 1, 0)),
                                adm_block_at(0.4, 0.2, JOINED(adm_cube(0, 1, 0), ramp)),
                                adm_block_at(0.7, 0.1, adm_cube(-1, 1, 0)));
    float *const *got = render_surround(save_object(blocks, ones(RATE), RATE), "");

    for (int i = 0; i < RATE; i++) {
        double glide = fmin(fmax((i - 9600) / 9600.0, 0), 1);
        double jump = fmin(fmax((i - 19200) / 480.0, 0), 1);
        double first = i >= 4800 && i < 28800;
        double second = i >= 33600 && i < 38400;
        assert_near(got[SURROUND_L][i], first * (1 - glide) + second, 1e-5);
        assert_near(got[SURROUND_R][i], first * glide * (1 - jump), 1e-5);
        assert_near(got[SURROUND_C][i], first * 0.5 * jump, 1e-5);
    }
}

TEST(many_objects_add) {
    enum { COUNT = 30, FRAMES = 1500 };
    float *tracks[COUNT];
    float *wanted = zeros(FRAMES);
    for (int n = 0; n < COUNT; n++) {
        tracks[n] = noise(FRAMES, 0.1);
        double gain = cos((1 + cos(n)) * PI / 4) * cos((1 + sin(n)) * PI / 4);
        for (size_t i = 0; i < FRAMES; i++)
            wanted[i] += (float)gain * tracks[n][i];
    }

    save_tracks("many.wav", still_objects(COUNT), tracks, COUNT, FRAMES, 32);
    assert_below(difference_db(render_surround("many.wav", "")[SURROUND_LS], wanted, FRAMES), -90);
}

TEST(a_diffuse_object_keeps_its_power_and_is_decorrelated) {
    float *input = noise(RATE, 0.2);
    const char *block = adm_block_at(0, 1, JOINED(adm_cube(0, -1, 0), "<diffuse>1</diffuse>"));
    float *const *got = render_surround(save_object(block, input, RATE), "");

    assert_near(energy(got[SURROUND_LS], RATE) / energy(input, RATE), 0.5, 0.01);
    assert_near(energy(got[SURROUND_RS], RATE) / energy(input, RATE), 0.5, 0.01);
    assert_near(difference_db(got[SURROUND_LS], got[SURROUND_RS], RATE), 3, 1);
    assert_true(energy(got[SURROUND_C], RATE) == 0);
}

RUN_TESTS(CASE(a_point_in_the_cube_is_panned_at_equal_power_along_each_axis),
          CASE(a_direction_is_panned_between_its_neighbours_and_the_pole),
          CASE(sizes_spread_as_the_standard_s_grids_do), CASE(divergence_shares_out_the_power),
          CASE(any_object_has_unit_power_and_a_mirror_image),
          CASE(a_bed_s_heights_fold_down_and_its_sides_and_rears_join_the_surrounds),
          CASE(every_channel_of_every_layout_keeps_its_power),
          CASE(a_sound_field_keeps_its_power_and_its_directions),
          CASE(gains_change_linearly_over_a_glide_or_a_ramp_and_gaps_are_silent),
          CASE(many_objects_add), CASE(a_diffuse_object_keeps_its_power_and_is_decorrelated))
