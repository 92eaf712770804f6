/* The K-weighted power is summed over *hops* of 100 ms. Each hop ends a momentary window of 4 hops
 * and a short-term one of 30.
 *
 * A render's two channels are metered by libebur128. A check has eight, and libebur128 filters them
 * one at a time, which would cost more than all that a check saves by writing no file. */
#include "tools/check/meter/meter.h"

#include "dsp/true_peak.h"
#include "tools/check/meter/energy_pair.h"
#include "tools/check/meter/gating.h"
#include "tools/check/surround/speakers.h"

enum {
    MOST_PAIRS = SURROUND_CHANNELS / 2,
    HOPS_PER_S = 10,
    MOMENTARY_HOPS = 4,
    SHORT_TERM_HOPS = 30
};

static const double CHANNEL_WEIGHTS[SURROUND_CHANNELS] = {
    [SURROUND_L] = 1,   [SURROUND_R] = 1,     [SURROUND_C] = 1,
    [SURROUND_LFE] = 0, [SURROUND_LS] = 1.41, [SURROUND_RS] = 1.41};

struct loudness_meter {
    int rate_hz;
    size_t pair_count;
    int64_t frames; /* so far */
    meter_reading reading;

    energy_pair weighted[MOST_PAIRS];
    int64_t hop_frames;
    size_t hop_count;
    double hop_powers[SHORT_TERM_HOPS]; /* circular */
    double most_momentary;
    double most_short_term;
    history over_time;

    true_peak peak_meters[MOST_PAIRS];
    float peak;
    float ceiling;
    int64_t last_over_frame;

    gating momentary_windows;
    gating short_term_windows;
};

/* BS.1770 gives both stages of its filter at 48 kHz only. These are the analogue filters that its
 * coefficients are the bilinear transforms of, so that they serve at any rate. */
static biquad head_shelf(int rate_hz) {
    const double quality = 0.7071752369554196;
    const double high_gain = 1.584864701130855;
    const double middle_gain = 1.258720930232562;
    double warped = tan(PI * 1681.974450955533 / rate_hz);
    double squared = warped * warped;
    double scale = 1 / (1 + warped / quality + squared);

    return (biquad){.b0 = (high_gain + middle_gain * warped / quality + squared) * scale,
                    .b1 = 2 * (squared - high_gain) * scale,
                    .b2 = (high_gain - middle_gain * warped / quality + squared) * scale,
                    .a1 = 2 * (squared - 1) * scale,
                    .a2 = (1 - warped / quality + squared) * scale};
}

static biquad bass_cut(int rate_hz) {
    const double quality = 0.5003270373238773;
    double warped = tan(PI * 38.13547087602444 / rate_hz);
    double squared = warped * warped;
    double scale = 1 / (1 + warped / quality + squared);

    return (biquad){.b0 = 1,
                    .b1 = -2,
                    .b2 = 1,
                    .a1 = 2 * (squared - 1) * scale,
                    .a2 = (1 - warped / quality + squared) * scale};
}

loudness_meter *meter_create(arena *pool, const kernels *cpu, int rate_hz, size_t channels,
                             double ceiling_dbtp) {
    loudness_meter *self = ARENA_NEW(pool, loudness_meter, 1);
    if (!self)
        return NULL;

    self->rate_hz = rate_hz;
    self->pair_count = channels / 2;
    self->hop_frames = (rate_hz + HOPS_PER_S / 2) / HOPS_PER_S;
    self->ceiling = (float)gain_of_db(ceiling_dbtp);
    for (size_t i = 0; i < channels; i++)
        energy_pair_set_filter(&self->weighted[i / 2], i % 2, head_shelf(rate_hz),
                               bass_cut(rate_hz));
    for (size_t pair = 0; pair < self->pair_count; pair++)
        true_peak_init(&self->peak_meters[pair], cpu);

    if (!history_init(&self->over_time, pool, METER_HISTORY_ROWS, self->hop_frames))
        return NULL;
    return self;
}

/* Of the latest hops. It is 0 until there are that many. */
static double window_power(const loudness_meter *self, size_t hops) {
    if (self->hop_count < hops)
        return 0;

    double sum = 0;
    for (size_t i = self->hop_count - hops; i < self->hop_count; i++)
        sum += self->hop_powers[i % SHORT_TERM_HOPS];
    return sum / (double)hops;
}

static void end_hop(loudness_meter *self) {
    double energy = 0;
    for (size_t i = 0; i < 2 * self->pair_count; i++) {
        double *sum = &self->weighted[i / 2].sums[i % 2];
        energy += CHANNEL_WEIGHTS[i] * *sum;
        *sum = 0;
    }
    self->hop_powers[self->hop_count % SHORT_TERM_HOPS] = energy / (double)self->hop_frames;
    self->hop_count++;

    double momentary = window_power(self, MOMENTARY_HOPS);
    double short_term = window_power(self, SHORT_TERM_HOPS);
    gating_add(&self->momentary_windows, momentary);
    gating_add(&self->short_term_windows, short_term);

    self->most_short_term = fmax(self->most_short_term, short_term);
    if (momentary > self->most_momentary) {
        self->most_momentary = momentary;
        self->reading.loudest_frame = self->frames - MOMENTARY_HOPS * self->hop_frames;
    }

    const float powers[METER_HISTORY_ROWS] = {
        [METER_MOMENTARY] = (float)momentary, [METER_SHORT_TERM] = (float)short_term};
    history_note(&self->over_time, self->frames - 1, powers);
}

/* Of the first peak in a meter's latest run that reaches `level`. */
static int64_t frame_of_peak(const loudness_meter *self, const true_peak *meter, float level) {
    int64_t index = 0;
    while (meter->peaks[index] < level)
        index++;
    return MAX(self->frames + index - TRUE_PEAK_DELAY_FRAMES, 0);
}

static void note_over(loudness_meter *self, int64_t frame) {
    meter_reading *reading = &self->reading;
    if (reading->over_count == 0 || frame < reading->first_over_frame)
        reading->first_over_frame = frame;
    if (reading->over_count == 0 || frame - self->last_over_frame > self->rate_hz)
        reading->over_count++;
    self->last_over_frame = frame;
}

static void measure_peaks(loudness_meter *self, size_t pair, const float *left, const float *right,
                          size_t frames) {
    true_peak *meter = &self->peak_meters[pair];
    float peak = true_peak_run(meter, left, right, frames, fminf(self->peak, self->ceiling));
    if (peak > self->ceiling)
        note_over(self, frame_of_peak(self, meter, self->ceiling));

    if (peak > self->peak) {
        self->peak = peak;
        self->reading.peak_frame = frame_of_peak(self, meter, peak);
    }
}

bool meter_add(loudness_meter *self, const float *const *channels, size_t frames) {
    float earlier_peak = self->peak;

    for (size_t done = 0; done < frames;) {
        size_t hop_rest = (size_t)(self->hop_frames - self->frames % self->hop_frames);
        size_t run = MIN(MIN(frames - done, hop_rest), TRUE_PEAK_RUN);
        for (size_t pair = 0; pair < self->pair_count; pair++) {
            const float *left = channels[2 * pair] + done;
            const float *right = channels[2 * pair + 1] + done;
            energy_pair_add(&self->weighted[pair], left, right, run);
            measure_peaks(self, pair, left, right, run);
        }

        done += run;
        self->frames += (int64_t)run;
        if (run == hop_rest)
            end_hop(self);
    }
    return self->peak > earlier_peak;
}

meter_reading meter_finish(loudness_meter *self) {
    /* Silence pushes the last samples through the interpolator. */
    static const float silence[TRUE_PEAK_TAPS];
    for (size_t pair = 0; pair < self->pair_count; pair++)
        measure_peaks(self, pair, silence, silence, TRUE_PEAK_TAPS);

    meter_reading reading = self->reading;
    reading.integrated_lufs = gating_integrated_lufs(&self->momentary_windows);
    reading.range_lu = gating_range_lu(&self->short_term_windows);
    reading.true_peak_dbtp = 20 * log10((double)self->peak);
    reading.most_momentary_lufs = lufs_of_power(self->most_momentary);
    reading.most_short_term_lufs = lufs_of_power(self->most_short_term);
    reading.over_time = &self->over_time;
    return reading;
}
