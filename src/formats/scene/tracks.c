#include "formats/scene/tracks.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"

/* Such a source needs no row of its own. */
static bool is_one_track(const source *input) {
    const feed *first = &input->feeds[0];
    return input->feed_count == 1 && first->gain == 1 && !feed_is_shifted(first);
}

size_t tracks_assign_rows(const scene *model, size_t *rows_of_sources) {
    size_t row_count = model->track_count;
    for (size_t i = 0; i < model->source_count; i++) {
        const source *input = &model->sources[i];
        if (is_one_track(input)) {
            rows_of_sources[i] = input->feeds[0].track;
        } else {
            rows_of_sources[i] = row_count;
            row_count++;
        }
    }
    return row_count;
}

void tracks_mix(const scene *model, const kernels *cpu, float *rows, size_t stride, size_t frames) {
    const float *tracks[LIMIT_TRACKS];
    float gains[LIMIT_TRACKS];
    float *out = rows + model->track_count * stride;

    for (size_t index = 0; index < model->source_count; index++) {
        const source *mixed = &model->sources[index];
        if (is_one_track(mixed))
            continue;

        /* A shifted feed is added later. It stays in the mix with no gain, which lets a NaN in its
         * track through to be counted like any other. */
        for (size_t i = 0; i < mixed->feed_count; i++) {
            const feed *part = &mixed->feeds[i];
            tracks[i] = rows + part->track * stride;
            gains[i] = feed_is_shifted(part) ? 0 : part->gain;
        }
        cpu->mix(out, tracks, gains, mixed->feed_count, frames);
        out += stride;
    }
}

int64_t tracks_read(pinna_scene *input, const kernels *cpu, int64_t first, size_t wanted,
                    size_t frames, float *rows, size_t stride, bool *blanks, void *scratch) {
    int64_t got =
        audio_input_read(&input->audio, cpu, first, wanted, rows, stride, blanks, scratch);

    size_t filled = (size_t)MAX(got, 0);
    if (filled < frames) {
        for (size_t track = 0; track < input->model.track_count; track++)
            memset(rows + track * stride + filled, 0, (frames - filled) * sizeof(float));
    }

    tracks_mix(&input->model, cpu, rows, stride, frames);
    return got;
}

int64_t tracks_likely_end(const audio_input *audio, int64_t end) {
    int64_t likely_frames = audio_input_likely_frames(audio);
    bool is_estimate = audio->frames < 0 && likely_frames >= 0;
    return is_estimate ? MIN(end, likely_frames) : end;
}

bool tracks_judge_early_end(const audio_input *audio, int64_t end, diag *log) {
    double end_s = (double)end / audio->rate_hz;
    double stated_s = (double)audio->frames / audio->rate_hz;

    /* A decoder skips what it cannot read, so all after the damage would be out of time. */
    if (audio->decoder && audio->frames - end > audio_decoder_slack_frames(audio->rate_hz))
        return FAIL_INPUT(
            log, "the audio is damaged or cut short: only %.3f s of its %.3f s can be decoded",
            end_s, stated_s);
    if (audio->frames >= 0)
        diag_warn_of_damage(log, "it is cut short: the audio ends at %.3f s of %.3f s", end_s,
                            stated_s);
    return true;
}
