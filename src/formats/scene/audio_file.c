#include "formats/scene/audio_file.h"

#include <string.h>

#include "base/limits.h"
#include "formats/scene/scene_file.h"

/* A film's length is known only roughly until it has been decoded. */
#define LENGTH_SLACK_S 1.0

static bool check_length(const audio_input *audio, int64_t frames, double longest_s, diag *log) {
    if (frames <= 0)
        return FAIL_INPUT(log, "it is empty, or does not state its length");

    if ((double)frames > longest_s * audio->rate_hz ||
        (size_t)frames * audio->channels > LIMIT_RESPONSE_VALUES)
        return FAIL_INPUT(log, "it lasts %.1f s; the limits here are %g s and %d samples",
                          (double)frames / audio->rate_hz, longest_s, LIMIT_RESPONSE_VALUES);
    return true;
}

/* For a file that has turned out shorter than the room that was made for it. */
static void close_up_rows(audio_file *self, size_t frames) {
    for (size_t channel = 1; channel < self->channels; channel++)
        memmove(self->samples + channel * frames, self->samples + channel * self->frames,
                frames * sizeof(float));
    self->frames = frames;
}

static bool read_samples(audio_file *out, audio_input *audio, double longest_s, arena *pool,
                         diag *log) {
    int64_t likely_frames = audio_input_likely_frames(audio);
    if (!check_length(audio, likely_frames, longest_s, log))
        return false;

    bool is_length_known = audio->frames >= 0;
    size_t frames = (size_t)likely_frames;
    if (!is_length_known)
        frames += (size_t)(LENGTH_SLACK_S * audio->rate_hz);

    *out = (audio_file){.rate_hz = audio->rate_hz,
                        .channels = audio->channels,
                        .frames = frames,
                        .samples = arena_alloc(pool, audio->channels * frames, sizeof(float))};
    void *scratch = arena_alloc(pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    if (pool->failed)
        return FAIL_MEMORY(log);

    const kernels *cpu = kernels_find("auto");
    int64_t got = audio_input_read(audio, cpu, 0, frames, out->samples, frames, NULL, scratch);
    arena_release(pool, scratch);
    if (got < 0)
        return audio_input_explain(audio, got, 0, log);

    unsigned told = 0;
    audio_input_warn_of_faults(audio, &told, log);
    if (!is_length_known && (size_t)got == frames)
        return FAIL_INPUT(log, "it is much longer than it states; convert it to WAV");
    if (!is_length_known)
        close_up_rows(out, (size_t)got);

    bool is_finite = cpu->peak(out->samples, out->channels * out->frames) <= LIMIT_SAMPLE;
    if (!is_finite)
        return FAIL_INPUT(log, "it has NaN or infinite samples");
    return true;
}

bool audio_file_read(audio_file *out, const char *path, double longest_s, arena *pool, diag *log) {
    pinna_scene *opened = scene_file_open_audio(path, log);
    if (!opened)
        return false;

    diag_adopt(log, &opened->warnings);
    bool is_read = read_samples(out, &opened->audio, longest_s, pool, log);
    pinna_scene_close(opened);
    return is_read;
}
