#include "dsp/harmonics.h"
#include "scene/sound_field.h"
#include "support/heads.h"

TEST(the_harmonics_are_those_of_ambix) {
    float y[16];
    double azimuth = 0.7, elevation = 0.4;
    harmonics_at(direction_of((float)(azimuth * 180 / PI), (float)(elevation * 180 / PI)), 3, y);
    assert_near(y[0], 1, 1e-6);
    assert_near(y[1], sin(azimuth) * cos(elevation), 1e-6);
    assert_near(y[2], sin(elevation), 1e-6);
    assert_near(y[4], sqrt(3) / 2 * sin(2 * azimuth) * pow(cos(elevation), 2), 1e-6);
    assert_near(y[7], sqrt(3) / 2 * cos(azimuth) * sin(2 * elevation), 1e-6);
    assert_near(y[15], sqrt(5.0 / 8) * cos(3 * azimuth) * pow(cos(elevation), 3), 1e-6);
}

/* FuMa scales every channel but W to a peak of 1. */
TEST(fuma_gains_are_the_harmonics_peaks) {
    float peaks[16] = {0}, y[16];
    for (size_t i = 0; i < 20000; i++) {
        harmonics_at(spiral_direction(i, 20000), 3, y);
        for (size_t acn = 0; acn < 16; acn++)
            peaks[acn] = fmaxf(peaks[acn], fabsf(y[acn]));
    }
    for (size_t acn = 1; acn < 16; acn++)
        assert_near(sound_field_gain_to_sn3d(NORMALISATION_FUMA, acn), peaks[acn], 2e-3);
    assert_near(sound_field_gain_to_sn3d(NORMALISATION_FUMA, 0), sqrt(2), 1e-6);
}

TEST(the_virtual_array_recreates_a_plane_wave) {
    for (int order = 1; order <= 7; order += 3) {
        scene model;
        diag log = {0};
        field_channel channels[64];
        float wave[64], again[64] = {0}, y[64];
        size_t count = harmonics_count(order);
        for (uint32_t acn = 0; acn < count; acn++)
            channels[acn] = (field_channel){acn, acn, 1};
        assert_true(scene_init(&model, RATE, 1, count, &log));
        assert_true(sound_field_add(&model, channels, count, (cue){.end = 1, .gain = 1}, &log));
        harmonics_at(random_direction(), order, wave);
        for (const source *speaker = model.sources; speaker < model.sources + model.source_count;
             speaker++) {
            const float *angles = speaker->line.cues->place.position;
            harmonics_at(direction_of(angles[0], angles[1]), order, y);
            for (size_t i = 0; i < count * count; i++)
                again[i % count] += y[i % count] * speaker->feeds[i / count].gain * wave[i / count];
        }
        assert_below(difference_db(again, wave, count), -90);
        arena_free(&model.pool);
    }
}

RUN_TESTS(CASE(the_harmonics_are_those_of_ambix), CASE(fuma_gains_are_the_harmonics_peaks),
          CASE(the_virtual_array_recreates_a_plane_wave))
