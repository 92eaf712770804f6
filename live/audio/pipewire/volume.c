/* The desktop's volume and mute.
 *
 * Left alone, PipeWire would apply them to the input in one step, which clicks, and the room would
 * ring on after a mute. So the loudest channel's volume becomes the gain of the ears, which the
 * mixer glides to. PipeWire applies "soft" volumes in place of those that it shows, if it is given
 * any. It is given only each channel's share of the loudest, so that a mixer's balance still trims
 * the speakers. */
#include "live/audio/pipewire/sink.h"

#include <spa/param/props.h>
#include <spa/pod/iter.h>

#include "base/numeric.h"
#include "platform/clock.h"

#define HIGHEST_VOLUME 10.0F /* as in PipeWire */
#define LONGEST_GAP_WAIT_S 0.05
#define NAP_S 0.0003

static float loudest_volume(const sink *self) {
    float loudest = 0;
    for (size_t i = 0; i < self->format.channels; i++)
        loudest = fmaxf(loudest, self->volume.channels[i]);
    return loudest;
}

void volume_reset(sink *self) {
    self->volume = (sink_volume){0};
    for (size_t i = 0; i < self->format.channels; i++)
        self->volume.channels[i] = 1;
    atomic_store(&self->base.gain, 1);
}

/* The session manager restores the volumes of the layout that was last used, which may have had
 * other channels. Their loudest then stands for all. */
static bool read_channels(sink *self, const struct spa_pod *array) {
    float given[SPA_AUDIO_MAX_CHANNELS];
    size_t count = spa_pod_copy_array(array, SPA_TYPE_Float, given, SPA_AUDIO_MAX_CHANNELS);
    if (count == 0)
        return false;

    float loudest = 0;
    for (size_t i = 0; i < count; i++) {
        given[i] = fminf(fmaxf(given[i], 0), HIGHEST_VOLUME); /* fmaxf() makes NaN into 0 */
        loudest = fmaxf(loudest, given[i]);
    }

    for (size_t i = 0; i < self->format.channels; i++)
        self->volume.channels[i] = count == self->format.channels ? given[i] : loudest;
    return true;
}

/* From PipeWire 0.3.70, this answer takes the place of the change that it answers. So it
 * repeats the values that are shown. */
static void set_soft_volumes(sink *self, float loudest) {
    uint32_t count = self->format.channels;
    float shares[SPA_AUDIO_MAX_CHANNELS];
    for (size_t i = 0; i < count; i++)
        shares[i] = loudest > 0 ? self->volume.channels[i] / loudest : 1;

    float shown_mute = self->volume.is_muted ? 1 : 0;
    float soft_mute = 0;
    self->volume.is_answering = true;
    self->server.pw.stream_set_control(self->input, SPA_PROP_mute, 1, &shown_mute,
                                       SPA_PROP_channelVolumes, count, self->volume.channels,
                                       SPA_PROP_softMute, 1, &soft_mute, SPA_PROP_softVolumes,
                                       count, shares, 0);
    self->volume.is_answering = false;
}

void volume_take(sink *self, const struct spa_pod *properties) {
    if (self->volume.is_answering || !spa_pod_is_object_type(properties, SPA_TYPE_OBJECT_Props))
        return;

    const struct spa_pod_prop *mute = spa_pod_find_prop(properties, NULL, SPA_PROP_mute);
    const struct spa_pod_prop *channels =
        spa_pod_find_prop(properties, NULL, SPA_PROP_channelVolumes);
    bool has_mute = mute && spa_pod_get_bool(&mute->value, &self->volume.is_muted) == 0;
    bool has_channels = channels && read_channels(self, &channels->value);
    if (!has_mute && !has_channels)
        return;

    float loudest = loudest_volume(self);
    set_soft_volumes(self, loudest);
    atomic_store(&self->base.gain, self->volume.is_muted ? 0 : loudest);
}

/* An older PipeWire applies a new volume first and tells the stream afterwards, and a cycle that
 * fell between the two would have the step. So events are taken just after a cycle. */
void volume_await_gap(const sink *self) {
    if (!pipewire_library_is_before(&self->server.pw, 0, 3, 70))
        return;

    unsigned long long periods = atomic_load(&self->base.periods);
    double until_s = clock_now_s() + LONGEST_GAP_WAIT_S;
    while (atomic_load(&self->is_running) && atomic_load(&self->base.periods) == periods &&
           clock_now_s() < until_s)
        clock_sleep_s(NAP_S);
}
