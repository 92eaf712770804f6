#include "live/audio/pipewire/mono.h"

#include "base/numeric.h"
#include "dsp/signal.h"
#include "live/audio/pipewire/positions.h"

/* PipeWire may filter the centre and the LFE, so those are no plain copies. */
static bool gets_copy(uint32_t position) {
    return position != SPA_AUDIO_CHANNEL_FC && position != SPA_AUDIO_CHANNEL_LFE &&
           position != SPA_AUDIO_CHANNEL_LFE2;
}

static bool holds_only_copies(const struct spa_audio_info_raw *format, const float *const *inputs,
                              const float *mono, size_t frames) {
    for (size_t i = 0; i < format->channels; i++)
        for (size_t frame = 0; gets_copy(format->position[i]) && frame < frames; frame++)
            if (inputs[i][frame] != mono[frame])
                return false;
    return true;
}

/* `folded` is NULL for silence. Its weight runs in a line through the period. */
static void mix(float *out, const float *given, const float *folded, float first_weight,
                float end_weight, size_t frames) {
    for (size_t frame = 0; frame < frames; frame++) {
        float weight = lerpf(first_weight, end_weight, (float)(frame + 1) / (float)frames);
        out[frame] = (1 - weight) * given[frame] + (folded ? weight * folded[frame] : 0);
    }
}

void mono_fold_apply(mono_fold *self, const struct spa_audio_info_raw *format, bool has_mono_player,
                     const float **inputs, size_t frames) {
    size_t centre = positions_find(format, SPA_AUDIO_CHANNEL_FC);
    size_t left = positions_find(format, SPA_AUDIO_CHANNEL_FL);
    if (centre == format->channels || left == format->channels || frames > MONO_MOST_FRAMES)
        return;

    /* Silence round a centre that speaks is a film's, and is left as it is. */
    const float *mono = inputs[left];
    bool has_sound = signal_exceeds(mono, frames, 0);
    bool folds = has_mono_player && has_sound && holds_only_copies(format, inputs, mono, frames);
    bool starts_folded = has_sound && !self->was_silent ? self->is_folded : folds;
    self->is_folded = folds;
    self->was_silent = !has_sound;
    if (!folds && !starts_folded)
        return;

    for (size_t i = 0; i < format->channels; i++) {
        float *mixed = self->scratch + i * MONO_MOST_FRAMES;
        mix(mixed, inputs[i], i == centre ? mono : NULL, starts_folded ? 1 : 0, folds ? 1 : 0,
            frames);
        inputs[i] = mixed;
    }
}
