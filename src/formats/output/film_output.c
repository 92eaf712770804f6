/* Matroska's timestamps are whole milliseconds, so one cannot place a track to the sample. The
 * render therefore starts at the very timestamp of its source's first packet, where both are
 * rounded alike, and has as much silence in front as the source's decoder drops:
 *
 *     source   |  encoder's delay  | first sample ...
 *     render   |      silence      | first sample ...
 *              ^ one timestamp
 *
 * Where Matroska itself states the delay, as for Opus, its timestamps leave that out, and so does
 * the silence. An excerpt starts some whole seconds later, and has the rest of its offset as
 * silence too. */
#include "formats/output/film_output.h"

#include <string.h>

#include "base/number.h"
#include "base/numeric.h"
#include "formats/audio/film/codecs.h"
#include "formats/audio/film/ffmpeg.h"
#include "formats/output/film_covers.h"

/* libavformat 60 came with ffmpeg 6. Before it, Matroska's writer stated the delay of Opus alone,
 * and did not add that to the timestamps although its reader took it off. */
enum { FIRST_READER_WITH_DELAYS = 60 };

/* libavformat 61 came with ffmpeg 7. Older ones may drop the mark of a rotated picture. */
enum { FIRST_WRITER_WITH_ROTATION = 61 };

bool film_output_is_named(const char *path) {
    return text_ends_with(path, ".mkv");
}

/* The encoder's delay that the output will state for a stream. */
static int64_t stated_delay_frames(const film_track *source, const film_stream *stream) {
    enum { USUAL_OPUS_DELAY_FRAMES = 312, LONGEST_OPUS_DELAY_FRAMES = 3840 };
    if (source->contents.reader_version >= FIRST_READER_WITH_DELAYS)
        return stream->delay_frames;
    if (!codec_is_among(stream, "opus") || film_is_broadcast(&source->contents))
        return 0;

    /* If more than that is dropped, an edit list has cut the start. */
    int64_t dropped = source->preview.dropped_frames;
    bool is_measured = stream == source->stream && dropped <= LONGEST_OPUS_DELAY_FRAMES;
    return is_measured ? dropped : USUAL_OPUS_DELAY_FRAMES;
}

/* The same as the timestamps have it. ffmpeg rounds a half up, such as Opus's 6.5. */
static int64_t stated_delay_ms(const film_track *source, const film_stream *stream) {
    if (stream->rate_hz == 0)
        return 0;
    return (1000 * stated_delay_frames(source, stream) + stream->rate_hz / 2) / stream->rate_hz;
}

/* From the timestamp of the source's first packet, in the output, to the render's first frame. */
static int64_t offset_frames_of(const film_output *self) {
    const film_track *source = self->source;
    int64_t unstated = source->preview.dropped_frames - stated_delay_frames(source, source->stream);
    return MAX(unstated, 0) + self->first_frame;
}

bool film_output_begin(const film_output *self, audio_output *audio, int format, diag *log) {
    enum { PIECE_FRAMES = 1024 };
    static const float silence[PIECE_FRAMES];
    const int64_t unknown_frames = -1;
    int rate_hz = self->source->preview.rate_hz;

    if (!output_file_open_temporary(&audio->file, log) ||
        !audio_output_begin(audio, ".flac", format, 2, rate_hz, unknown_frames, log))
        return false;

    int64_t silent_frames = offset_frames_of(self) % rate_hz;
    for (int64_t done = 0; done < silent_frames; done += PIECE_FRAMES)
        audio_output_write(audio, (const float *[]){silence, silence},
                           (size_t)MIN(silent_frames - done, PIECE_FRAMES));
    audio->frame = self->first_frame;
    return true;
}

static void add_inputs(ffmpeg_run *run, const film_output *self, int render_fd) {
    const film_track *source = self->source;
    double start_s = source->preview.first_packet_s;

    /* A film keeps its timestamps, so that subtitles in other files still fit. Those of a broadcast
     * mean nothing and may jump, so ffmpeg is left to count them from 0. */
    if (film_is_broadcast(&source->contents)) {
        film_add_copy_clock(run);
        start_s -= source->contents.start_s;
    } else {
        ffmpeg_add(run, "-copyts");
    }
    ffmpeg_add(run, "-fflags +genpts -guess_layout_max 0");
    film_add_input(run, &source->contents, source->file);

    /* The first rounding takes away the error of a double, which could tip a half either way. */
    int64_t start_ms =
        llround(round_to(1000 * start_s, 4)) + stated_delay_ms(source, source->stream);
    int64_t whole_seconds = offset_frames_of(self) / source->preview.rate_hz;
    long long offset_ms = start_ms + 1000 * whole_seconds;
    ffmpeg_add(run, "-itsoffset %lldms", offset_ms);
    ffmpeg_add_input(run, render_fd);
}

/* How a stream goes into Matroska, as ffmpeg's option for its codec. NULL if it cannot. */
static const char *codec_for(const film_stream *stream) {
    static const char picture_subtitles[] = "dvd_subtitle dvb_subtitle hdmv_pgs_subtitle";
    static const char text_subtitles[] = "subrip ass ssa webvtt text hdmv_text_subtitle";

    switch (stream->kind) {
    case STREAM_ATTACHMENT: return "copy";
    case STREAM_VIDEO: return film_stream_plays(stream) ? "copy" : NULL;
    case STREAM_AUDIO:
        if (!film_stream_plays(stream))
            return NULL;
        return codec_is_among(stream, "pcm_bluray pcm_dvd s302m") ? "flac" : "copy";
    case STREAM_SUBTITLES:
        if (codec_is_among(stream, "mov_text"))
            return "subrip";
        if (codec_is_among(stream, picture_subtitles) || codec_is_among(stream, text_subtitles))
            return "copy";
        return NULL;
    default: return NULL;
    }
}

static const char *kind_name_of(const film_stream *stream) {
    switch (stream->kind) {
    case STREAM_AUDIO: return codec_name_of(stream);
    case STREAM_VIDEO: return "video";
    case STREAM_SUBTITLES: return "subtitles";
    default: return "data";
    }
}

static void warn_of_losses(const film_stream *stream, diag *log) {
    size_t number = stream->index + 1;
    const char *codec = stream->codec[0] ? stream->codec : stream->tag;
    if (stream->is_unseen)
        diag_warn(log, "stream %zu (%s, %s) holds nothing near the start, and is left out", number,
                  kind_name_of(stream), codec);
    else if (!codec_for(stream) && stream->kind != STREAM_COVER)
        diag_warn(log, "stream %zu (%s, %s) cannot be copied into Matroska, and is left out",
                  number, kind_name_of(stream), codec);
}

/* Returns how many streams the output has from the film. */
static size_t add_copies(ffmpeg_run *run, const film_track *source, diag *log) {
    const film_contents *contents = &source->contents;
    size_t count = 0;
    for (size_t i = 0; i < contents->stream_count; i++) {
        const film_stream *stream = &contents->streams[i];
        const char *codec = codec_for(stream);
        warn_of_losses(stream, log);
        if (!codec)
            continue;

        ffmpeg_add(run, "-map 0:%zu -c:%zu %s", stream->index, count, codec);
        long long delay_ms = stated_delay_ms(source, stream);
        if (delay_ms > 0 && contents->reader_version < FIRST_READER_WITH_DELAYS)
            ffmpeg_add(run, "-time_base:%zu 1/1000 -bsf:%zu setts=ts=TS+%lld", count, count,
                       delay_ms);

        if (stream->is_rotated && contents->reader_version < FIRST_WRITER_WITH_ROTATION)
            diag_warn(log,
                      "stream %zu (video) is marked as rotated, and this ffmpeg may not keep "
                      "that mark in Matroska; the picture may be shown turned",
                      i + 1);

        /* A player should choose the render, so no other audio is the default. */
        if (stream->kind == STREAM_AUDIO && stream->is_default)
            ffmpeg_add(run, "-disposition:%zu -default", count);
        count++;
    }
    return count;
}

static bool is_language_code(const char *language) {
    size_t letters = strspn(language, "abcdefghijklmnopqrstuvwxyz");
    return letters >= 2 && letters <= 3 && language[letters] == '\0';
}

static void add_render(ffmpeg_run *run, const film_stream *source, const output_mark *mark,
                       size_t index) {
    ffmpeg_add(run, "-map 1:0 -c:%zu copy -disposition:%zu default", index, index);
    if (is_language_code(source->language))
        ffmpeg_add(run, "-metadata:s:%zu language=%s", index, source->language);

    ffmpeg_add(run, "-metadata:s:%zu", index);
    ffmpeg_add_whole(run, "title=" FILM_RENDER_TITLE);

    char comment[sizeof "comment=" + OUTPUT_MARK_BYTES] = "comment=";
    output_mark_write(mark, comment + strlen(comment));
    ffmpeg_add(run, "-metadata:s:%zu", index);
    ffmpeg_add_whole(run, comment);
}

/* ffmpeg reports a few times a second, in lines such as "out_time_us=1500000". */
static bool follow(ffmpeg_run *run, double total_s, film_progress_fn on_progress, void *context) {
    static const char key[] = "out_time_us=";
    char report[4096];
    double done_us = 0;

    size_t got = ffmpeg_read_some(run, report, sizeof report - 1);
    while (got > 0) {
        report[got] = '\0';
        const char *line = strstr(report, key);
        if (line)
            number_scan(line + strlen(key), &done_us);
        if (!on_progress(context, fmax(fmin(done_us / 1e6, total_s), 0), total_s))
            return false;
        got = ffmpeg_read_some(run, report, sizeof report - 1);
    }
    return true;
}

static bool join(const film_output *self, const audio_output *audio, const film_covers *covers,
                 film_progress_fn on_progress, void *context, diag *log) {
    const film_contents *contents = &self->source->contents;
    ffmpeg_run run;
    ffmpeg_begin(&run);
    ffmpeg_add(&run, "-progress pipe:1 -stats_period 0.25");
    add_inputs(&run, self, audio->file.fd);
    size_t copies = add_copies(&run, self->source, log);
    add_render(&run, self->source->stream, &audio->mark, copies);
    film_covers_attach(covers, &run, copies + 1);
    ffmpeg_add(&run, "-f matroska");
    ffmpeg_add_output(&run, self->file.fd);

    /* How ffmpeg closes a jump depends on which streams it decodes, so the render's source is
     * decoded here too, and dropped. */
    if (film_is_broadcast(contents))
        ffmpeg_add(&run, "-map 0:%zu -f null -", self->source->stream->index);

    double total_s = contents->length_s > 0 ? contents->length_s : -1;
    bool is_joined =
        ffmpeg_start(&run) && follow(&run, total_s, on_progress, context) && ffmpeg_finish(&run);
    ffmpeg_close(&run);

    /* If the caller has stopped it, that cause is in the diag already, and stays. */
    if (!is_joined)
        return FAIL(log, PINNA_ERROR_OUTPUT, "cannot copy the film into it: %s", run.reason);
    return true;
}

bool film_output_join(const film_output *self, const audio_output *audio,
                      film_progress_fn on_progress, void *context, diag *log) {
    film_covers covers = {0};
    bool is_joined = film_covers_extract(&covers, self->source, log) &&
                     join(self, audio, &covers, on_progress, context, log);
    film_covers_close(&covers);
    return is_joined;
}
