/* Timecode against SMPTE ST 12-1's well-known figures, and lists of tracks. */
#include "scene/timecode.h"
#include "scene/track_set.h"
#include "support/check.h"

static const char *label_at(frame_rate rate, double time_s) {
    char label[TIMECODE_BYTES];
    return formatted("%s", timecode_format(&(timecode_clock){.rate = rate}, time_s, label));
}

TEST(an_hour_of_pulled_down_labels_takes_3603_6_seconds) {
    assert_string_equal(label_at(FRAME_RATE_23_976, 3603.6), "01:00:00:00");
    assert_string_equal(label_at(FRAME_RATE_29_97, 3603.6), "01:00:00:00");
    assert_string_equal(label_at(FRAME_RATE_23_976, 3600), "00:59:56:09");
    assert_string_equal(label_at(FRAME_RATE_25, 3600.99), "01:00:00:24");
    assert_string_equal(label_at(FRAME_RATE_UNSTATED, 3659.9996), "01:01:00.000");
}

TEST(drop_frame_skips_two_labels_in_nine_minutes_of_ten) {
    const double frame_s = 1001.0 / 30000;
    assert_string_equal(label_at(FRAME_RATE_29_97_DROP, 1799 * frame_s), "00:00:59;29");
    assert_string_equal(label_at(FRAME_RATE_29_97_DROP, 1800 * frame_s), "00:01:00;02");
    assert_string_equal(label_at(FRAME_RATE_29_97_DROP, 17982 * frame_s), "00:10:00;00");
    assert_string_equal(label_at(FRAME_RATE_29_97_DROP, 107892 * frame_s), "01:00:00;00");

    double elapsed_s = 0;
    timecode_clock clock = {.rate = FRAME_RATE_29_97_DROP};
    assert_true(timecode_find(&clock, (timecode_label){.clock_s = 60}, &elapsed_s));
    assert_near(elapsed_s, 1800 * frame_s, 1e-9);
}

TEST(every_label_leads_back_to_the_start_of_its_frame) {
    static const double frames_per_s[FRAME_RATE_COUNT] = {0,          24 / 1.001, 24, 25,
                                                          30 / 1.001, 30 / 1.001, 30};
    for (int rate = FRAME_RATE_23_976; rate < FRAME_RATE_COUNT; rate++) {
        assert_int_equal(frame_rate_named(frame_rate_name(rate)), rate);
        for (int trial = 0; trial < 2000; trial++) {
            timecode_clock clock = {.start_s = uniform(0, 80000), .rate = rate};
            double elapsed_s = uniform(0, 7200);
            char written[TIMECODE_BYTES];
            timecode_format(&clock, elapsed_s, written);

            long parts[4];
            for (size_t i = 0; i < 4; i++)
                parts[i] = strtol(written + 3 * i, NULL, 10);
            timecode_label label = {.clock_s = (double)(3600 * parts[0] + 60 * parts[1] + parts[2]),
                                    .frames = (int)parts[3]};
            double found_s = 0;
            assert_true(timecode_find(&clock, label, &found_s));
            assert_between(elapsed_s - found_s, -1e-4, 1 / frames_per_s[rate]);
        }
    }
    assert_int_equal(frame_rate_named("24.0"), FRAME_RATE_24);
    assert_int_equal(frame_rate_named("60"), FRAME_RATE_UNSTATED);
}

TEST(a_list_of_tracks_is_read_as_it_was_written) {
    for (int trial = 0; trial < 50; trial++) {
        track_set tracks = {0};
        double share = uniform(0, 1);
        for (size_t i = 0; i < LIMIT_TRACKS; i++)
            tracks.has[i] = uniform(0, 1) < share;
        tracks.has[trial] = true;

        text list = {0};
        track_set_write(&tracks, trial % 2 ? "," : ", ", &list);
        track_set read = {0};
        assert_string_equal(track_set_scan(&read, list.data), "");
        assert_memory_equal(&read, &tracks, sizeof tracks);
        text_free(&list);
    }

    static const char *const wrong[] = {"",   "0",  "1025", "4-2",
                                        "1,", "1-", "-3",   "99999999999999999999999"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_null(track_set_scan(&(track_set){0}, wrong[i]));
}

TEST(a_long_list_in_a_message_ends_at_a_whole_number) {
    char name[TRACK_SET_NAME_BYTES];
    assert_string_equal(track_set_name(&(track_set){.has[2] = true}, name), "track 3");

    track_set odd = {0};
    for (size_t i = 0; i < LIMIT_TRACKS; i += 2)
        odd.has[i] = true;
    assert_mentions(track_set_name(&odd, name), "tracks 1, 3, 5");
    assert_true(text_ends_with(name, "115, 117, ..."));
}

RUN_TESTS(CASE(an_hour_of_pulled_down_labels_takes_3603_6_seconds),
          CASE(drop_frame_skips_two_labels_in_nine_minutes_of_ten),
          CASE(every_label_leads_back_to_the_start_of_its_frame),
          CASE(a_list_of_tracks_is_read_as_it_was_written),
          CASE(a_long_list_in_a_message_ends_at_a_whole_number))
