#include "formats/audio/film/preview.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "formats/audio/film/codecs.h"
#include "formats/audio/film/ffprobe.h"
#include "formats/audio/film/objects.h"

/* The larger count is for a track whose first packets give no sound: TrueHD that was cut between
 * two of its sync points, or an MP4 file whose edit list starts late. */
enum { USUAL_PACKETS = 32, MOST_PACKETS = 2048 };
enum { MOST_JUDGED_FRAMES = 32, LATER_PLACES = 3, PACKETS_AT_LATER_PLACES = 4 };
enum { LARGEST_PACKET_BYTES = 8192, MOST_STRAY_STEPS = 2 };

/* Matroska rounds each timestamp to a millisecond. */
#define TIMESTAMP_SLACK_S 0.002

/* The frames that the first packets decode to, which ffmpeg calls frames too. */
typedef struct decoded_packets {
    double times_s[MOST_JUDGED_FRAMES]; /* NaN where there is no timestamp */
    int64_t lengths[MOST_JUDGED_FRAMES];
    size_t count;
} decoded_packets;

static bool may_have_objects(const film_stream *stream) {
    return codec_is_among(stream, "eac3 truehd");
}

/* A broadcast is in stereo until its programme starts, and ffmpeg would keep to that. */
static bool may_change(const film_contents *contents, const film_stream *stream) {
    return codec_is_among(stream, "ac3 eac3 aac_latm") || film_is_broadcast(contents);
}

static bool may_widen_later(const film_contents *contents, const film_stream *stream) {
    return may_change(contents, stream) && stream->channels <= 2 && contents->length_s > 0;
}

static json_t *ask(ffmpeg_run *run, input_file *file, const film_contents *contents,
                   const film_stream *stream, int packets) {
    char intervals[128];
    size_t used = text_format(intervals, sizeof intervals, "%%+#%d", packets);
    for (int place = 1; place <= LATER_PLACES && may_widen_later(contents, stream); place++) {
        double time_s = contents->start_s + contents->length_s * place / (LATER_PLACES + 1);
        used += text_format(intervals + used, sizeof intervals - used, ",%.3f%%+#%d",
                            fmax(time_s, 0), PACKETS_AT_LATER_PLACES);
    }

    ffprobe_begin(run);
    ffmpeg_add(run, "-select_streams %zu -read_intervals %s", stream->index, intervals);
    if (may_have_objects(stream))
        ffmpeg_add(run, "-show_data");
    ffmpeg_add(run, "-show_entries packet=pts,pos,size,data:packet_side_data=skip_samples:"
                    "frame=pts,nb_samples,channels,channel_layout");
    film_add_input(run, contents, file);
    return ffprobe_ask(run);
}

/* Each line of ffprobe's dump is an offset and a colon, up to eight groups of four digits, and then
 * two spaces and the same bytes as text. Returns the count of bytes. */
static size_t read_dump(const char *dump, uint8_t *out, size_t most_bytes) {
    size_t count = 0;
    while (dump) {
        const char *at = strstr(dump, ": ");
        if (!at)
            break;

        at += strlen(": ");
        while (count < most_bytes && strspn(at, "0123456789abcdef") >= 2) {
            const char digits[] = {at[0], at[1], '\0'};
            out[count] = (uint8_t)strtoul(digits, NULL, 16);
            count++;
            at += at[2] == ' ' ? 3 : 2;
        }
        dump = strchr(at, '\n');
    }
    return count;
}

static bool packet_has_objects(const json_t *packet, const film_stream *stream) {
    uint8_t bytes[LARGEST_PACKET_BYTES];
    size_t size = read_dump(ffprobe_text(packet, "data"), bytes, sizeof bytes);
    if (codec_is_among(stream, "truehd"))
        return truehd_has_objects(bytes, size);
    return eac3_has_objects(bytes, size);
}

static int64_t stated_skip_frames(const json_t *packet) {
    const json_t *side_data = json_object_get(packet, "side_data_list");
    for (size_t i = 0; i < json_array_size(side_data); i++) {
        int64_t frames = ffprobe_count(json_array_get(side_data, i), "skip_samples");
        if (frames > 0)
            return frames;
    }
    return 0;
}

/* NaN if it has none, or one that is over three years from 0. */
static double time_s_of(const json_t *entry, const film_stream *stream) {
    double time_s = ffprobe_number(entry, "pts") * stream->tick_s;
    return fabs(time_s) < 1e8 ? time_s : NAN;
}

static void take_frame(track_preview *out, const json_t *frame, arena *pool) {
    size_t channels = (size_t)ffprobe_count(frame, "channels");
    if (channels > out->channels) {
        out->channels = channels;
        out->layout = arena_copy_text(pool, ffprobe_text(frame, "channel_layout"));
    }
}

static void read_entries(track_preview *out, decoded_packets *decoded, const json_t *entries,
                         const film_stream *stream, int first_packets, arena *pool) {
    int packets = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        if (strcmp(ffprobe_text(entry, "type"), "packet") == 0) {
            packets++;
            if (packets == 1) {
                out->first_packet_s = time_s_of(entry, stream);
                out->dropped_frames = stated_skip_frames(entry);
                out->first_packet_offset = ffprobe_count(entry, "pos");
                out->first_packet_bytes = ffprobe_count(entry, "size");
            }
            if (may_have_objects(stream) && packet_has_objects(entry, stream))
                out->has_objects = true;
            continue;
        }

        take_frame(out, entry, pool);

        /* After the first packets come those of later places, or the first ones again. */
        double time_s = time_s_of(entry, stream);
        bool goes_back = decoded->count > 0 && time_s <= decoded->times_s[0];
        if (goes_back)
            packets = first_packets + 1;
        if (packets <= first_packets && decoded->count < MOST_JUDGED_FRAMES) {
            decoded->times_s[decoded->count] = time_s;
            decoded->lengths[decoded->count] = ffprobe_count(entry, "nb_samples");
            decoded->count++;
        }
    }
}

/* A stray step or two are gaps. Steps that stray both ways are jitter, and those that nearly all
 * stray one way are a fault of the program that wrote them. */
static void judge_timestamps(track_preview *out, const decoded_packets *decoded, bool is_bare) {
    size_t steps = decoded->count - 1;
    size_t long_steps = 0;
    size_t short_steps = 0;
    double samples_s = 0;
    for (size_t i = 0; i < steps; i++) {
        double length_s = (double)decoded->lengths[i] / out->rate_hz;
        double excess_s = decoded->times_s[i + 1] - decoded->times_s[i] - length_s;
        samples_s += length_s;
        if (excess_s > TIMESTAMP_SLACK_S)
            long_steps++;
        if (excess_s < -TIMESTAMP_SLACK_S)
            short_steps++;
    }

    double stamps_s = decoded->times_s[steps] - decoded->times_s[0];
    bool is_counted_up = is_bare && long_steps + short_steps == 0 && stamps_s > 0;
    out->time_scale = is_counted_up ? samples_s / stamps_s : 1;
    if (long_steps + short_steps <= MOST_STRAY_STEPS)
        return;

    bool is_one_way = 10 * MAX(long_steps, short_steps) > 9 * steps && stamps_s > 0;
    out->fit = is_one_way ? TIMESTAMPS_WRONG : TIMESTAMPS_JITTER;
    if (is_one_way)
        out->time_scale = samples_s / stamps_s;
}

/* The first packet may be short by the encoder's delay, and the last by the end of the track. */
static int64_t constant_length_of(const decoded_packets *decoded) {
    if (decoded->count < 3)
        return 0;

    for (size_t i = 2; i + 1 < decoded->count; i++)
        if (decoded->lengths[i] != decoded->lengths[1])
            return 0;
    return decoded->lengths[1];
}

/* Timestamps tell to within a tick how much the decoder has dropped. It is known to the sample if
 * the container states it, or if it is what the first packet lacks of the usual length. */
static void find_start(track_preview *out, const decoded_packets *decoded, double tick_s) {
    if (isnan(out->first_packet_s))
        out->first_packet_s = 0;
    double gap_s = decoded->times_s[0] - out->first_packet_s;
    int64_t gap_frames = gap_s > 0 ? llround(gap_s * out->rate_hz) : 0;

    int64_t slack_frames = llround(fmin(tick_s, TIMESTAMP_SLACK_S) * out->rate_hz);
    int64_t lacking_frames = MAX(out->packet_frames - out->first_packet_frames, 0);
    if (llabs(out->dropped_frames - gap_frames) > slack_frames)
        out->dropped_frames = gap_frames;
    if (llabs(lacking_frames - gap_frames) <= slack_frames)
        out->dropped_frames = lacking_frames;

    out->first_sample_s = out->first_packet_s + (double)out->dropped_frames / out->rate_hz;
}

/* With no failure, `decoded` may still be empty. */
static bool look(track_preview *out, decoded_packets *decoded, input_file *file,
                 const film_contents *contents, const film_stream *stream, int packets, arena *pool,
                 diag *log) {
    ffmpeg_run run;
    json_t *answer = ask(&run, file, contents, stream, packets);

    /* A file that is cut short may have nothing at the later places. */
    if (!answer && may_widen_later(contents, stream)) {
        film_contents of_no_length = *contents;
        of_no_length.length_s = NAN;
        answer = ask(&run, file, &of_no_length, stream, packets);
    }
    if (!answer)
        return FAIL_INPUT(log, "audio track %zu (%s) cannot be decoded: %s", stream->track,
                          codec_name_of(stream), run.reason);

    *out = (track_preview){.rate_hz = stream->rate_hz, .layout = ""};
    read_entries(out, decoded, json_object_get(answer, "packets_and_frames"), stream, packets,
                 pool);
    json_decref(answer);
    return pool->failed ? FAIL_MEMORY(log) : true;
}

bool film_preview_track(track_preview *out, input_file *file, const film_contents *contents,
                        const film_stream *stream, arena *pool, diag *log) {
    decoded_packets decoded = {0};
    if (!look(out, &decoded, file, contents, stream, USUAL_PACKETS, pool, log))
        return false;
    if (decoded.count == 0 && !look(out, &decoded, file, contents, stream, MOST_PACKETS, pool, log))
        return false;
    if (decoded.count == 0 || out->rate_hz == 0)
        return FAIL_INPUT(log,
                          "audio track %zu (%s) is empty, damaged or encrypted: ffmpeg decodes "
                          "no sound from its start",
                          stream->track, codec_name_of(stream));

    /* The listing has decoded the first seconds, and may have met more channels there. */
    if (may_change(contents, stream) && stream->channels > out->channels) {
        out->channels = stream->channels;
        out->layout = stream->layout;
    }

    out->first_packet_frames = decoded.lengths[0];
    out->packet_frames = constant_length_of(&decoded);
    find_start(out, &decoded, stream->tick_s);
    judge_timestamps(out, &decoded, film_is_bare(contents));
    return true;
}
