/* ffmpeg writes the track to a pipe, as a WAV file of floats. Frame 0 is the first that it decodes,
 * and it fills any gap in the timestamps, so that a frame's number stays a measure of time.
 *
 * A pipe cannot seek. A read a little ahead drops what lies between, and any other starts ffmpeg
 * again: from the top if that is near, which gives the very samples of an unbroken run. Otherwise
 * ffmpeg seeks to a timestamp somewhat early, and logs the one that it has really found. That may
 * have been rounded to a millisecond, but most codecs have packets of one length, so the frame that
 * it stands for is the nearest at which a packet starts. */
#include "formats/audio/film/decoder.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/numeric.h"
#include "formats/audio/film/codecs.h"
#include "formats/audio/film/decoder_command.h"
#include "formats/audio/film/log_faults.h"
#include "formats/file/bytes.h"

/* To decode this much takes about as long as to start ffmpeg a few times. */
#define FURTHEST_SKIP_S 60

/* A decoder needs a few packets to settle, and a seek in a transport stream is inexact. */
#define SEEK_EARLY_S 2

/* After a seek that has failed, the next tries this many times as far back. */
#define SEEK_RETREAT 16

/* A landing within this of a packet's start differs from it only by rounding. */
#define LANDING_SLACK_S 0.0015

/* A track may be this much shorter than it is stated to be, and not count as cut short. */
#define LENGTH_SLACK_S 1.0

enum { DROPPED_BYTES = 1 << 16 };

typedef struct film_decoder {
    audio_decoder base;
    const film_track *track;
    fault_record faults;
    char failure[FFMPEG_REASON_BYTES];
    bool keeps_to_copy;

    /* The present run. */
    ffmpeg_run run;
    bool is_running;
    int64_t next_frame;
    int64_t seek_s;     /* the timestamp that it was asked to seek to; 0 if it starts at the top */
    double landing_s;   /* the first timestamp that it has found after that; NaN until it tells */
    bool has_read_head; /* it is done with all the streams that it looks at on opening a file */
    bool has_filters;

    int64_t end_frame; /* negative until a run has found it */
    uint8_t dropped[DROPPED_BYTES];
} film_decoder;

static double seconds_of(const film_decoder *self, int64_t frames) {
    return (double)frames / self->base.rate_hz;
}

static void take_message(void *context, const ffmpeg_message *message) {
    film_decoder *self = context;
    if (strncmp(message->words, "Stream mapping", strlen("Stream mapping")) == 0)
        self->has_read_head = true;

    if (ffmpeg_builds_filters(message)) {
        if (self->has_filters)
            faults_note(&self->faults, FAULT_CHANGE, seconds_of(self, self->next_frame));
        self->has_filters = true;
    }

    double offset_s = 0;
    bool is_landing = self->seek_s > 0 && isnan(self->landing_s);
    if (is_landing && strcmp(message->source, "Eval") == 0 &&
        number_parse(message->words, &offset_s))
        self->landing_s = (double)self->seek_s + offset_s;

    /* A seek may land inside a packet. And on opening a file ffmpeg tries every stream's decoder,
     * where a picture that starts between two key frames gives many errors. */
    bool is_from_reader = strcmp(message->source, self->track->contents.format) == 0;
    if (!is_landing && (self->has_read_head || is_from_reader))
        faults_note(&self->faults, fault_of_message(message, self->track),
                    seconds_of(self, self->next_frame));
}

static void stop(film_decoder *self) {
    ffmpeg_close(&self->run);
    self->is_running = false;
}

static bool fail(film_decoder *self, const char *reason) {
    text_format(self->failure, sizeof self->failure, "%s", reason);
    self->base.failure = self->failure;
    stop(self);
    return false;
}

/* Fewer than `count` only at the end. */
static size_t read_bytes(film_decoder *self, void *out, size_t count) {
    size_t done = 0;
    size_t got = 1;
    while (done < count && got > 0) {
        got = ffmpeg_read_some(&self->run, (uint8_t *)out + done, count - done);
        done += got;
    }
    return done;
}

/* Only a length that was counted shows that something is missing. A bare stream's is a guess from
 * its first bit rate, and a broadcast's may span a jump. */
static bool ends_early(const film_decoder *self) {
    const film_track *track = self->track;
    const film_contents *contents = &track->contents;
    bool is_counted = film_is_in_format(contents, "matroska") ||
                      film_is_in_format(contents, "mov") ||
                      codec_is_among(track->stream, "flac alac wavpack");
    if (!is_counted || track->preview.fit == TIMESTAMPS_WRONG)
        return false;

    /* Some writers count the length from the film's start, and not from the track's. */
    double end_s = fmax(track->preview.first_sample_s, 0) + seconds_of(self, self->end_frame);
    return end_s < track->stream->length_s - LENGTH_SLACK_S;
}

/* ffmpeg passes over damage in a bare DTS stream without a word. But the packets of its core have
 * one size, so the file's size tells how many there were. */
static bool has_lost_packets(const film_decoder *self) {
    const film_track *track = self->track;
    const track_preview *preview = &track->preview;
    bool is_core =
        !strstr(track->stream->profile, "HD") && !strstr(track->stream->profile, "Express");
    if (!film_is_in_format(&track->contents, "dts") || !is_core || preview->first_packet_bytes == 0)
        return false;

    int64_t packets =
        (track->file->size - preview->first_packet_offset) / preview->first_packet_bytes;
    return self->end_frame < (packets - 1) * preview->packet_frames;
}

/* When its output has ended. */
static bool finish_run(film_decoder *self) {
    if (!ffmpeg_finish(&self->run))
        return fail(self, self->run.reason);
    if (self->next_frame == 0)
        return fail(self, "ffmpeg gave no sound at all");

    stop(self);
    self->end_frame = self->next_frame;
    if (ends_early(self))
        faults_note(&self->faults, FAULT_CUT_SHORT, seconds_of(self, self->end_frame));
    if (has_lost_packets(self))
        faults_note(&self->faults, FAULT_LOSS, 0);
    return true;
}

/* Goes to the first sample. The header says what ffmpeg has really made of the channels. */
static bool read_header(film_decoder *self) {
    enum { FILE_HEADER_BYTES = 12, CHUNK_HEADER_BYTES = 8, CHANNELS_AT = 2 };
    uint8_t *bytes = self->dropped;
    size_t channels = 0;

    read_bytes(self, bytes, FILE_HEADER_BYTES);
    while (read_bytes(self, bytes, CHUNK_HEADER_BYTES) == CHUNK_HEADER_BYTES) {
        if (bytes_start_with(bytes, "data") && channels == self->base.channels)
            return true;

        bool is_format = bytes_start_with(bytes, "fmt ");
        uint64_t size = bytes_little(bytes + 4, 4);
        if (bytes_start_with(bytes, "data") || size > DROPPED_BYTES - 1)
            return fail(self, "ffmpeg gives other channels here than ffprobe found");

        read_bytes(self, bytes, round_up_to(size, 2));
        if (is_format)
            channels = bytes_little(bytes + CHANNELS_AT, 2);
    }
    return finish_run(self);
}

static bool start_run(film_decoder *self, int64_t seek_s) {
    stop(self);
    self->seek_s = seek_s;
    self->landing_s = NAN;
    self->has_read_head = false;
    self->has_filters = false;
    self->next_frame = 0;

    decoder_command_write(&self->run, self->track, seek_s, self->keeps_to_copy);
    self->run.on_message = take_message;
    self->run.context = self;
    if (!ffmpeg_start(&self->run))
        return fail(self, self->run.reason);
    self->is_running = true;
    return read_header(self);
}

static int64_t frame_of_timestamp(const film_decoder *self, double time_s) {
    const track_preview *preview = &self->track->preview;
    double samples_s = (time_s - preview->first_sample_s) * preview->time_scale;
    int64_t frame = llround(samples_s * preview->rate_hz);
    if (preview->packet_frames == 0)
        return frame;

    double packets =
        (double)(frame - preview->first_packet_frames) / (double)preview->packet_frames;
    int64_t packet_start = preview->first_packet_frames + llround(packets) * preview->packet_frames;
    bool is_rounding = seconds_of(self, llabs(packet_start - frame)) <= LANDING_SLACK_S;
    return is_rounding ? packet_start : frame;
}

/* Whether a run now stands at a known frame, no later than `frame`. */
static bool seek_to(film_decoder *self, int64_t seek_s, int64_t frame) {
    if (!start_run(self, seek_s) || !(fabs(self->landing_s) < (double)INT32_MAX))
        return false;

    self->next_frame = frame_of_timestamp(self, self->landing_s);
    return self->next_frame >= 0 && self->next_frame <= frame;
}

/* A seek may land too late, in a gap or past the end. That is no failure, since there is always an
 * earlier place to start from. */
static bool start_before(film_decoder *self, int64_t frame) {
    int64_t aim = self->base.likely_frames > 0 ? MIN(frame, self->base.likely_frames) : frame;
    const track_preview *preview = &self->track->preview;
    double stamps_s = seconds_of(self, aim) / preview->time_scale;
    int64_t aim_s = (int64_t)floor(preview->first_sample_s + stamps_s);

    for (int64_t early_s = SEEK_EARLY_S; early_s < aim_s; early_s *= SEEK_RETREAT)
        if (seek_to(self, aim_s - early_s, frame))
            return true;
    return start_run(self, 0);
}

/* Reads on from `next_frame`. Returns the frames read, which are fewer only at the end; or -1. */
static int64_t read_on(film_decoder *self, void *out, size_t frames) {
    if (!self->is_running)
        return 0;

    size_t frame_bytes = self->base.channels * sizeof(float);
    size_t got = read_bytes(self, out, frames * frame_bytes) / frame_bytes;
    self->next_frame += (int64_t)got;
    if (got < frames && !finish_run(self))
        return -1;
    return (int64_t)got;
}

static bool go_to(film_decoder *self, int64_t frame) {
    int64_t furthest_skip = (int64_t)FURTHEST_SKIP_S * self->base.rate_hz;
    bool can_seek = self->track->preview.fit != TIMESTAMPS_WRONG;
    bool is_ahead = self->is_running && frame >= self->next_frame;
    bool is_near_ahead = is_ahead && (frame - self->next_frame <= furthest_skip || !can_seek);

    if (!is_near_ahead) {
        bool is_far = can_seek && frame > furthest_skip;
        bool has_started = is_far ? start_before(self, frame) : start_run(self, 0);
        if (!has_started)
            return false;
    }

    int64_t most_frames = DROPPED_BYTES / (int64_t)(self->base.channels * sizeof(float));
    while (self->is_running && self->next_frame < frame)
        if (read_on(self, self->dropped, (size_t)MIN(frame - self->next_frame, most_frames)) < 0)
            return false;
    return true;
}

static int64_t read_frames(audio_decoder *base, int64_t first, size_t frames, float *out) {
    film_decoder *self = (film_decoder *)base;
    if (self->end_frame >= 0 && first >= self->end_frame)
        return 0;

    return go_to(self, first) ? read_on(self, out, frames) : -1;
}

static void warn_of_faults(const audio_decoder *base, unsigned *told, diag *log) {
    faults_warn(&((const film_decoder *)base)->faults, told, log);
}

static void close_decoder(audio_decoder *base) {
    stop((film_decoder *)base);
}

static int64_t likely_frames_of(const film_track *track) {
    double length_s = track->stream->length_s;
    if (isnan(length_s))
        length_s = track->contents.length_s - fmax(track->preview.first_sample_s, 0);

    if (track->preview.fit == TIMESTAMPS_WRONG)
        length_s *= fmin(track->preview.time_scale, 100);
    return length_s > 0 ? llround(length_s * track->preview.rate_hz) : 0;
}

audio_decoder *film_decoder_create(const film_track *track, arena *pool) {
    film_decoder *self = ARENA_NEW(pool, film_decoder, 1);
    if (!self)
        return NULL;

    self->track = track;
    self->end_frame = -1;
    self->base = (audio_decoder){.rate_hz = track->preview.rate_hz,
                                 .channels = track->preview.channels,
                                 .frames = -1,
                                 .likely_frames = likely_frames_of(track),
                                 .encoding = codec_name_of(track->stream),
                                 .is_a_program = true,
                                 .read = read_frames,
                                 .warn = warn_of_faults,
                                 .close = close_decoder};
    return &self->base;
}

void film_decoder_keep_to_copy(audio_decoder *base) {
    film_decoder *self = (film_decoder *)base;
    self->keeps_to_copy = film_is_broadcast(&self->track->contents);
    self->end_frame = -1;
    stop(self);
}
