/* A take starts at any time, and the recorder's latency is unknown. So the onset is found from the
 * response's peak. In a room that peak may be a reflection, so the search starts well before it:
 *
 *     distortion ... | noise window | search for the onset | peak ... decay ... | end of the take
 *
 * The second harmonic comes a tenth of the sweep's length early, and the search stays clear of it.
 */
#include "tools/personal/sweeps/whole_take.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/resample.h"
#include "hrtf/checks/cues.h"
#include "tools/personal/sweeps/take.h"

#define LONGEST_SEARCH_S 0.05
#define SEARCH_SWEEP_FRACTION 0.04
#define NOISE_WINDOW_S 0.02
#define RISE_S 0.001

/* The onset is above both this fraction of the peak, and this many times the noise. */
#define ONSET_FRACTION 0.1F
#define ONSET_OVER_NOISE 8.0F

/* So strong a peak, a sweep's length from the first, is another sweep. */
#define REPEAT_FRACTION 0.25F

/* Zeros that start later than this after the sweep are an editor's, and hide the noise floor. */
#define NATURAL_SILENCE_S 0.25

enum { FULL_BAND_RATE_HZ = 44100 };

/* The samples keep their height, which resample_responses() alone would change. */
static bool convert_rate(audio_file *audio, int rate_hz, arena *pool, diag *log) {
    if (audio->rate_hz < MIN(rate_hz, FULL_BAND_RATE_HZ))
        diag_warn(log, "it is at %d Hz, so it lacks what the sweep has above %d Hz", audio->rate_hz,
                  audio->rate_hz / 2);

    double ratio = (double)rate_hz / audio->rate_hz;
    if ((double)(audio->channels * audio->frames) * ratio > LIMIT_RESPONSE_VALUES)
        return FAIL_INPUT(log, "at the sweep's rate it has more samples than the limit of %d",
                          LIMIT_RESPONSE_VALUES);
    resampled converted = resample_responses(pool, audio->samples, audio->channels, audio->frames,
                                             audio->rate_hz, rate_hz);
    if (!converted.responses)
        return FAIL_MEMORY(log);

    /* The padding at each end was not recorded, and is left out. */
    size_t frames = (size_t)((double)audio->frames * ratio);
    for (size_t channel = 0; channel < audio->channels; channel++) {
        const float *in = converted.responses + channel * converted.taps + converted.delay_frames;
        for (size_t i = 0; i < frames; i++)
            converted.responses[channel * frames + i] = (float)(in[i] * ratio);
    }

    audio->samples = converted.responses;
    audio->frames = frames;
    audio->rate_hz = rate_hz;
    return true;
}

static double sounding_s(const audio_file *audio) {
    size_t end = 0;
    for (size_t channel = 0; channel < audio->channels; channel++)
        for (size_t i = end; i < audio->frames; i++)
            if (audio->samples[channel * audio->frames + i] != 0)
                end = i + 1;
    return (double)end / audio->rate_hz;
}

/* A recorder's offset would be a step at each end of the take, and so a click. */
static void copy_without_offset(float *out, const float *in, size_t frames) {
    double sum = 0;
    for (size_t i = 0; i < frames; i++)
        sum += in[i];

    float offset = (float)(sum / (double)MAX(frames, 1));
    for (size_t i = 0; i < frames; i++)
        out[i] = in[i] - offset;
}

bool whole_take_open(whole_take *self, deconvolver *sweep, const audio_file *audio, diag *log) {
    int rate_hz = sweep->sweep.rate_hz;
    *self = (whole_take){.channels = audio->channels, .start = sweep->sweep.frames};
    self->silence = self->start + (size_t)(sounding_s(audio) * rate_hz);
    for (size_t channel = 0; channel < audio->channels; channel++)
        self->is_clipped[channel] =
            take_is_clipped(audio->samples + channel * audio->frames, audio->frames);

    audio_file take = *audio;
    if (take.rate_hz != rate_hz && !convert_rate(&take, rate_hz, &self->pool, log))
        return false;

    self->frames = self->start + take.frames;
    self->responses = ARENA_NEW(&self->pool, float, self->channels * self->frames);
    self->recorded = ARENA_NEW(&self->pool, float, self->channels *take.frames);
    size_t spare_frames = (size_t)(WHOLE_TAKE_SPARE_S * rate_hz);
    if (self->pool.failed || !deconvolver_prepare(sweep, take.frames + spare_frames))
        return FAIL_MEMORY(log);

    for (size_t channel = 0; channel < self->channels; channel++) {
        float *recorded = self->recorded + channel * take.frames;
        copy_without_offset(recorded, take.samples + channel * take.frames, take.frames);
        deconvolver_run(sweep, recorded, take.frames, self->start, sweep->loops[0]);

        float *response = self->responses + channel * self->frames;
        memcpy(response, sweep->loops[0], self->frames * sizeof *response);
    }
    return true;
}

/* The largest magnitude among the channels, at each place. */
typedef struct envelope {
    float *values;
    size_t frames;
    size_t peak;
} envelope;

static void fill_envelope(envelope *out, const whole_take *self, size_t first_channel,
                          size_t count) {
    for (size_t channel = first_channel; channel < first_channel + count; channel++) {
        const float *response = whole_take_channel(self, channel);
        for (size_t i = 0; i < out->frames; i++)
            out->values[i] = MAX(out->values[i], fabsf(response[i]));
    }

    for (size_t i = 0; i < out->frames; i++)
        if (out->values[i] > out->values[out->peak])
            out->peak = i;
}

/* `end` if there is none. */
static size_t first_above(const envelope *loudest, size_t first, size_t end, float level) {
    for (size_t i = first; i < end; i++)
        if (loudest->values[i] > level)
            return i;
    return end;
}

/* False if nothing stands out from what comes before it. */
static bool find_onset(const envelope *loudest, const deconvolver *sweep, size_t *onset) {
    double rate_hz = sweep->sweep.rate_hz;
    size_t search_frames = (size_t)fmin(LONGEST_SEARCH_S * rate_hz,
                                        SEARCH_SWEEP_FRACTION * (double)sweep->sounding_frames);
    size_t noise_frames = (size_t)(NOISE_WINDOW_S * rate_hz);
    if (loudest->peak < search_frames + noise_frames)
        return false;

    size_t search = loudest->peak - search_frames;
    double noise_energy = cues_energy(loudest->values + search - noise_frames, noise_frames);
    float noise = (float)sqrt(noise_energy / (double)noise_frames);
    float peak = loudest->values[loudest->peak];
    if (peak <= ONSET_OVER_NOISE * noise)
        return false;

    float level = fmaxf(ONSET_FRACTION * peak, ONSET_OVER_NOISE * noise);
    size_t first = first_above(loudest, search, loudest->peak, level);

    /* The top of the rise varies less from take to take than the crossing of a level does. */
    const float *rise = loudest->values + first;
    size_t rise_frames = MIN((size_t)(RISE_S * rate_hz), loudest->frames - first);
    *onset = first + cues_onset(rise, rise, rise_frames);
    return true;
}

/* The take's own end, or where zeros or another sweep follow. */
static size_t find_end(const whole_take *self, const envelope *loudest, const deconvolver *sweep,
                       size_t onset, diag *log) {
    size_t sweep_end = onset + sweep->sounding_frames;
    float level = REPEAT_FRACTION * loudest->values[loudest->peak];
    size_t next = first_above(loudest, sweep_end, self->frames, level);

    size_t before = onset - MIN(onset, sweep->sounding_frames);
    if (next < self->frames || first_above(loudest, 0, before, level) < before)
        diag_warn(log, "it holds the sweep more than once, and only the loudest is used; give each "
                       "sweep a file of its own");

    size_t natural_end = sweep_end + (size_t)(NATURAL_SILENCE_S * sweep->sweep.rate_hz);
    size_t end = MAX(self->silence, natural_end);
    return MAX(MIN(end, next), self->start);
}

bool whole_take_find_arrival(whole_take *self, const deconvolver *sweep, size_t first_channel,
                             size_t count, arrival *out, diag *log) {
    envelope loudest = {.values = ARENA_NEW(&self->pool, float, self->frames),
                        .frames = self->frames};
    if (!loudest.values)
        return FAIL_MEMORY(log);
    fill_envelope(&loudest, self, first_channel, count);

    if (!find_onset(&loudest, sweep, &out->onset))
        return FAIL_INPUT(log, "it holds no recording of this sweep");
    out->end = find_end(self, &loudest, sweep, out->onset, log);
    return true;
}
