#include <netcdf.h>

#include "support/heads.h"
#include "support/product.h"

enum { SPEAKERS = 3, YAWS = 5, TAPS = 6000, ONSET = 300, LATE = 5000, CLICK = 200, FRAMES = 7000 };
static const float AZIMUTHS_DEG[SPEAKERS] = {0, 120, -120};
static const float YAWS_DEG[YAWS] = {40, 20, 0, 340, 320};

static float room_turn_deg;

/* Each response marks its speaker, ear and yaw by where its early and late echoes lie. */
static size_t mark_of(size_t yaw, size_t speaker, size_t ear) {
    return 10 + 100 * yaw + 10 * speaker + ear;
}

static void put(int file, const char *name, int rank, const int *dimensions, const float *values) {
    int id = 0;
    assert_int_equal(nc_def_var(file, name, NC_FLOAT, rank, dimensions, &id), NC_NOERR);
    nc_put_att_text(file, id, "Type", 9, "spherical");
    assert_int_equal(nc_put_var_float(file, id, values), NC_NOERR);
}

/* `shape` is "MREN", "MRNE", or "MRN" for a row for each speaker and yaw. */
static const char *save_room(const char *convention, const char *shape, bool named, size_t yaws,
                             float rate_hz, float level) {
    enum { M, R, E, N, C, ONE };
    bool flat = !shape[3];
    size_t rows = flat ? yaws * SPEAKERS : yaws;
    size_t sizes[] = {rows, 2, flat ? 1 : SPEAKERS, TAPS, 3, 1};
    float *taps = zeros(yaws * SPEAKERS * 2 * TAPS);
    float *sources = zeros(3 * yaws * SPEAKERS);
    float *views = zeros(3 * rows);
    size_t step = shape[3] == 'E' ? SPEAKERS : 1; /* from tap to tap */
    for (size_t i = 0; i < 2 * yaws * SPEAKERS; i++) {
        size_t ear = i % 2;
        size_t speaker = i / 2 % SPEAKERS;
        size_t m = i / 2 / SPEAKERS;
        size_t yaw = yaws > 1 ? m : 2;
        size_t speaker_stride = step > 1 ? 1 : TAPS;
        size_t first = flat ? i * TAPS : (m * 2 + ear) * SPEAKERS * TAPS + speaker * speaker_stride;

        float *out = taps + first;
        out[ONSET * step] = level;
        out[(ONSET + mark_of(yaw, speaker, ear)) * step] = level / 2;
        out[(LATE + mark_of(yaw, speaker, ear)) * step] = level / 2;
        sources[3 * (i / 2)] = AZIMUTHS_DEG[speaker] + room_turn_deg; /* at a distance of 0 */
        views[3 * (flat ? i / 2 : m)] = YAWS_DEG[yaw] + room_turn_deg;
    }

    int file = 0;
    int order[4] = {0};
    assert_int_equal(nc_create("room.sofa", NC_NETCDF4, &file), NC_NOERR);
    nc_put_att_text(file, NC_GLOBAL, "SOFAConventions", strlen(convention), convention);
    for (int i = 0, id = 0; i <= ONE; i++)
        nc_def_dim(file, named ? (char[]){"MRENCI"[i], 0} : formatted("phony_dim_%d", i), sizes[i],
                   &id);
    for (size_t i = 0; shape[i]; i++)
        order[i] = (int)strcspn("MREN", (char[]){shape[i], 0});
    put(file, "Data.IR", (int)strlen(shape), order, taps);
    put(file, "Data.SamplingRate", 1, (int[]){ONE}, &rate_hz);
    put(file, "ListenerView", 2, (int[]){M, C}, views);
    put(file, flat ? "SourcePosition" : "EmitterPosition", flat ? 2 : 3,
        (int[]){flat ? M : E, C, ONE}, sources);
    assert_int_equal(nc_close(file), NC_NOERR);
    return "room.sofa";
}

static stereo click_from(double azimuth_deg, const char *block, const char *options) {
    float *click = zeros(FRAMES);
    click[CLICK] = 1;
    return render(
        save_object(adm_block_at(0, 1, formatted("%s%s", adm_polar(azimuth_deg, 0), block)), click,
                    FRAMES),
        formatted("%s %s", strstr(options, "room=room.sofa") ? "hrtf-eq=none" : toy_options(),
                  options));
}

static void assert_heard_as(stereo got, size_t speaker, size_t early_yaw) {
    stereo wanted = {.ears = {zeros(FRAMES), zeros(FRAMES)}, .frames = FRAMES};
    for (size_t ear = 0; ear < 2; ear++) {
        wanted.ears[ear][CLICK] = 0.5F;
        wanted.ears[ear][CLICK + mark_of(early_yaw, speaker, ear)] = 0.25F;
        wanted.ears[ear][CLICK + LATE - ONSET + mark_of(2, speaker, ear)] = 0.25F;
    }
    assert_below(stereo_difference_db(got, wanted), -90);
}

TEST(in_every_convention_the_early_part_follows_the_head_and_the_late_part_stays) {
    static const char *const forms[][2] = {{"MultiSpeakerBRIR", "MREN"},
                                           {"GeneralFIR-E", "MRNE"},
                                           {"SingleRoomSRIR", "MRN"},
                                           {"GeneralFIR-E", "MREN"}};
    for (size_t i = 0; i < 2 * COUNT_OF(forms) - 1; i++) {
        save_room(forms[i / 2][0], forms[i / 2][1], i % 2 == 0, YAWS, RATE, 0.5F);
        assert_heard_as(click_from(120, "", "room=room.sofa"), 1, 2);
        assert_heard_as(click_from(-120, "", "room=room.sofa yaw=-11"), 2, 3);
        assert_string_equal(warnings(), "");
    }
    assert_heard_as(click_from(120, "<headLocked>1</headLocked>", "room=room.sofa yaw=40"), 1, 2);
    /* Beyond the last yaw measured, the source makes the rest of the turn. */
    assert_heard_as(click_from(60, "", "room=room.sofa yaw=100"), 0, 0);
    room_turn_deg = 90;
    save_room("MultiSpeakerBRIR", "MREN", true, YAWS, RATE, 0.5F);
    room_turn_deg = 0;
    assert_heard_as(click_from(120, "", "room=room.sofa yaw=20"), 1, 1);
}

TEST(with_one_orientation_the_sources_turn_and_are_panned_at_unit_power) {
    save_room("SimpleFreeFieldHRIR", "MRN", true, 1, RATE, 0.5F);
    assert_heard_as(click_from(-10, "", "room=room.sofa yaw=110 block=50"), 2, 2);
    stereo between = click_from(60, "", "room=room.sofa");
    assert_near(between.ears[0][CLICK + mark_of(2, 0, 0)], 0.25 * sqrt(0.5), 1e-5);
    assert_near(between.ears[0][CLICK + mark_of(2, 1, 0)], 0.25 * sqrt(0.5), 1e-5);
}

TEST(it_keeps_its_gain_at_another_rate_and_can_be_normalised) {
    save_room("SingleRoomDRIR", "MRN", true, 1, 44100, 300);
    stereo out = click_from(0, "", "room=room.sofa");
    assert_near(level_db_at(out.ears[0], 1000, 1, RATE), 20 * log10(450), 0.05);
    assert_true(out.ears[0][CLICK] >
                fmaxf(fmaxf(out.ears[0][CLICK - 1], out.ears[0][CLICK + 1]), 150));
    out = click_from(0, "", "room=room.sofa hrtf-eq=auto");
    assert_between(energy(out.ears[0], FRAMES) + energy(out.ears[1], FRAMES), 0.7, 1.1);
}

TEST(hesuvi_s_seven_channels_are_mirrored) {
    float *taps = zeros((size_t)7 * 100);
    for (size_t channel = 0; channel < 7; channel++) {
        taps[channel] = 0.5F;
        taps[7 * (10 + channel) + channel] = 0.25F;
    }
    save_wave("seven.wav", taps, 7, 100, RATE);
    stereo out = click_from(-90, "", "room=seven.wav");
    assert_near(out.ears[1][CLICK + 12], 0.25, 1e-5);
    assert_near(out.ears[0][CLICK + 13], 0.25, 1e-5);
}

TEST(a_malformed_room_is_refused_by_its_cause) {
    save_wave("a.wav", zeros(10), 1, 10, RATE);
    assert_mentions(refusal("a.wav", formatted("room=%s", save_room("MultiSpeakerBRIR", "MREN",
                                                                    true, 1, RATE, 0))),
                    "room.sofa: its responses are silent");
    assert_mentions(refusal("a.wav", formatted("room=%s", save_room("MultiSpeakerBRIR", "MREN",
                                                                    true, 1, RATE, NAN))),
                    "NaN");
    assert_mentions(refusal("a.wav", formatted("room=%s", save_room("SimpleHeadphoneIR", "MRN",
                                                                    true, 1, RATE, 1))),
                    "headphone");
    assert_mentions(
        refusal("a.wav", formatted("room=%s", save_wave("b.wav", noise(60, 1), 6, 10, RATE))),
        "from 14 to 32, and this file has 6");
    assert_mentions(refusal("a.wav", "room=missing.sofa"), "missing.sofa: cannot open");
}

TEST(at_any_yaw_a_far_source_loses_its_direct_sound_alone) {
    room_turn_deg = 0;
    save_room("MultiSpeakerBRIR", "MREN", true, YAWS, RATE, 0.5F);
    const char *far = "<position coordinate=\"distance\">4</position>";
    stereo plain = click_from(0, far, "room=room.sofa yaw=-20");
    stereo heard = click_from(0, far, "room=room.sofa yaw=-20 distance-model=physical");

    /* At that yaw, every mark lies after the direct sound's 4 ms, so only its bass changes. */
    enum { AFTER = CLICK + 200 };
    for (size_t ear = 0; ear < 2; ear++) {
        assert_near(heard.ears[ear][CLICK], 0.5 / 4, 1e-4);
        for (int hz = 4000; hz <= 16000; hz *= 2) {
            double complex before = response_at(plain.ears[ear] + AFTER, LATE, hz, RATE);
            double complex after = response_at(heard.ears[ear] + AFTER, LATE, hz, RATE);
            assert_below(cabs(after - before), 0.01 * cabs(before));
        }
    }
}

RUN_TESTS(CASE(at_any_yaw_a_far_source_loses_its_direct_sound_alone),
          CASE(in_every_convention_the_early_part_follows_the_head_and_the_late_part_stays),
          CASE(with_one_orientation_the_sources_turn_and_are_panned_at_unit_power),
          CASE(it_keeps_its_gain_at_another_rate_and_can_be_normalised),
          CASE(hesuvi_s_seven_channels_are_mirrored),
          CASE(a_malformed_room_is_refused_by_its_cause))
