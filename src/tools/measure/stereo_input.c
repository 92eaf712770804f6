#include "tools/measure/stereo_input.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/resampler.h"
#include "formats/audio/riff/side_chunks.h"
#include "formats/file/temporary.h"
#include "formats/output/output_file.h"

#define QUIETEST_SOUND 1e-7F /* under one step of 24 bits */

enum { CHUNK_FRAMES = 4096, CHUNK_SAMPLES = 2 * CHUNK_FRAMES };

static bool allocate(stereo_input *self, diag *log) {
    self->chunk = ARENA_NEW(&self->pool, float, CHUNK_SAMPLES);
    self->scratch = arena_alloc(&self->pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    if (self->pool.failed)
        return FAIL_MEMORY(log);
    return true;
}

bool stereo_create(stereo_input *self, const char *name, int rate_hz, diag *log) {
    *self = (stereo_input){.rate_hz = rate_hz, .stored_rate_hz = rate_hz};
    self->name = arena_copy_text(&self->pool, name);
    self->temporary_file.fd = temporary_file_open(log);
    self->temporary_audio = (audio_input){.file = &self->temporary_file,
                                          .rate_hz = rate_hz,
                                          .channels = 2,
                                          .frames = -1,
                                          .format = PCM_F32};
    if (self->temporary_file.fd < 0)
        return false;
    return allocate(self, log);
}

bool stereo_append(stereo_input *self, const float *left, const float *right, size_t frames,
                   diag *log) {
    for (size_t at = 0; at < frames; at += CHUNK_FRAMES) {
        size_t count = MIN(frames - at, CHUNK_FRAMES);
        interleave(self->chunk, left + at, right + at, count);
        int error = file_write(self->temporary_file.fd, self->chunk, 2 * count * sizeof(float));
        if (error != 0)
            return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT,
                               "write a temporary file (TMPDIR names the folder)", error);
        self->frames += (int64_t)count;
    }
    return true;
}

/* Returns whether there was any damage. */
static bool silence_damage(float *chunk) {
    bool is_damaged = false;
    for (size_t i = 0; i < CHUNK_SAMPLES; i++) {
        bool is_valid = fabsf(chunk[i]) <= LIMIT_SAMPLE; /* false for NaN too */
        if (!is_valid) {
            chunk[i] = 0;
            is_damaged = true;
        }
    }
    return is_damaged;
}

/* Reads into `chunk`, as two rows of CHUNK_FRAMES. Returns the frames read, or -1 on failure. */
static int64_t read_chunk(stereo_input *self, int64_t first, size_t frames, diag *log) {
    audio_input *audio = self->opened ? &self->opened->audio : &self->temporary_audio;
    int64_t got = audio_input_read(audio, kernels_find("auto"), first, frames, self->chunk,
                                   CHUNK_FRAMES, NULL, self->scratch);

    const char *outer_file = log->file;
    log->file = self->name;
    if (got < 0)
        audio_input_explain(audio, got, first, log);
    else if (got > 0 && silence_damage(self->chunk))
        diag_warn(log, "it has NaN or infinite samples, which count as silence");
    log->file = outer_file;
    return MAX(got, -1);
}

bool stereo_read(stereo_input *self, int64_t first, size_t frames, float *const ears[2],
                 diag *log) {
    for (size_t ear = 0; ear < 2; ear++)
        memset(ears[ear], 0, frames * sizeof(float));

    int64_t end = MIN(first + (int64_t)frames, self->frames);
    for (int64_t at = MAX(first, 0); at < end; at += CHUNK_FRAMES) {
        int64_t got = read_chunk(self, at, (size_t)MIN(end - at, CHUNK_FRAMES), log);
        if (got < 0)
            return false;
        for (size_t ear = 0; ear < 2; ear++)
            memcpy(ears[ear] + (at - first), self->chunk + ear * CHUNK_FRAMES,
                   (size_t)got * sizeof(float));
    }
    return true;
}

static bool rows_are_equal(const float *chunk, size_t frames) {
    for (size_t i = 0; i < frames; i++)
        if (chunk[i] != chunk[CHUNK_FRAMES + i])
            return false;
    return true;
}

/* Counts the frames, which a header may overstate, and looks for sound. */
static bool survey(stereo_input *self, diag *log) {
    const kernels *cpu = kernels_find("auto");
    bool has_sound[2] = {false, false};
    bool is_mono = true;
    int64_t got = CHUNK_FRAMES;
    while (got == CHUNK_FRAMES) {
        got = read_chunk(self, self->frames, CHUNK_FRAMES, log);
        if (got < 0)
            return false;
        self->frames += got;

        for (size_t ear = 0; ear < 2; ear++)
            if (cpu->peak(self->chunk + ear * CHUNK_FRAMES, (size_t)got) > QUIETEST_SOUND)
                has_sound[ear] = true;
        if (is_mono)
            is_mono = rows_are_equal(self->chunk, (size_t)got);
    }

    unsigned told = 0;
    audio_input_warn_of_faults(&self->opened->audio, &told, log);
    if (!has_sound[0] && !has_sound[1])
        return FAIL_INPUT(log, "it is silent, so there is nothing to measure");
    if (!has_sound[0] || !has_sound[1])
        diag_warn(log, "its %s channel is silent", has_sound[0] ? "right" : "left");
    else if (is_mono)
        diag_warn(log, "its two channels are the same, so it is mono");
    return true;
}

typedef struct conversion {
    soxr_t resampler;
    float *ears[2];
    size_t capacity_frames;
    size_t made_frames; /* by the latest call */
} conversion;

/* An `in` of NULL asks for what the resampler's filter still holds. */
static bool convert_chunk(conversion *self, const float *const *in, size_t frames, stereo_input *to,
                          diag *log) {
    soxr_error_t error = soxr_process(self->resampler, in, frames, NULL, self->ears,
                                      self->capacity_frames, &self->made_frames);
    if (error)
        return FAIL_INPUT(log, "it cannot be resampled: %s", error);
    return stereo_append(to, self->ears[0], self->ears[1], self->made_frames, log);
}

static bool convert_all(conversion *self, stereo_input *from, stereo_input *to, diag *log) {
    const float *const in[2] = {from->chunk, from->chunk + CHUNK_FRAMES};
    for (int64_t at = 0; at < from->frames; at += CHUNK_FRAMES) {
        int64_t got = read_chunk(from, at, CHUNK_FRAMES, log);
        if (got < 0)
            return false;
        if (!convert_chunk(self, in, (size_t)got, to, log))
            return false;
    }

    do {
        if (!convert_chunk(self, NULL, 0, to, log))
            return false;
    } while (self->made_frames > 0);
    return true;
}

/* Close `to` even if this fails. */
static bool resample(stereo_input *from, int rate_hz, stereo_input *to, diag *log) {
    if (!stereo_create(to, from->name, rate_hz, log))
        return false;
    to->stored_rate_hz = from->rate_hz;

    conversion job = {.capacity_frames = CHUNK_FRAMES * (size_t)(rate_hz / from->rate_hz + 2)};
    for (size_t ear = 0; ear < 2; ear++)
        job.ears[ear] = ARENA_NEW(&from->pool, float, job.capacity_frames);
    if (from->pool.failed)
        return FAIL_MEMORY(log);

    /* Both rates are within the limits, so only memory can be lacking. */
    job.resampler = resampler_create(from->rate_hz, rate_hz, 2);
    if (!job.resampler)
        return FAIL_MEMORY(log);

    bool is_converted = convert_all(&job, from, to, log);
    soxr_delete(job.resampler);
    return is_converted;
}

/* Close `to` even if this fails. */
static bool copy(stereo_input *from, stereo_input *to, diag *log) {
    if (!stereo_create(to, from->name, from->rate_hz, log))
        return false;

    for (int64_t at = 0; at < from->frames; at += CHUNK_FRAMES) {
        int64_t got = read_chunk(from, at, CHUNK_FRAMES, log);
        if (got < 0 ||
            !stereo_append(to, from->chunk, from->chunk + CHUNK_FRAMES, (size_t)got, log))
            return false;
    }
    return true;
}

/* Leaves the file's name in `log`. */
static bool open_as_stored(stereo_input *self, const char *path, diag *log) {
    *self = (stereo_input){.opened = scene_file_open_audio(path, log)};
    if (!self->opened)
        return false;
    self->name = self->opened->name;
    self->rate_hz = self->opened->audio.rate_hz;
    self->stored_rate_hz = self->rate_hz;
    log->file = self->name;
    diag_adopt(log, &self->opened->warnings);

    const audio_input *audio = &self->opened->audio;
    if (audio->chunks)
        self->timecode.start_s = side_chunks_timecode_s(audio->file, audio->chunks, self->rate_hz);

    size_t channels = audio->channels;
    if (channels == 1)
        return FAIL_INPUT(log, "it is mono; this needs a render for two ears");
    if (channels != 2)
        return FAIL_INPUT(log, "it has %zu channels; this needs a render for two ears", channels);

    if (!input_file_make_seekable(&self->opened->file, log))
        return false;
    if (!allocate(self, log))
        return false;
    return survey(self, log);
}

bool stereo_open(stereo_input *self, const char *path, int rate_hz, diag *log) {
    const char *outer_file = log->file;
    bool is_open = open_as_stored(self, path, log);
    bool needs_resampling = rate_hz != 0 && rate_hz != self->rate_hz;

    /* A measurement goes back and forth, and each step back would start ffmpeg again. */
    if (is_open && (needs_resampling || self->opened->audio.film)) {
        stereo_input stored = *self;
        is_open =
            needs_resampling ? resample(&stored, rate_hz, self, log) : copy(&stored, self, log);
        self->timecode = stored.timecode;
        stereo_close(&stored);
    }
    log->file = outer_file;
    return is_open;
}

void stereo_close(stereo_input *self) {
    if (self->temporary_audio.file)
        input_file_close(&self->temporary_file);
    pinna_scene_close(self->opened);
    arena_free(&self->pool);
    *self = (stereo_input){0};
}
