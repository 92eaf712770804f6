/* PipeWire sends a mono player to every speaker at once, and has no switch against that. In 7.1 a
 * voice would come from all round, and 9 dB too loud. So while those copies are all that the
 * device gets, one of them is played from the centre. */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_MONO_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_MONO_H

#include <spa/param/audio/raw.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct mono_fold {
    bool is_folded;  /* at the end of the last period */
    bool was_silent; /* throughout that period */
    float *scratch;  /* [channel][MONO_MOST_FRAMES] */
} mono_fold;

/* PipeWire's usual limit. A longer period is left as it is. */
enum { MONO_MOST_FRAMES = 8192 };

/* Points `inputs` at what is to be rendered. Real-time safe. */
void mono_fold_apply(mono_fold *self, const struct spa_audio_info_raw *format, bool has_mono_player,
                     const float **inputs, size_t frames);

#endif
