/* The meter, against the signals of EBU Tech 3341 and 3342, and against ffmpeg's ebur128. */
#include "support/masters.h"
#include "tools/check/meter/gating.h"
#include "tools/check/meter/meter.h"

/* 1 kHz in both channels. */
typedef struct passage {
    double dbfs;
    double seconds;
} passage;

static loudness_meter *new_meter(int rate_hz, size_t channels) {
    return meter_create(&test_pool, kernels_find("auto"), rate_hz, channels, -1);
}

static meter_reading read_passages(const passage *passages, size_t count) {
    loudness_meter *meter = new_meter(RATE, 2);
    for (size_t i = 0; i < count; i++) {
        const float *tenth = tone(RATE / 10, 1000, gain_of_db(passages[i].dbfs));
        for (long k = 0; k < lround(10 * passages[i].seconds); k++)
            meter_add(meter, (const float *[]){tenth, tenth}, RATE / 10);
    }
    return meter_finish(meter);
}

#define READ(...) read_passages((passage[]){__VA_ARGS__}, COUNT_OF(((passage[]){__VA_ARGS__})))

TEST(loudness_is_gated_as_tech_3341_asks) {
    meter_reading steady = READ({-33, 20});
    assert_near(steady.integrated_lufs, -33, 0.02);
    assert_near(steady.most_momentary_lufs, -33, 0.02);
    assert_near(steady.most_short_term_lufs, -33, 0.02);

    assert_near(READ({-36, 10}, {-23, 60}, {-36, 10}).integrated_lufs, -23, 0.05);
    assert_near(READ({-72, 10}, {-36, 10}, {-23, 60}, {-36, 10}, {-72, 10}).integrated_lufs, -23,
                0.05);
    assert_near(READ({-26, 20}, {-20, 20.1}, {-26, 20}).integrated_lufs, -23, 0.05);
    assert_true(isnan(READ({-71, 2}).integrated_lufs));
    assert_true(isnan(READ({-20, 0.3}).integrated_lufs));
}

TEST(the_range_is_that_of_tech_3342) {
    assert_near(READ({-20, 20}, {-30, 20}).range_lu, 10, 0.05);
    assert_near(READ({-20, 20}, {-15, 20}).range_lu, 5, 0.05);
    assert_near(READ({-40, 20}, {-20, 20}).range_lu, 20, 0.05);
    assert_near(READ({-50, 20}, {-35, 20}, {-20, 20}, {-35, 20}, {-50, 20}).range_lu, 15, 0.05);
    assert_true(isnan(READ({-20, 2.9}).range_lu));
}

TEST(surrounds_count_for_more_and_the_lfe_only_in_the_peak) {
    const double levels_dbfs[] = {-28, -28, -24, -6, -30, -30};
    const float *channels[6];
    for (size_t i = 0; i < 6; i++)
        channels[i] = tone(RATE, 1000, gain_of_db(levels_dbfs[i]));

    loudness_meter *meter = new_meter(RATE, 6);
    meter_add(meter, channels, RATE);
    meter_reading reading = meter_finish(meter);
    assert_near(reading.integrated_lufs, -23, 0.05);
    assert_near(reading.true_peak_dbtp, -6, 0.05);
}

/* It fades in and out, so that its ends do not ring. */
static meter_reading read_sine(int rate_hz, double hz, double phase_deg, double peak) {
    size_t frames = (size_t)rate_hz;
    float *samples = zeros(frames);
    for (size_t i = 0; i < frames; i++) {
        double fade = fmin((double)MIN(i, frames - i) / (0.002 * rate_hz), 1);
        double angle = 2 * PI * hz * (double)i / rate_hz + phase_deg * PI / 180;
        samples[i] = (float)(fade * peak * sin(angle));
    }

    loudness_meter *meter = new_meter(rate_hz, 2);
    meter_add(meter, (const float *[]){samples, zeros(frames)}, frames);
    return meter_finish(meter);
}

TEST(peaks_between_samples_are_found) {
    assert_near(read_sine(RATE, RATE / 4.0, 0, 0.5).true_peak_dbtp, -6.02, 0.05);
    assert_near(read_sine(RATE, RATE / 4.0, 45, 0.5).true_peak_dbtp, -6.02, 0.05);
    assert_near(read_sine(RATE, RATE / 6.0, 60, 0.5).true_peak_dbtp, -6.02, 0.05);
    assert_near(read_sine(RATE, RATE / 8.0, 67.5, 0.5).true_peak_dbtp, -6.02, 0.05);
    assert_near(read_sine(RATE, RATE / 4.0, 45, 1.41).true_peak_dbtp, 2.98, 0.05);
}

TEST(the_weighting_holds_at_any_rate) {
    const int rates_hz[] = {22050, 44100, 96000, 384000};
    const double tones_hz[] = {30, 997, 5000};
    for (size_t i = 0; i < COUNT_OF(tones_hz); i++) {
        double wanted = read_sine(RATE, tones_hz[i], 0, 1).integrated_lufs;
        if (tones_hz[i] == 997)
            assert_near(wanted, -3.01, 0.01);
        for (size_t k = 0; k < COUNT_OF(rates_hz); k++)
            assert_near(read_sine(rates_hz[k], tones_hz[i], 0, 1).integrated_lufs, wanted, 0.07);
    }
}

TEST(peaks_are_placed_and_counted_to_the_last_sample) {
    enum { FRAMES = 4 * RATE };
    float *left = zeros(FRAMES);
    float *right = zeros(FRAMES);
    left[1000] = 0.95F;
    right[1100] = 0.95F;
    left[2 * RATE] = 0.8F;
    right[FRAMES - 1] = -1;

    loudness_meter *meter = new_meter(RATE, 2);
    meter_add(meter, (const float *[]){left, right}, FRAMES);
    meter_reading reading = meter_finish(meter);
    assert_near(reading.true_peak_dbtp, 0, 0.001);
    assert_int_equal(reading.peak_frame, FRAMES - 1);
    assert_int_equal(reading.over_count, 2);
    assert_near(reading.first_over_frame, 1000, 1);
}

TEST(a_long_history_keeps_its_size_and_its_peaks) {
    meter_reading reading = READ({-30, 100}, {-10, 1}, {-30, 120});
    const history *powers = reading.over_time;
    assert_between(powers->columns, HISTORY_MOST_COLUMNS / 2.0, HISTORY_MOST_COLUMNS);
    assert_near(reading.loudest_frame, 100.3 * RATE, 0.31 * RATE);

    for (size_t i = 1; i < powers->columns; i++) {
        double start_s = (double)i * (double)powers->column_frames / RATE;
        double lufs = lufs_of_power(history_at(powers, METER_MOMENTARY, i));
        if (start_s < 99.5 || start_s > 101.5)
            assert_near(lufs, -30, 0.05);
        if (start_s > 100.3 && start_s < 100.9)
            assert_near(lufs, -10, 0.05);
    }
}

static double after(const char *words, const char *label) {
    const char *found = strstr(words, label);
    assert_non_null(found);
    return strtod(found + strlen(label), NULL);
}

/* Noise under 5 kHz, whose level drifts, in each channel of a 5.1 file. */
TEST(it_agrees_with_ffmpeg) {
    enum { FRAMES = 20 * RATE };
    float *tracks[6];
    for (size_t track = 0; track < 6; track++) {
        tracks[track] = noise(FRAMES, 0.4);
        double smooth[2] = {0};
        for (size_t i = 0; i < FRAMES; i++) {
            double drift = sin((double)i / RATE * 0.4 + (double)track / 4);
            smooth[0] += 0.4 * (tracks[track][i] - smooth[0]);
            smooth[1] += 0.4 * (smooth[0] - smooth[1]);
            tracks[track][i] = (float)(smooth[1] * (0.03 + drift * drift));
        }
    }

    check_master(save_tracks("noise.wav", NULL, tracks, 6, FRAMES, 24), "");
    const char *summary =
        shell("ffmpeg -nostats -i noise.wav -af ebur128=peak=true -f null - 2>&1 | "
              "sed -n '/Summary/,$p'")
            .out;
    assert_near(figure("integrated_lufs"), after(summary, "I:"), 0.11);
    assert_near(figure("range_lu"), after(summary, "LRA:"), 0.11);
    assert_near(figure("true_peak_dbtp"), after(summary, "Peak:"), 0.11);
    assert_above(figure("range_lu"), 5);
}

RUN_TESTS(CASE(loudness_is_gated_as_tech_3341_asks), CASE(the_range_is_that_of_tech_3342),
          CASE(surrounds_count_for_more_and_the_lfe_only_in_the_peak),
          CASE(peaks_between_samples_are_found), CASE(the_weighting_holds_at_any_rate),
          CASE(peaks_are_placed_and_counted_to_the_last_sample),
          CASE(a_long_history_keeps_its_size_and_its_peaks), CASE(it_agrees_with_ffmpeg))
