/* libsndfile makes the container, but integer samples are rounded here, so that clipping is counted
 * and 16 bits get dither. The dither depends only on a sample's channel and frame, so an excerpt
 * has the very samples of the whole render. */
#include "formats/output/audio_output.h"

#include <errno.h>

#include "base/numeric.h"
#include "formats/audio/riff/format.h"
#include "formats/output/audio_sink.h"

enum { FLAC_MOST_CHANNELS = 8, ROOM_FOR_HEADER_BYTES = 4096 };

static const pcm_format PCM_FORMATS[] = {
    [FORMAT_S24] = PCM_S24, [FORMAT_S16] = PCM_S16, [FORMAT_F32] = PCM_F32};

static const int SNDFILE_SUBTYPES[] = {[FORMAT_S24] = SF_FORMAT_PCM_24,
                                       [FORMAT_S16] = SF_FORMAT_PCM_16,
                                       [FORMAT_F32] = SF_FORMAT_FLOAT};

bool audio_output_check_name(const char *path, int format, diag *log) {
    static const char *const unwritten_endings[] = {".mp3", ".m4a",  ".mp4", ".aac",  ".ogg",
                                                    ".oga", ".opus", ".aif", ".aiff", ".caf",
                                                    ".w64", ".mka",  ".wv"};
    for (size_t i = 0; i < COUNT_OF(unwritten_endings); i++)
        if (text_ends_with(path, unwritten_endings[i]))
            return FAIL(log, PINNA_ERROR_ARGUMENT,
                        "Pinna writes .wav, .rf64, .flac and .mkv; for %s, pipe \"{+output}-\" "
                        "into an encoder "
                        "such as ffmpeg",
                        unwritten_endings[i]);

    if (text_ends_with(path, ".mkv"))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "only a render can be added to a film; use a .wav name");
    if (text_ends_with(path, ".flac") && format == FORMAT_F32)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "FLAC cannot hold {format f32}; use s24, or a .wav name");
    return true;
}

/* One of libsndfile's major formats. */
static int choose_container(const audio_output *self, const char *path, int64_t frames) {
    if (text_ends_with(path, ".flac"))
        return SF_FORMAT_FLAC;

    /* libsndfile fills in a WAV header afterwards, so a pipe gets ours and then bare samples. */
    if (self->file.is_in_place)
        return SF_FORMAT_RAW;

    int64_t frame_bytes = (int64_t)(self->channels * pcm_bytes(PCM_FORMATS[self->format]));
    bool may_be_large = frames < 0 || frames * frame_bytes > UINT32_MAX - ROOM_FOR_HEADER_BYTES;
    if (may_be_large || text_ends_with(path, ".rf64"))
        return SF_FORMAT_RF64;
    return SF_FORMAT_WAV;
}

static void write_pipe_header(audio_output *self, int rate_hz, int64_t frames, const char *mark) {
    uint8_t header[WAVE_LONGEST_HEADER];
    size_t header_bytes =
        wave_header(header, PCM_FORMATS[self->format], self->channels, rate_hz, frames, mark, 0);
    self->error = file_write(self->file.fd, header, header_bytes);
}

static void set_up_encoder(SNDFILE *encoder, int container, const char *path, const char *mark) {
    /* The PEAK chunk holds the time of day, and two renders should be the same file. */
    if (container == SF_FORMAT_WAV)
        sf_command(encoder, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    if (container == SF_FORMAT_RF64 && !text_ends_with(path, ".rf64"))
        sf_command(encoder, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);

    if (*mark) {
        sf_set_string(encoder, SF_STR_SOFTWARE, "Pinna");
        sf_set_string(encoder, SF_STR_COMMENT, mark);
    }

    /* FLAC's header is written with the first audio, and there may be none. */
    if (container == SF_FORMAT_FLAC)
        sf_command(encoder, SFC_UPDATE_HEADER_NOW, NULL, 0);
}

/* A DAW places the file at this timecode, beside the master that it was made from. */
static void write_time_reference(SNDFILE *encoder, int64_t timecode_frames) {
    SF_BROADCAST_INFO bext = {.originator = "Pinna",
                              .time_reference_low = (uint32_t)timecode_frames,
                              .time_reference_high = (uint32_t)(timecode_frames >> 32)};
    sf_command(encoder, SFC_SET_BROADCAST_INFO, &bext, sizeof bext);
}

bool audio_output_begin(audio_output *self, const char *path, int format, size_t channels,
                        int rate_hz, int64_t frames, diag *log) {
    self->format = (sample_format)format;
    self->channels = channels;

    int container = choose_container(self, path, frames);
    if (container == SF_FORMAT_FLAC && channels > FLAC_MOST_CHANNELS)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "FLAC holds at most %d channels; use a .wav name",
                    FLAC_MOST_CHANNELS);

    char mark[OUTPUT_MARK_BYTES];
    output_mark_write(&self->mark, mark);

    SF_INFO info = {.samplerate = rate_hz,
                    .channels = (int)channels,
                    .format = container | SNDFILE_SUBTYPES[format]};
    if (container == SF_FORMAT_RAW) {
        info.format |= SF_ENDIAN_LITTLE;
        write_pipe_header(self, rate_hz, frames, mark);
    }

    self->encoder = audio_sink_open_encoder(self, &info, log);
    if (!self->encoder)
        return false;
    set_up_encoder(self->encoder, container, path, mark);

    bool has_chunks = container == SF_FORMAT_WAV || container == SF_FORMAT_RF64;
    if (has_chunks && self->timecode_frames > 0)
        write_time_reference(self->encoder, self->timecode_frames);
    return true;
}

/* Triangular noise from -1 to 1, in steps of the quantiser. */
static double dither(const audio_output *self, size_t channel, size_t frame) {
    uint64_t counter = 2 * (self->channels * ((uint64_t)self->frame + frame) + channel);
    return random_at(counter) - random_at(counter + 1);
}

/* Digital silence stays silent. */
static void add_dither(const audio_output *self, float *values, size_t channel, size_t frames) {
    for (size_t i = 0; i < frames; i++)
        if (values[i] != 0)
            values[i] += (float)dither(self, channel, i);
}

/* Rounds one channel into the run. Each step has its own loop, so that the compiler can use
 * vectors. */
static void quantise(audio_output *self, const float *in, size_t channel, size_t frames) {
    bool is_16_bit = self->format == FORMAT_S16;
    const float full_scale = is_16_bit ? 0x1p15F : 0x1p23F;

    float values[AUDIO_OUTPUT_SAMPLES];
    int32_t clipped = 0;
    for (size_t i = 0; i < frames; i++) {
        values[i] = in[i] * full_scale;
        clipped += fabsf(values[i]) > full_scale ? 1 : 0;
    }
    self->clipped_samples += (uint64_t)clipped;

    if (is_16_bit)
        add_dither(self, values, channel, frames);

    /* libsndfile takes samples in the high bits of 32-bit words. */
    int32_t step = is_16_bit ? 1 << 16 : 1 << 8;
    int32_t words[AUDIO_OUTPUT_SAMPLES];
    for (size_t i = 0; i < frames; i++) {
        float value = MAX(MIN(values[i], full_scale - 1), -full_scale);
        words[i] = (int32_t)(value + copysignf(0.5F, value)) * step;
    }

    size_t stride = self->channels;
    for (size_t i = 0; i < frames; i++)
        self->run.words[stride * i + channel] = words[i];
}

/* This and the next return the frames that the encoder took. */
static sf_count_t write_integers(audio_output *self, const float *const *channels, size_t first,
                                 size_t frames) {
    for (size_t channel = 0; channel < self->channels; channel++)
        quantise(self, channels[channel] + first, channel, frames);
    return sf_writef_int(self->encoder, self->run.words, (sf_count_t)frames);
}

static sf_count_t write_floats(audio_output *self, const float *const *channels, size_t first,
                               size_t frames) {
    for (size_t channel = 0; channel < self->channels; channel++)
        for (size_t i = 0; i < frames; i++)
            self->run.floats[self->channels * i + channel] = channels[channel][first + i];
    return sf_writef_float(self->encoder, self->run.floats, (sf_count_t)frames);
}

void audio_output_write(audio_output *self, const float *const *channels, size_t frames) {
    size_t done = 0;
    while (done < frames && !self->error) {
        size_t run_frames = MIN(frames - done, AUDIO_OUTPUT_SAMPLES / self->channels);
        sf_count_t written = 0;
        if (self->format == FORMAT_F32)
            written = write_floats(self, channels, done, run_frames);
        else
            written = write_integers(self, channels, done, run_frames);

        if (written != (sf_count_t)run_frames && !self->error)
            self->error = EIO;
        self->frame += (int64_t)run_frames;
        done += run_frames;
    }
}

bool audio_output_explain(const audio_output *self, diag *log) {
    const char *action =
        self->file.is_temporary ? "write a temporary file (TMPDIR names the folder)" : "write it";
    return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, action, self->error);
}

bool audio_output_end(audio_output *self, diag *log) {
    int result = sf_close(self->encoder);
    self->encoder = NULL;
    if (result != 0 && !self->error)
        self->error = EIO;

    if (self->error)
        return audio_output_explain(self, log);
    return true;
}

void audio_output_close(audio_output *self) {
    /* With an error set, the sink drops what the encoder writes as it closes. */
    self->error = ECANCELED;
    if (self->encoder)
        sf_close(self->encoder);
    self->encoder = NULL;
    output_file_close(&self->file);
}

bool audio_output_save(const output_request *request, int format, const audio_clip *clip,
                       diag *log) {
    const char *path = request->path;
    if (!audio_output_check_name(path, format, log))
        return false;

    audio_output self = {.file.fd = NO_FILE, .mark.kind = clip->mark};
    if (!output_file_open(&self.file, request, log))
        return false;

    bool is_saved = false;
    if (audio_output_begin(&self, path, format, clip->channel_count, clip->rate_hz,
                           (int64_t)clip->frames, log)) {
        audio_output_write(&self, clip->channels, clip->frames);
        if (audio_output_end(&self, log))
            is_saved = output_file_commit(&self.file, log);
    }
    audio_output_close(&self);
    return is_saved;
}
