/* A render that goes back into its film. */
#include "support/films.h"

static const char PICTURE[] = "-f lavfi -i testsrc=s=32x32:r=10:d=2";

static void render_into(const char *film, const char *options) {
    outcome done = shell("pinna render %s -o out.mkv --layout binaural %s", film, options);
    if (done.status != 0)
        fail_msg("%s", done.err);
}

/* By how many frames `late` trails `early`, where they match best. Both are stereo. */
static int lag_frames(blob late, blob early) {
    enum { REACH = 1200, FIRST = RATE * 3 / 4, COUNT = 2000 };
    const float *a = (const float *)late.data;
    const float *b = (const float *)early.data;
    assert_true(MIN(late.size, early.size) > 2 * sizeof(float) * (FIRST + REACH + COUNT));

    int best_lag = 0;
    double best = 0;
    for (int lag = -REACH; lag <= REACH; lag++) {
        double sum = 0;
        for (int i = FIRST; i < FIRST + COUNT; i++)
            sum += (double)a[2 * (i + lag)] * b[2 * i];
        if (sum > best) {
            best = sum;
            best_lag = lag;
        }
    }
    assert_above(best,
                 0.3 * COUNT * 0.01 / 3); /* the noise's power is a third of its peak's square */
    return best_lag;
}

/* From the first picture to the first packet of sound. */
static double sound_after_picture_s(const char *film) {
    outcome listed =
        shell("ffprobe -v error -show_entries packet=codec_type,pts_time -of csv %s", film);
    const char *sound = strstr(listed.out, "audio,");
    const char *picture = strstr(listed.out, "video,");
    assert_true(sound && picture);
    return strtod(sound + strlen("audio,"), NULL) - strtod(picture + strlen("video,"), NULL);
}

TEST(the_render_is_in_sync_with_its_source_to_the_sample) {
    static const struct {
        const char *codec;
        const char *name;
        double late_s;
    } films[] = {{"ac3", "a.mkv", 0},      {"ac3", "b.mkv", 0.4321}, {"aac", "c.mp4", 0},
                 {"aac", "d.mp4", 0.2507}, {"libopus", "e.mkv", 0},  {"libopus", "f.mp4", 0.1234},
                 {"eac3", "g.ts", 0.33333}};
    save_noise("in.wav", 2, 1.2);

    for (size_t i = 0; i < COUNT_OF(films); i++) {
        ffmpeg("%s -itsoffset %g -i in.wav -c:v mpeg4 -bf 2 -c:a %s -b:a 384k %s", PICTURE,
               films[i].late_s, films[i].codec, films[i].name);
        render_into(films[i].name, "");
        blob source = on_the_clock("out.mkv", "a:0");
        assert_int_equal(lag_frames(on_the_clock("out.mkv", "a:1"), source), 0);

        /* Matroska rounds the start of the picture and that of the sound to a millisecond. */
        assert_near(sound_after_picture_s("out.mkv"), sound_after_picture_s(films[i].name), 0.0011);
    }
}

TEST(an_excerpt_keeps_its_place) {
    ffmpeg("%s -i %s -c:v ffv1 -c:a flac a.mkv", PICTURE, save_noise("in.wav", 2, 2));
    render_into("a.mkv", "--start 1.2345 --duration 0.5");

    blob render = on_the_clock("out.mkv", "a:1");
    blob source = on_the_clock("out.mkv", "a:0");
    size_t first = 2 * (size_t)(1.2345 * RATE);
    assert_int_equal(render.size, (first + RATE) * sizeof(float));
    assert_below(
        difference_db((const float *)render.data + first, (const float *)source.data + first, RATE),
        -90);
}

static const char *packets_of(const char *film, const char *stream) {
    return shell("ffprobe -v error -select_streams %s -show_entries packet=pts_time,data_hash "
                 "-show_data_hash md5 -of csv %s",
                 stream, film)
        .out;
}

TEST(the_film_is_copied_and_the_render_is_named_and_chosen) {
    save("words.srt", blob_text("1\n00:00:00,500 --> 00:00:01,000\nHello\n"));
    save("font.ttf", blob_text("a font"));
    ffmpeg("%s -itsoffset 0.3 -i %s -i words.srt -map 0 -map 1 -map 2 -c:v mpeg4 -c:a ac3 "
           "-output_ts_offset 1 "
           "-metadata:s:a language=fre -disposition:a default+original -attach font.ttf "
           "-metadata:s:t mimetype=font/ttf a.mkv",
           PICTURE, save_noise("in.wav", 6, 1));
    assert_string_equal(shell("pinna render a.mkv -o out.mkv --blend 0").err, "");

    const char *const streams[] = {"v:0", "a:0", "s:0"};
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        assert_string_equal(packets_of("out.mkv", streams[i]), packets_of("a.mkv", streams[i]));
    assert_string_equal(
        shell("ffprobe -v error -select_streams a -show_entries stream=codec_name:"
              "stream_disposition=default,original:stream_tags=language,title -of csv out.mkv")
            .out,
        "stream,ac3,0,1,fre\nstream,flac,1,0,fre,Binaural (Pinna)\n");
    assert_mentions(shell("ffprobe out.mkv").err, "font.ttf");

    stereo wanted = render("a.mkv", "blend=0 limiter=on");
    assert_below(stereo_difference_db(read_stereo(decoded("out.mkv", 2)), wanted), -100);

    render("out.mkv", "blend=0 track=2");
    assert_mentions(warnings(), "Pinna has already rendered it");
}

TEST(what_matroska_cannot_hold_is_converted_or_named) {
    save("words.srt", blob_text("1\n00:00:00,500 --> 00:00:01,000\nHello\n"));
    ffmpeg("%s -i %s -i words.srt -c:v mpeg4 -c:s mov_text -timecode 01:00:00:00 a.mov", PICTURE,
           save_noise("in.wav", 2, 1));

    outcome done = shell("pinna render a.mov -o out.mkv --blend 0");
    assert_mentions(done.err,
                    "stream 4 (data, tmcd) cannot be copied into Matroska, and is left out");
    assert_mentions(shell("ffmpeg -v error -i out.mkv -f srt -").out, "Hello");
}

TEST(a_cover_stays_an_attachment_and_a_lost_rotation_is_named) {
    ffmpeg("%s -frames 1 cover.png", PICTURE);
    ffmpeg("%s -i %s -c:v mpeg4 -c:a ac3 -attach cover.png -metadata:s:t mimetype=image/png "
           "-metadata:s:t 'filename=my cover.png' a.mkv",
           PICTURE, save_noise("in.wav", 2, 1));
    render_into("a.mkv", "");

    assert_string_equal(shell("ffprobe -v error -select_streams v -of csv -show_entries "
                              "stream_disposition=attached_pic:stream_tags=filename out.mkv")
                            .out,
                        "stream,0\nstream,1,my cover.png\n");
    assert_int_equal(
        shell("ffmpeg -v error -i out.mkv -map v:1 -c copy -f rawvideo - | cmp - cover.png").status,
        0);

    ffmpeg("-i a.mkv -map v:0 -map a -c copy -metadata:s:v rotate=90 a.mp4");
    const char *said = shell("pinna render a.mp4 -o out.mkv --blend 0").err;
    bool is_kept = strstr(shell("ffprobe -show_streams out.mkv").out, "rotation=") != NULL;
    assert_true(is_kept || strstr(said, "is marked as rotated"));
}

TEST(joined_recordings_stay_in_sync_and_get_no_hole) {
    ffmpeg("%s -i %s -c:v mpeg4 -bf 2 -c:a ac3 -b:a 384k part.ts", PICTURE,
           save_noise("in.wav", 2, 1.9));
    blob part = load_file("part.ts");
    render_into(save("all.ts", JOIN(part, part, part)), "");

    blob source = on_the_clock("out.mkv", "a:0");
    blob render = on_the_clock("out.mkv", "a:1");
    size_t second_bytes = 2 * sizeof(float) * RATE;
    assert_near(source.size, 6.0 * second_bytes, 0.8 * second_bytes);

    size_t last_part = 4 * second_bytes;
    int lag = lag_frames((blob){render.data + last_part, render.size - last_part},
                         (blob){source.data + last_part, source.size - last_part});
    assert_near(lag, 0, RATE / 1000.0);
}

TEST(a_film_is_never_lost_to_an_output) {
    ffmpeg("-i %s -c:a flac a.mkv", save_noise("in.wav", 2, 0.2));
    blob film = load_file("a.mkv");
    save("other.mkv", film);

    assert_mentions(shell("pinna render a.mkv -o a.mkv").err, "would replace an input");
    assert_mentions(shell("pinna render -o other.mkv a.mkv").err,
                    "it is a film, which Pinna does not replace");
    assert_memory_equal(load_file("other.mkv").data, film.data, film.size);
    assert_int_equal(shell("pinna render a.mkv -o b.mkv --format f32").status, 2);
    assert_int_equal(shell("pinna mtb simulate a.mkv -o b.mkv").status, 2);

    /* A WAV file's one stream can be copied too, and an earlier render is replaced. */
    render_into("in.wav", "");
    render_into("a.mkv", "");
}

TEST(a_full_disk_leaves_no_film) {
    ffmpeg("-f lavfi -i testsrc=s=320x240:r=10:d=2 -i %s -c:v rawvideo -pix_fmt yuv420p a.mkv",
           save_noise("in.wav", 2, 0.2));
    outcome done = shell(
        "ulimit -f 1000; pinna render a.mkv -o full.mkv --blend 0; echo $?; ls -A | grep full");
    assert_mentions(done.err, "full.mkv: cannot copy the film into it");
    assert_string_equal(done.out, "1\n");
}

RUN_TESTS(CASE(the_render_is_in_sync_with_its_source_to_the_sample),
          CASE(an_excerpt_keeps_its_place),
          CASE(the_film_is_copied_and_the_render_is_named_and_chosen),
          CASE(what_matroska_cannot_hold_is_converted_or_named),
          CASE(a_cover_stays_an_attachment_and_a_lost_rotation_is_named),
          CASE(joined_recordings_stay_in_sync_and_get_no_hole),
          CASE(a_film_is_never_lost_to_an_output), CASE(a_full_disk_leaves_no_film))
