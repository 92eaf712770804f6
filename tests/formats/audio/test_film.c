/* Films and compressed audio: their tracks, layouts and seeking. */
#include "formats/scene/audio_file.h"
#include "pinna/player.h"
#include "support/containers.h"
#include "support/films.h"

static const char PICTURE[] = "-f lavfi -i color=s=32x32:r=10:d=1";

TEST(each_codec_renders_as_its_decoded_wav_does) {
    static const char *const forms[][2] = {
        {"ac3", "a.mkv"},  {"eac3", "a.ts"},    {"aac", "a.mp4"},  {"libopus", "a.webm"},
        {"dca", "a.dts"},  {"truehd", "a.thd"}, {"alac", "a.caf"}, {"wavpack", "a.wv"},
        {"flac", "a.oga"}, {"eac3", "a.eac3"},  {"ac3", "a.m2ts"}, {"ac3", "a.wav"}};
    save_noise("in.wav", 6, 0.4);

    const char *outputs = "";
    const char *inputs = "";
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        outputs = formatted("%s -strict -2 -c:a %s %s", outputs, forms[i][0], forms[i][1]);
        inputs = formatted("-drc_scale 0 -i %s %s -map %zu:a -c:a pcm_f32le %s.wav", forms[i][1],
                           inputs, COUNT_OF(forms) - 1 - i, forms[i][1]);
    }
    ffmpeg("-i in.wav %s", outputs);
    ffmpeg("%s", inputs);

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        stereo wanted = render(formatted("%s.wav", forms[i][1]), "blend=0");
        assert_below(stereo_difference_db(render(forms[i][1], "blend=0"), wanted), -120);
        assert_string_equal(warnings(), "");
    }
}

TEST(a_film_may_come_down_a_pipe_and_have_any_name) {
    ffmpeg("-i %s -c:a ac3 a.mkv", save_noise("in.wav", 6, 0.2));
    stereo wanted = render("a.mkv", "blend=0");

    assert_int_equal(shell("cat a.mkv | pinna render - --blend 0 --format f32 -o piped.wav").status,
                     0);
    assert_below(stereo_difference_db(read_stereo("piped.wav"), wanted), -200);

    const char *const names[] = {"-i a;$(x) %d.mkv", "concat:a.mkv|a.mkv", "pipe:0"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_below(
            stereo_difference_db(render(save(names[i], load_file("a.mkv")), "blend=0"), wanted),
            -200);
}

TEST(dts_that_passes_for_pcm_is_decoded) {
    ffmpeg("-i %s -strict -2 -c:a dca -b:a 1536k -f spdif burst.raw", save_noise("in.wav", 6, 0.5));
    save("cd.wav",
         riff_file(JOIN(format_chunk(2, RATE, 16, 1), riff_chunk("data", load_file("burst.raw")))));
    assert_string_equal(directions("cd.wav", ""), "30 -30 0 lfe 110 -110");
}

static size_t channels_of_track(const char *choice) {
    return open_scene("tracks.mkv", choice)->model.track_count;
}

TEST(a_track_is_chosen_by_width_number_or_language) {
    save_noise("in.wav", 6, 0.2);
    ffmpeg("%s -i in.wav -map 0 -map 1 -map 1 -map 1 -c:v ffv1 -c:a ac3 -ac:a:0 2 -ac:a:2 1 "
           "-metadata:s:a:0 language=eng -metadata:s:a:1 language=ger -metadata:s:a:2 language=eng "
           "-metadata:s:a:2 \"title=$(printf '<b>\\033[2J')\" tracks.mkv",
           PICTURE);

    assert_int_equal(channels_of_track(""), 6);
    assert_int_equal(channels_of_track("track=3"), 1);
    assert_int_equal(channels_of_track("track=English"), 2);
    assert_int_equal(channels_of_track("track=deu"), 6);
    assert_mentions(
        refusal("tracks.mkv", "track=fr"),
        "--track fr is none of its audio tracks, which are: 1 (AC-3, eng), 2 (AC-3, ger)");

    outcome listed = shell("pinna info tracks.mkv");
    assert_mentions(listed.out, "2  AC-3          6  5.1(side)  ger");
    assert_null(strchr(listed.out, '\033'));
    assert_mentions(shell("pinna info tracks.mkv --json").out, "\"title\": \"<b>\\u001B[2J\"");
    assert_mentions(shell("pinna render tracks.mkv --blend 0").out,
                    "from track 2 of 3 (AC-3, ger)");

    open_scene("in.wav", "track=2");
    assert_mentions(warnings(), "--track 2 has no effect");
    ffmpeg("%s -c:v ffv1 mute.mkv", PICTURE);
    assert_mentions(refusal("mute.mkv", ""), "it has no audio track");
}

TEST(a_layout_is_the_stream_s_and_never_a_guess) {
    ffmpeg("-guess_layout_max 0 -i %s -c:a pcm_s16le four.mkv", save_noise("four.wav", 4, 0.1));
    assert_mentions(refusal("four.mkv", ""),
                    "nothing says what its 4 channels are, so give --layout");
    assert_string_equal(directions("four.mkv", "layout=ambix"), "acn0 acn1 acn2 acn3");

    ffmpeg("-i four.wav -af channelmap=channel_layout=FL+FR+TC+TBL -c:a wavpack odd.mkv "
           "-c:a libopus -mapping_family 2 field.webm -c:a aac plain.mp4");
    assert_string_equal(directions("odd.mkv", ""), "30 -30 0^ 110^");
    assert_string_equal(directions("field.webm", ""), "acn0 acn1 acn2 acn3");
    assert_string_equal(warnings(), "");
    assert_string_equal(directions("plain.mp4", ""), "30 -30 0 180");
    assert_mentions(warnings(), "if they are Ambisonics give --layout ambix");
}

/* ffmpeg writes a box of 20 bytes, btrt, at the end of the sample entry. The SA3D box takes its
 * place, and every box round it grows. The movie's own box is last, so no offset moves. */
static const char *with_sa3d(const char *path, blob fields) {
    blob file = load_file(path);
    const char *movie = memmem(file.data, file.size, "moov", 4);
    size_t rest = file.size - (size_t)(movie - file.data);
    const char *const parents[] = {"moov", "trak", "mdia", "minf", "stbl", "stsd", "mp4a"};
    blob box = JOIN(big(fields.size + 8, 4), blob_text("SA3D"), fields);

    blob grown = file;
    for (size_t i = 0; i < COUNT_OF(parents); i++) {
        const uint8_t *size = (const uint8_t *)memmem(movie, rest, parents[i], 4) - 4;
        size_t bytes = (size_t)size[1] << 16 | (size_t)size[2] << 8 | size[3];
        grown = blob_patched(grown, (size_t)((const char *)size - file.data),
                             big(bytes + box.size - 20, 4));
    }
    size_t at = (size_t)((const char *)memmem(movie, rest, "btrt", 4) - 4 - file.data);
    return save("field.mp4", JOIN((blob){grown.data, at}, box,
                                  (blob){grown.data + at + 20, file.size - at - 20}));
}

static blob sa3d_fields(int scale, int y, int z, int x) {
    return JOIN(big(0, 2), big(1, 4), big(0, 1), big(scale, 1), big(4, 4), big(0, 4), big(y, 4),
                big(z, 4), big(x, 4));
}

TEST(an_sa3d_box_makes_a_sound_field) {
    ffmpeg("-i %s -c:a aac plain.mp4", save_noise("four.wav", 4, 0.1));
    assert_string_equal(directions(with_sa3d("plain.mp4", sa3d_fields(0, 1, 2, 3)), ""),
                        "acn0 acn1 acn2 acn3");
    assert_string_equal(warnings(), "");

    stereo wanted = render(decoded("plain.mp4", 1), "layout=ambix hrtf=sphere");
    assert_below(stereo_difference_db(render("field.mp4", "hrtf=sphere"), wanted), -120);

    /* The example of the specification: the channels are W, X, Y and Z. */
    assert_string_equal(directions(with_sa3d("plain.mp4", sa3d_fields(0, 2, 3, 1)), ""),
                        "acn0 acn3 acn1 acn2");
    assert_mentions(refusal(with_sa3d("plain.mp4", sa3d_fields(0, 1, 1, 3)), ""),
                    "does not name each channel once");
    assert_mentions(refusal(with_sa3d("plain.mp4", sa3d_fields(1, 1, 2, 3)), ""),
                    "a normalisation that is not defined");
}

/* Its packets are no whole number of milliseconds long. */
static const char *save_long_noise(void) {
    ffmpeg("-f lavfi -i anoisesrc=r=8000:d=100:a=0.1:seed=1 -c:a flac -frame_size 1001 long.mkv "
           "-c:a flac -frame_size 1001 -output_ts_offset 3.5 late.mkv -c:a alac long.m4a -c:a "
           "pcm_s16le long.wav");
    return "long.wav";
}

TEST(an_excerpt_is_in_time_to_the_sample_however_far_in) {
    const char *wave = save_long_noise();
    const char *const films[] = {"long.mkv", "late.mkv", "long.m4a"};
    const char *const excerpts[] = {"start=1.5 duration=0.5", "start=77.77 duration=0.5",
                                    "start=99.5"};

    for (size_t i = 0; i < COUNT_OF(excerpts); i++) {
        const char *options = formatted("blend=0 %s", excerpts[i]);
        stereo wanted = render(wave, options);
        for (size_t k = 0; k < COUNT_OF(films); k++) {
            assert_below(stereo_difference_db(render(films[k], options), wanted), -70);
            assert_string_equal(warnings(), "");
        }
    }
    assert_mentions(refusal("long.mkv", "blend=0 start=200"), "--start 200 is past the end");
}

TEST(a_player_goes_back_and_forth) {
    enum { FRAMES = 2000 };
    stereo wanted = render(save_long_noise(), "blend=0");
    pinna_scene *film = open_scene("long.mkv", "blend=0");
    pinna_player *player = NULL;
    assert_int_equal(pinna_player_open(film, settings_of("blend=0"), &player, NULL), PINNA_OK);

    const int64_t places[] = {700000, 100, 790000, 650000, 500000};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        float *left = zeros(FRAMES);
        size_t frames = 0;
        assert_int_equal(
            pinna_player_read(player, places[i], left, zeros(FRAMES), FRAMES, &frames, NULL),
            PINNA_OK);
        assert_below(difference_db(left, wanted.ears[0] + places[i], FRAMES), -70);
    }
    pinna_player_close(player);
}

static bool note_total(void *total_s, double done_s, double all_s) {
    assert_true(done_s <= all_s);
    if (done_s < 1)
        *(double *)total_s = all_s;
    return true;
}

TEST(progress_has_the_film_s_length) {
    ffmpeg("-i %s -c:a ac3 a.mkv", save_noise("in.wav", 2, 2));
    pinna_scene *film = open_scene("a.mkv", "");
    pinna_settings *settings = settings_of("blend=0");
    double total_s = 0;
    pinna_settings_set_callbacks(settings, NULL, note_total, &total_s);
    assert_int_equal(pinna_render(film, "out.wav", settings, NULL, NULL), PINNA_OK);
    assert_near(total_s, 2, 0.05);
}

TEST(a_short_recording_may_be_compressed_too) {
    float *taps = zeros(2 * 4096);
    taps[0] = taps[1] = 0.5F;
    ffmpeg("-i %s -c:a wavpack half.wv", save_wave("half.wav", taps, 2, 4096, RATE));

    audio_file read = {0};
    diag log = {0};
    assert_true(audio_file_read(&read, "half.wv", 1, &test_pool, &log));
    assert_int_equal(read.frames, 4096);
    assert_true(read.samples[0] == 0.5F && read.samples[4096] == 0.5F);
}

RUN_TESTS(CASE(each_codec_renders_as_its_decoded_wav_does),
          CASE(a_film_may_come_down_a_pipe_and_have_any_name),
          CASE(dts_that_passes_for_pcm_is_decoded),
          CASE(a_track_is_chosen_by_width_number_or_language),
          CASE(a_layout_is_the_stream_s_and_never_a_guess), CASE(an_sa3d_box_makes_a_sound_field),
          CASE(an_excerpt_is_in_time_to_the_sample_however_far_in),
          CASE(a_player_goes_back_and_forth), CASE(progress_has_the_film_s_length),
          CASE(a_short_recording_may_be_compressed_too))
