#include "tools/personal/sweeps/cutter.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/band_mean.h"
#include "hrtf/checks/cues.h"
#include "tools/personal/sweeps/verdict.h"

/* A response starts this long before its onset, and fades in over the first part of that. */
#define LEAD_S 0.0025
#define FADE_IN_S 0.001

/* A recorder whose clock runs fast hears the end of the sweep late, so the bass comes out before
 * the onset. Levels, decay and the ears' differences stay as they are, if the lead holds that bass.
 */
#define LARGEST_CLOCK_DRIFT 200e-6

/* A take should go on for this much of the decay time, in which the treble falls 30 dB or more. */
#define NEEDED_DECAY_FRACTION 0.5

/* The bands whose tops are at 62 Hz and at 4 kHz. */
enum { BAND_OF_BASS = BAND_31_HZ, LAST_NEEDED_BAND = BAND_2_KHZ };

/* A response fades out over its last tenth. */
enum { FADE_OUT_DIVISOR = 10 };

/* A rising sweep has spent as much of its energy by the time that it passes a frequency as its
 * spectrum has below that frequency. This holds whatever its law and its silences. */
static size_t find_passing_frame(const deconvolver *sweep, const band_means *powers, double hz) {
    double top_hz = sweep->sweep.rate_hz / 2.0;
    if (hz >= top_hz)
        return sweep->sounding_frames;

    double fraction = band_mean(powers, 0, hz) * hz / (band_mean(powers, 0, top_hz) * top_hz);
    const float *samples = sweep->sweep.samples;
    double unspent = fraction * cues_energy(samples, sweep->sweep.frames);

    size_t frame = 0;
    while (frame < sweep->sounding_frames && unspent > 0) {
        unspent -= (double)samples[frame] * samples[frame];
        frame++;
    }
    return frame;
}

/* False when memory runs out. */
static bool time_bands(response_cutter *self) {
    const deconvolver *sweep = &self->list->deconvolver;
    weighted_responses whole = {.first = sweep->sweep.samples,
                                .count = 1,
                                .taps = sweep->sweep.frames,
                                .stride = sweep->sweep.frames};
    arena scratch = {0};
    band_means powers;
    bool has_memory = band_means_of_responses(&powers, &scratch, &whole, self->rate_hz);

    for (size_t band = 0; has_memory && band < NOISE_BANDS; band++)
        self->passing_frames[band] = find_passing_frame(sweep, &powers, 2 * noise_band_hz(band));
    arena_free(&scratch);
    return has_memory;
}

bool cutter_open(response_cutter *self, take_list *list, double longest_s) {
    page_job *job = &list->job;
    deconvolver *sweep = &list->deconvolver;
    sweep->keeps_to_band = true;
    if (!deconvolver_open(sweep, job->settings->sweep, &job->pool, &job->log))
        return false;

    int rate_hz = sweep->sweep.rate_hz;
    double drift_frames = LARGEST_CLOCK_DRIFT * (double)sweep->sounding_frames;
    *self = (response_cutter){.list = list,
                              .rate_hz = rate_hz,
                              .lead_frames = (size_t)(LEAD_S * rate_hz + drift_frames),
                              .longest_frames = (size_t)(longest_s * rate_hz)};
    if (!time_bands(self))
        return FAIL_MEMORY(&job->log);
    return true;
}

bool cutter_find_arrival(const response_cutter *self, whole_take *take, size_t first_channel,
                         size_t count, arrival *out) {
    const deconvolver *sweep = &self->list->deconvolver;
    diag *log = &self->list->job.log;
    if (!whole_take_find_arrival(take, sweep, first_channel, count, out, log))
        return false;

    size_t recorded_frames = out->end - out->onset;
    if (recorded_frames < self->passing_frames[LAST_NEEDED_BAND])
        return FAIL_INPUT(log, "it ends long before the sweep does, or is a take of a shorter one");
    if (deconvolver_lacks_treble(sweep, recorded_frames))
        diag_warn(log, "it ends before the sweep does, so its treble is missing");
    if (out->onset + self->passing_frames[BAND_OF_BASS] / 2 < take->start)
        diag_warn(log, "it starts after the sweep does, so its bass is missing");
    return true;
}

/* Convolves in place, in the deconvolver's spare memory. What rings past the end is noise. */
static void divide_by_reference(const response_cutter *self, size_t microphone,
                                const noisy_response *response) {
    const float *filter = self->filters + (microphone % self->filter_channels) * self->filter_taps;
    const float *product = deconvolver_convolve(&self->list->deconvolver, response->samples,
                                                response->frames, filter, self->filter_taps);
    memcpy(response->samples, product, response->frames * sizeof *product);
}

static size_t first_place(const response_cutter *self, arrival found) {
    return found.onset - MIN(found.onset, self->lead_frames);
}

/* Its samples are NULL when memory runs out. */
static noisy_response copy_from_onset(const response_cutter *self, const float *channel,
                                      arrival found, arena *pool) {
    size_t first = first_place(self, found);
    size_t recorded_frames = found.end - first;
    noisy_response out = {.frames = MIN(recorded_frames, self->longest_frames),
                          .rate_hz = self->rate_hz};
    for (size_t band = 0; band < NOISE_BANDS; band++)
        out.recorded_frames[band] =
            recorded_frames - MIN(recorded_frames, self->passing_frames[band]);

    out.samples = ARENA_NEW(pool, float, out.frames);
    float fade_frames = (float)(FADE_IN_S * self->rate_hz);
    for (size_t i = 0; out.samples && i < out.frames; i++)
        out.samples[i] = channel[first + i] * smoothstepf((float)i / fade_frames);
    return out;
}

/* False when memory runs out. */
static bool make_response(const response_cutter *self, const noisy_response *response,
                          size_t microphone, cut_response *out) {
    if (self->filter_channels > 0)
        divide_by_reference(self, microphone, response);
    if (!noise_floor_fade(response, &self->list->deconvolver.plan, &out->figures))
        return false;

    size_t frames = out->figures.frames;
    out->samples = ARENA_NEW(&self->list->job.pool, float, MAX(frames, 1));
    if (!out->samples)
        return false;
    for (size_t i = 0; i < frames; i++) {
        float fade = smoothstepf(FADE_OUT_DIVISOR * (float)(frames - i) / (float)frames);
        out->samples[i] = fade * response->samples[i];
    }
    return true;
}

bool cutter_cut(const response_cutter *self, const whole_take *take, arrival found,
                take_channel channel, cut_response *out) {
    diag *log = &self->list->job.log;
    arena scratch = {0};
    noisy_response response =
        copy_from_onset(self, whole_take_channel(take, channel.index), found, &scratch);
    bool has_memory = response.samples && make_response(self, &response, channel.microphone, out);
    arena_free(&scratch);

    if (!has_memory)
        return FAIL_MEMORY(log);

    cut_take cut = {.sweep = &self->list->deconvolver,
                    .passing_frames = self->passing_frames,
                    .take = take,
                    .channel = channel.index,
                    .found = found,
                    .first = first_place(self, found),
                    .figures = &out->figures};
    return verdict_give(&cut, channel.name, log);
}

decay_figures cutter_sum_up(const cut_response *responses, size_t count) {
    decay_figures all = {.range_db = NAN};
    size_t decay_count = 0;
    for (size_t i = 0; i < count; i++) {
        const decay_figures *one = &responses[i].figures;
        all.frames = MAX(all.frames, one->frames);
        all.range_db = fmin(all.range_db, one->range_db);
        if (!isnan(one->decay_s)) {
            all.decay_s += one->decay_s;
            decay_count++;
        }
    }

    all.decay_s = decay_count > 0 ? all.decay_s / (double)decay_count : NAN;
    return all;
}

void cutter_check_decay(const response_cutter *self, arrival found, double decay_s) {
    const deconvolver *sweep = &self->list->deconvolver;
    size_t recorded_frames = found.end - found.onset;
    if (deconvolver_lacks_treble(sweep, recorded_frames))
        return; /* it has had the graver warning */

    double after_s = ((double)recorded_frames - (double)sweep->sounding_frames) / self->rate_hz;
    if (after_s < NEEDED_DECAY_FRACTION * decay_s)
        diag_warn(&self->list->job.log,
                  "it ends %.2f s after the sweep, and the room rings for %.2f s, so the treble's "
                  "decay is cut short; let the recorder run on",
                  fmax(after_s, 0), decay_s);
}

void cutter_describe(const response_cutter *self, const char *subject, decay_figures figures) {
    take_list *list = self->list;
    pinna_report *draft = &list->job.draft;
    report_set(draft, draft->figures, "output", report_string(list->output.path));
    take_list_report_count(list, "sample_rate", (size_t)self->rate_hz);
    take_list_report_count(list, "frames", figures.frames);
    report_set(draft, draft->figures, "range_db", report_real(figures.range_db, 1));
    report_set(draft, draft->figures, "decay_s", report_real(figures.decay_s, 3));

    char decay[64] = "";
    if (!isnan(figures.decay_s))
        text_format(decay, sizeof decay, ", with a decay time of %.2f s", figures.decay_s);
    char range[64] = "";
    if (!isnan(figures.range_db))
        text_format(range, sizeof range, "; at least %.0f dB over the noise", figures.range_db);
    page_paragraph(draft, PAGE_TERMINAL, "%s: %s, %.2f s long%s%s", list->output.path, subject,
                   (double)figures.frames / self->rate_hz, decay, range);
}
