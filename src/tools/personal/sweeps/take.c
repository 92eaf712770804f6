/* Finding the start of a take's responses, and judging whether it is fit for use.
 *
 * Deconvolving gives each ear's response as a loop of the transform's size. The recorder's latency
 * is unknown, so the onset is found from the peak:
 *
 *     distortion ...... | noise window |   | search for the onset | peak ... room
 *                      -50 ms       -10 ms                        0
 *
 * A place in a loop is counted with one whole size added, so that it can step back past 0. */
#include "tools/personal/sweeps/take.h"

#include "base/numeric.h"
#include "dsp/clipping.h"

#define ONSET_FRACTION 0.2F /* of the peak */
#define ONSET_SEARCH_S 0.01

/* The signal is measured just after the onset. The noise is measured before it, where the room has
 * not yet answered. */
#define SIGNAL_WINDOW_S 0.003
#define NOISE_WINDOW_S 0.04

/* Signal-to-noise ratios below which a take is faulty. */
#define NOISY_DB 30.0
#define NO_SWEEP_DB 8.0
#define SILENT_CHANNEL_DB 4.0

static const float *channel_of(const audio_file *take, size_t channel) {
    return take->samples + channel * take->frames;
}

static void deconvolve(deconvolver *self, const audio_file *take) {
    for (size_t ear = 0; ear < 2; ear++) {
        size_t channel = take->channels == 2 ? ear : 0;
        deconvolver_run(self, channel_of(take, channel), take->frames, 0, self->loops[ear]);
    }
}

/* The magnitude of the louder ear at a place in the loops, whose size is a power of two. */
static float magnitude_at(const deconvolver *self, size_t place) {
    size_t frame = place & (self->plan.size - 1);
    return fmaxf(fabsf(self->loops[0][frame]), fabsf(self->loops[1][frame]));
}

static size_t find_onset(const deconvolver *self) {
    size_t size = self->plan.size;
    size_t peak_frame = 0;
    float peak = 0;
    for (size_t frame = 0; frame < size; frame++) {
        float magnitude = magnitude_at(self, frame);
        if (magnitude > peak) {
            peak = magnitude;
            peak_frame = frame;
        }
    }

    size_t onset = size + peak_frame - (size_t)(ONSET_SEARCH_S * self->sweep.rate_hz);
    while (magnitude_at(self, onset) < ONSET_FRACTION * peak)
        onset++;
    return onset;
}

static void cut_responses(const deconvolver *self, size_t onset, float *out) {
    size_t size = self->plan.size;
    size_t frames = take_frames(self->sweep.rate_hz);
    size_t first = onset - (size_t)(TAKE_BEFORE_S * self->sweep.rate_hz);

    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t i = 0; i < frames; i++) {
            size_t place = first + i;
            float value = self->loops[ear][place % size];

            /* With the transform of dsp/fft.h, what wraps round the loop changes its sign. */
            bool has_wrapped = place / size != onset / size;
            out[ear * frames + i] = has_wrapped ? -value : value;
        }
    }
}

static double level_db(const float *loop, size_t size, size_t first, size_t frames) {
    double energy = 0;
    for (size_t place = first; place < first + frames; place++)
        energy += (double)loop[place % size] * loop[place % size];
    return db_of_power(energy / (double)frames);
}

static double signal_to_noise_db(const deconvolver *self, size_t ear, size_t onset) {
    size_t size = self->plan.size;
    size_t signal_frames = (size_t)(SIGNAL_WINDOW_S * self->sweep.rate_hz);
    size_t noise_frames = (size_t)(NOISE_WINDOW_S * self->sweep.rate_hz);

    /* The noise window ends a quarter of its length before the onset. */
    size_t noise_first = onset + size - 5 * noise_frames / 4;
    return level_db(self->loops[ear], size, onset, signal_frames) -
           level_db(self->loops[ear], size, noise_first, noise_frames);
}

bool take_is_clipped(const float *samples, size_t frames) {
    float peak = kernels_find("auto")->peak(samples, frames);
    return clipping_count_tops(samples, frames, peak) >= CLIPPED_TOPS;
}

static bool check_channel(const audio_file *take, size_t channel, double ratio_db, diag *log) {
    static const char *const sides[] = {"left ", "right "};
    const char *side = take->channels == 2 ? sides[channel] : "";
    if (ratio_db < SILENT_CHANNEL_DB)
        return FAIL_INPUT(log, "its %schannel is silent, or holds only noise", side);

    if (take_is_clipped(channel_of(take, channel), take->frames))
        diag_warn(log, "its %schannel is clipped; record it again with less gain", side);
    else if (ratio_db < NOISY_DB)
        diag_warn(log,
                  "its %schannel is noisy, at only %.0f dB over the noise; use a louder or "
                  "longer sweep",
                  side, ratio_db);
    return true;
}

static bool check_quality(const deconvolver *self, const audio_file *take, size_t onset,
                          diag *log) {
    double ratios_db[2] = {signal_to_noise_db(self, 0, onset), signal_to_noise_db(self, 1, onset)};
    if (fmax(ratios_db[0], ratios_db[1]) < NO_SWEEP_DB)
        return FAIL_INPUT(log, "it holds no recording of this sweep");

    if (!check_channel(take, 0, ratios_db[0], log))
        return false;
    if (take->channels == 2 && !check_channel(take, 1, ratios_db[1], log))
        return false;

    /* An onset beyond the take has wrapped: the recorder started after the sweep did. */
    size_t sweep_start = onset % self->plan.size;
    if (sweep_start < take->frames && deconvolver_lacks_treble(self, take->frames - sweep_start))
        diag_warn(log, "it ends before the sweep does, so its treble is missing");
    return true;
}

bool take_check_channels(const audio_file *take, bool may_be_mono, diag *log) {
    if (take->channels == 2 || (may_be_mono && take->channels == 1))
        return true;
    return FAIL_INPUT(log, "it has %zu channel%s, and needs the left ear and the right",
                      take->channels, take->channels > 1 ? "s" : "");
}

static bool check_format(const deconvolver *self, const audio_file *take, bool may_be_mono,
                         diag *log) {
    if (take->rate_hz != self->sweep.rate_hz)
        return FAIL_INPUT(log, "it is at %d Hz and the sweep at %d; record at the sweep's rate",
                          take->rate_hz, self->sweep.rate_hz);
    return take_check_channels(take, may_be_mono, log);
}

static bool find_responses(deconvolver *self, const audio_file *take, bool may_be_mono, float *out,
                           diag *log) {
    if (!check_format(self, take, may_be_mono, log))
        return false;
    if (!deconvolver_prepare(self, take->frames))
        return FAIL_MEMORY(log);

    deconvolve(self, take);
    size_t onset = find_onset(self);
    cut_responses(self, onset, out);
    return check_quality(self, take, onset, log);
}

bool take_read(deconvolver *self, const char *path, bool may_be_mono, float *out, diag *log) {
    log->file = path;
    arena scratch = {0};
    audio_file take;
    bool is_read = audio_file_read(&take, path, TAKE_LONGEST_S, &scratch, log) &&
                   find_responses(self, &take, may_be_mono, out, log);
    arena_free(&scratch);
    return is_read;
}
