#include "formats/audio/film/streams.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/numeric.h"
#include "formats/audio/film/codecs.h"
#include "formats/audio/film/ffprobe.h"

/* ffmpeg scores its guess at a format from 0 to 100. Almost any bytes earn one of the bare streams
 * a score of 1, and so does a real one that is very short. */
enum { LOWEST_SURE_SCORE = 2 };

/* Over three years. A longer stated length is damage. */
#define LONGEST_S 1e8

/* By default ffmpeg learns what the streams hold from the first 5 s or 5 MB. */
#define LONG_LOOK "-analyzeduration 120M -probesize 200M"

/* A broadcast may move a stream to another packet identifier, where it would seem to be a new one.
 */
#define FOLLOW_MOVED_STREAMS "-merge_pmt_versions 1"

void film_add_input(ffmpeg_run *run, const film_contents *contents, const input_file *file) {
    if (contents->needs_long_look)
        ffmpeg_add(run, LONG_LOOK);
    if (film_is_in_format(contents, "mpegts"))
        ffmpeg_add(run, FOLLOW_MOVED_STREAMS);
    ffmpeg_add(run, "-f %.*s", (int)strcspn(contents->format, ", "), contents->format);
    ffmpeg_add_input(run, file->fd);
}

void film_add_copy_clock(ffmpeg_run *run) {
    /* The microsecond stops it from choosing another 0 when a stream is left out. By default it
     * would leave a jump of up to 10 s forward, and so a hole where short recordings are joined. */
    ffmpeg_add(run, "-itsoffset 0.000001 -dts_delta_threshold 1");
}

bool film_stream_plays(const film_stream *stream) {
    if (stream->kind == STREAM_AUDIO)
        return stream->has_decoder && !stream->is_unseen;
    return stream->kind == STREAM_VIDEO && stream->codec[0] && !stream->is_unseen;
}

bool film_is_in_format(const film_contents *contents, const char *reader) {
    size_t length = strcspn(contents->format, ",");
    return length == strlen(reader) && strncmp(contents->format, reader, length) == 0;
}

bool film_is_bare(const film_contents *contents) {
    return strcmp(container_name_of(contents), BARE_STREAM_NAME) == 0;
}

bool film_is_broadcast(const film_contents *contents) {
    return film_is_in_format(contents, "mpegts") || film_is_in_format(contents, "mpeg");
}

static const char *kept(const char *value, arena *pool) {
    const char *copy = arena_copy_text(pool, value);
    return copy ? copy : "";
}

static double plausible_s(double time_s) {
    return fabs(time_s) < LONGEST_S ? time_s : NAN;
}

/* From a fraction such as "1/1000". */
static double tick_s_of(const char *time_base) {
    double ticks = 0;
    double per_second = 0;
    const char *slash = number_scan(time_base, &ticks);
    if (!slash || *slash != '/' || !number_parse(slash + 1, &per_second) || !(per_second > 0))
        return 0;
    return ticks / per_second;
}

/* From Matroska's tag, such as "01:58:03.168000000". */
static double clock_time_s(const char *clock) {
    double total_s = 0;
    for (int part = 0; part < 3; part++) {
        double value = 0;
        clock = number_scan(clock, &value);
        if (!clock || (part < 2 && *clock != ':'))
            return NAN;
        total_s = 60 * total_s + value;
        clock++;
    }
    return total_s;
}

static double length_s_of(const json_t *entry, const film_contents *contents) {
    double length_s = ffprobe_number(entry, "duration");
    if (!isnan(length_s))
        return plausible_s(length_s);

    const char *tag = ffprobe_tag(entry, "DURATION");
    length_s = clock_time_s(tag[0] ? tag : ffprobe_tag(entry, "DURATION-eng"));

    /* A film that was cut from a longer one may have kept that one's tag. */
    return length_s <= contents->length_s + 1 ? plausible_s(length_s) : NAN;
}

static stream_kind kind_of(const char *type) {
    static const char *const names[] = {[STREAM_AUDIO] = "audio",
                                        [STREAM_VIDEO] = "video",
                                        [STREAM_SUBTITLES] = "subtitle",
                                        [STREAM_ATTACHMENT] = "attachment"};
    for (stream_kind kind = STREAM_AUDIO; kind <= STREAM_ATTACHMENT; kind++)
        if (strcmp(type, names[kind]) == 0)
            return kind;
    return STREAM_OTHER;
}

static bool is_rotated(const json_t *entry) {
    const json_t *side_data = json_object_get(entry, "side_data_list");
    for (size_t i = 0; i < json_array_size(side_data); i++)
        if (fabs(ffprobe_number(json_array_get(side_data, i), "rotation")) > 0)
            return true;
    return false;
}

static film_stream stream_of(const json_t *entry, const film_contents *contents, arena *pool) {
    const char *title = ffprobe_tag(entry, "title");
    const char *language = ffprobe_tag(entry, "language");
    const json_t *disposition = json_object_get(entry, "disposition");
    film_stream stream = {.index = (size_t)ffprobe_count(entry, "index"),
                          .kind = kind_of(ffprobe_text(entry, "codec_type")),
                          .codec = kept(ffprobe_text(entry, "codec_name"), pool),
                          .profile = kept(ffprobe_text(entry, "profile"), pool),
                          .tag = kept(ffprobe_text(entry, "codec_tag_string"), pool),
                          .language = kept(text_same(language, "und") ? "" : language, pool),
                          .title = kept(title[0] ? title : ffprobe_tag(entry, "name"), pool),
                          .id = (uint32_t)strtoul(ffprobe_text(entry, "id"), NULL, 16),
                          .is_default = ffprobe_count(disposition, "default") > 0,
                          .is_rotated = is_rotated(entry),
                          .file_name = kept(ffprobe_tag(entry, "filename"), pool),
                          .channels = (size_t)ffprobe_count(entry, "channels"),
                          .rate_hz = ffprobe_count(entry, "sample_rate"),
                          .layout = kept(ffprobe_text(entry, "channel_layout"), pool),
                          .delay_frames = ffprobe_count(entry, "initial_padding"),
                          .tick_s = tick_s_of(ffprobe_text(entry, "time_base")),
                          .length_s = length_s_of(entry, contents)};

    /* Only a decoder can say what its samples are. It may also be that it has met none yet. */
    bool has_samples = ffprobe_text(entry, "sample_fmt")[0] != '\0';
    bool is_newer_codec = codec_is_newer(&stream);
    stream.has_decoder = has_samples || (stream.codec[0] && !is_newer_codec);

    /* ffmpeg takes a codec that it does not know for data. */
    if (is_newer_codec)
        stream.kind = STREAM_AUDIO;
    if (ffprobe_count(disposition, "attached_pic") > 0)
        stream.kind = STREAM_COVER;

    if (stream.kind == STREAM_AUDIO)
        stream.is_unseen = stream.has_decoder && stream.channels == 0;
    if (stream.kind == STREAM_VIDEO)
        stream.is_unseen = ffprobe_count(entry, "width") == 0;
    return stream;
}

static int reader_version_of(const json_t *answer) {
    const json_t *libraries = json_object_get(answer, "library_versions");
    for (size_t i = 0; i < json_array_size(libraries); i++) {
        const json_t *library = json_array_get(libraries, i);
        if (strcmp(ffprobe_text(library, "name"), "libavformat") == 0)
            return ffprobe_count(library, "major");
    }
    return 0;
}

static void read_listing(film_contents *out, const json_t *answer, arena *pool) {
    const json_t *format = json_object_get(answer, "format");
    const json_t *streams = json_object_get(answer, "streams");
    double start_s = plausible_s(ffprobe_number(format, "start_time"));
    *out = (film_contents){.format = kept(ffprobe_text(format, "format_name"), pool),
                           .brands = kept(ffprobe_tag(format, "compatible_brands"), pool),
                           .start_s = isnan(start_s) ? 0 : start_s,
                           .length_s = plausible_s(ffprobe_number(format, "duration")),
                           .reader_version = reader_version_of(answer),
                           .streams = ARENA_NEW(pool, film_stream, json_array_size(streams))};
    if (!out->streams)
        return;

    out->stream_count = json_array_size(streams);
    for (size_t i = 0; i < out->stream_count; i++) {
        film_stream *stream = &out->streams[i];
        *stream = stream_of(json_array_get(streams, i), out, pool);
        if (stream->kind == STREAM_AUDIO) {
            out->track_count++;
            stream->track = out->track_count;
        }
    }
}

/* A guess that is not sure is believed only if a decoder has confirmed it. */
static bool is_believable(const film_contents *contents, const json_t *answer) {
    if (ffprobe_count(json_object_get(answer, "format"), "probe_score") >= LOWEST_SURE_SCORE)
        return true;
    return contents->stream_count > 0 && contents->streams[0].channels > 0;
}

static listing_result list_once(film_contents *out, input_file *file, const char *reader,
                                bool looks_long, arena *pool, char reason[FFMPEG_REASON_BYTES]) {
    ffmpeg_run run;
    ffprobe_begin(&run);
    ffmpeg_add(&run, "-show_format -show_streams -show_library_versions");

    /* Unlike ffmpeg, ffprobe passes over an option that its reader does not have. */
    ffmpeg_add(&run, FOLLOW_MOVED_STREAMS);
    if (looks_long)
        ffmpeg_add(&run, LONG_LOOK);
    if (reader)
        ffmpeg_add(&run, "-f %s", reader);
    ffmpeg_add_input(&run, file->fd);

    json_t *answer = ffprobe_ask(&run);
    if (!answer) {
        text_format(reason, FFMPEG_REASON_BYTES, "%s", run.reason);
        return run.is_missing ? LISTING_NEEDS_FFMPEG : LISTING_REFUSED;
    }

    read_listing(out, answer, pool);
    bool is_listed = !pool->failed && is_believable(out, answer);
    json_decref(answer);
    if (is_listed)
        return LISTING_DONE;

    text_format(reason, FFMPEG_REASON_BYTES,
                pool->failed ? "out of memory" : "ffprobe finds no audio in it");
    return LISTING_REFUSED;
}

static size_t count_unseen_tracks(const film_contents *contents) {
    size_t count = 0;
    for (size_t i = 0; i < contents->stream_count; i++)
        if (contents->streams[i].kind == STREAM_AUDIO && contents->streams[i].is_unseen)
            count++;
    return count;
}

listing_result film_list_streams(film_contents *out, input_file *file, const char *reader,
                                 arena *pool, char reason[FFMPEG_REASON_BYTES]) {
    listing_result result = list_once(out, file, reader, false, pool, reason);
    if (result != LISTING_DONE || !film_is_broadcast(out) || count_unseen_tracks(out) == 0)
        return result;

    /* A recording may start before the programme that has the surround track. A long look slows
     * every later run, so it is kept only if it has found something. */
    film_contents longer;
    if (list_once(&longer, file, reader, true, pool, reason) == LISTING_DONE &&
        count_unseen_tracks(&longer) < count_unseen_tracks(out)) {
        *out = longer;
        out->needs_long_look = true;
    }
    return LISTING_DONE;
}
