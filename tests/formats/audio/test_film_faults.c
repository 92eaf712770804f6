/* What can go wrong with a film, or with the programs that decode it. */
#include <errno.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "support/films.h"

static const char *surround_film(const char *path, double seconds) {
    ffmpeg("-i %s -c:a ac3 %s", save_noise("in.wav", 6, seconds), path);
    return path;
}

static void assert_no_child_is_left(void) {
    assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
    assert_int_equal(errno, ECHILD);
}

/* Refuses the film with a script in ffmpeg's place, in which $real is the true one. */
static const char *refusal_with_ffmpeg_as(const char *script) {
    const char *path = formatted("%s", getenv("PATH"));
    const char *real = shell("command -v ffmpeg | tr -d '\\n'").out;
    mkdir("bin", 0777);
    chmod(save("bin/ffmpeg", blob_text(formatted("#!/bin/sh\nreal=%s\n%s\n", real, script))), 0777);

    setenv("PATH", formatted("bin:%s", path), 1);
    const char *message = refusal("a.mkv", "blend=0");
    setenv("PATH", path, 1);
    assert_no_child_is_left();
    return message;
}

TEST(a_decoder_that_dies_is_an_error_and_leaves_nothing) {
    surround_film("a.mkv", 2);
    assert_mentions(
        refusal_with_ffmpeg_as("$real \"$@\" 2>/dev/null | head -c 1000000; kill -SEGV $$"),
        "a.mkv: decoding stopped near 0.");
    assert_mentions(refusal_with_ffmpeg_as("$real \"$@\"; kill -KILL $$"),
                    "ffmpeg was killed by signal 9");
    assert_mentions(refusal_with_ffmpeg_as("echo '[fatal] No luck' >&2; exit 1"),
                    "ffmpeg says: No luck");
    assert_mentions(refusal_with_ffmpeg_as("exit 0"), "ffmpeg gave no sound at all");
    assert_mentions(refusal_with_ffmpeg_as("$real -v quiet -i in.wav -ac 2 -f wav -"),
                    "gives other channels");
}

TEST(a_host_that_ignores_its_children_still_learns_of_a_death) {
    size_t frames = render(surround_film("a.mkv", 0.5), "blend=0").frames;
    assert_mentions(refusal_with_ffmpeg_as("exit 3"), "status 3");
    chmod(save("bin/ffmpeg", blob_text("#!/bin/sh\nkill -KILL $$\n")), 0777);
    const char *path = formatted("%s", getenv("PATH"));

    signal(SIGCHLD, SIG_IGN);
    size_t frames_unwatched = render("a.mkv", "blend=0").frames;
    setenv("PATH", formatted("bin:%s", path), 1);
    const char *message = refusal("a.mkv", "blend=0");
    setenv("PATH", path, 1);
    signal(SIGCHLD, SIG_DFL);

    assert_int_equal(frames_unwatched, frames);
    assert_mentions(message, "ffmpeg ended before it was done");
}

TEST(an_excerpt_leaves_no_decoder_running) {
    render(surround_film("a.mkv", 4), "blend=0 duration=0.1");
    open_scene("in.wav", "");
    assert_no_child_is_left();
}

TEST(without_ffmpeg_the_message_says_what_to_install) {
    surround_film("a.mkv", 0.1);
    outcome done = shell("PATH=/nowhere pinna render a.mkv");
    assert_int_equal(done.status, 1);
    assert_mentions(done.err, "a.mkv: it is a Matroska or WebM file");
    assert_mentions(done.err, "install the package ffmpeg");
    assert_int_equal(shell("PATH=/nowhere pinna render in.wav --blend 0").status, 0);
}

TEST(damaged_frames_are_a_warning_and_what_follows_stays_in_time) {
    stereo wanted = render(surround_film("a.mp4", 2), "blend=0");
    blob film = load_file("a.mp4");
    const char *middle = memmem(film.data + film.size / 2, film.size / 2, "\x0B\x77", 2);

    /* The first spoils a frame's checksum, and the second its sync word, so that it is dropped. */
    const size_t places[] = {(size_t)(middle - film.data) + 600, (size_t)(middle - film.data)};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        stereo got =
            render(save("b.mp4", blob_patched(film, places[i], blob_of(NULL, 8))), "blend=0");
        assert_true(strstr(warnings(), "it has damaged frames") ||
                    strstr(warnings(), "timestamps jump"));
        assert_int_equal(got.frames, wanted.frames);

        /* The codec's noise is not the same from there on. */
        size_t tail = got.frames - RATE / 2;
        assert_below(difference_db(got.ears[0] + tail, wanted.ears[0] + tail, RATE / 4), -6);
    }
}

TEST(damage_in_a_bare_stream_is_not_said_to_keep_time) {
    ffmpeg("-i %s a.ac3 -strict -2 a.dts", save_noise("in.wav", 6, 1));
    const char *const names[] = {"a.ac3", "a.dts"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        render(names[i], "blend=0");
        assert_string_equal(warnings(), "");

        blob whole = load_file(names[i]);
        render(save("damaged", blob_patched(whole, whole.size / 2, blob_of(NULL, 8192))),
               "blend=0");
        assert_mentions(warnings(), "what follows them then comes early");
    }
}

TEST(dts_that_starts_inside_a_frame_is_known) {
    ffmpeg("-f lavfi -i anullsrc=5.1:r=48000:d=1 -strict -2 a.dts");
    blob whole = load_file("a.dts");
    const char *cut = save("cut", (blob){whole.data + 1000, whole.size - 1000});
    assert_near(render(cut, "blend=0").frames, RATE, RATE / 20.0);
}

TEST(a_film_that_is_cut_short_plays_as_far_as_it_goes) {
    surround_film("a.mkv", 4);
    ffmpeg("-i a.mkv -c copy -movflags faststart a.mp4");

    const char *const names[] = {"a.mkv", "a.mp4"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        blob film = load_file(names[i]);
        const char *half = save("half", (blob){film.data, film.size / 2});
        assert_near(render(half, "blend=0").frames, 2 * RATE, RATE / 4.0);
        assert_mentions(warnings(), "it is cut short");
    }
    blob film = load_file(surround_film("b.mp4", 1));
    assert_mentions(refusal(save("half", (blob){film.data, film.size / 2}), ""),
                    "moov atom not found");
}

TEST(no_playlist_opens_another_file) {
    surround_film("a.ts", 0.2);
    static const char *const playlists[][2] = {
        {"a.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n%s\n#EXT-X-ENDLIST\n"},
        {"a.mkv", "ffconcat version 1.0\nfile %s\n"},
        {"a.mpd",
         "<MPD profiles=\"urn:mpeg:dash:profile:isoff-on-demand:2011\" type=\"static\"><Period>"
         "<AdaptationSet contentType=\"audio\"><Representation id=\"1\"><BaseURL>%s</BaseURL>"
         "</Representation></AdaptationSet></Period></MPD>"}};

    /* A pipe that nothing writes to would hold up whatever opened it, until the test timed out. */
    assert_int_equal(mkfifo("trap.ts", 0666), 0);
    const char *trap = formatted("%s/trap.ts", shell("pwd | tr -d '\\n'").out);
    for (size_t i = 0; i < COUNT_OF(playlists); i++) {
        blob playlist = blob_text(formatted(playlists[i][1], trap));
        refusal(save(playlists[i][0], playlist), "");

        /* Behind an ID3 tag, only ffmpeg can tell what it is. */
        blob tag = JOIN(blob_text("ID3\x04"), big(0, 2), big(0, 4));
        assert_mentions(refusal(save("tagged", JOIN(tag, playlist)), ""), "no audio format");
    }
}

TEST(formats_that_ffmpeg_cannot_decode_are_named) {
    blob rest = blob_of(NULL, 100);
    assert_mentions(refusal(save("a", JOIN(blob_text("\xAC\x40"), rest)), ""), "it is Dolby AC-4");
    assert_mentions(refusal(save("a", JOIN(blob_text("\xC0\x01\xA5"), rest)), ""), "it is MPEG-H");
    assert_mentions(refusal(save("a", JOIN(blob_text("\xF8\x06iamf"), rest)), ""), "it is IAMF");

    ffmpeg("-i %s -map 0 -map 0 -c:a:0 ac3 -c:a:1 aac two.mp4", save_noise("in.wav", 2, 0.1));
    blob film = load_file("two.mp4");
    size_t entry_at = (size_t)((const char *)memmem(film.data, film.size, "ac-3", 4) - film.data);
    save("two.mp4", blob_patched(film, entry_at, blob_text("ac-4")));
    assert_mentions(refusal("two.mp4", "track=1"),
                    "audio track 1 is Dolby AC-4, which ffmpeg cannot decode");
    render("two.mp4", "blend=0");
    assert_mentions(warnings(),
                    "audio track 1 is Dolby AC-4, which ffmpeg cannot decode; track 2 is used");
}

RUN_TESTS(CASE(a_decoder_that_dies_is_an_error_and_leaves_nothing),
          CASE(a_host_that_ignores_its_children_still_learns_of_a_death),
          CASE(an_excerpt_leaves_no_decoder_running),
          CASE(without_ffmpeg_the_message_says_what_to_install),
          CASE(damaged_frames_are_a_warning_and_what_follows_stays_in_time),
          CASE(damage_in_a_bare_stream_is_not_said_to_keep_time),
          CASE(dts_that_starts_inside_a_frame_is_known),
          CASE(a_film_that_is_cut_short_plays_as_far_as_it_goes),
          CASE(no_playlist_opens_another_file), CASE(formats_that_ffmpeg_cannot_decode_are_named))
