/* Finds the blend whose sixth-octave spectrum, matched in level, is nearest to a reference's.
 *
 * The master is rendered, lined up with the reference, and scored at each blend; docs/blend.md has
 * the two blend laws. A spectrum can match by accident, so the interaural cues are compared too. */
#include "tools/fit/fit.h"

#include "base/numeric.h"
#include "load/excerpt.h"
#include "load/scene.h"
#include "offline/offline.h"

/* About what a listener can tell apart in a whole mix. */
#define ILD_TOLERANCE_DB 1.5
#define ITD_TOLERANCE_US 100.0
#define COHERENCE_TOLERANCE 0.1
#define HIGHEST_ITD_HZ 1000.0
#define HIGHEST_HZ 17000.0 /* above it, codecs and resamplers differ more than renderers */

/* In steps of the blend. Cues are costly, so the mix law takes them only at every few. */
enum { COARSE_SPACING = 10, CUE_SPACING = 5 };

typedef struct fitter {
    pinna_scene *master;
    pinna_settings settings; /* a copy, whose blend changes */
    stereo_input reference;
    stereo_input renders[2];
    pairing paired;
    fitted *out;
    double least_cue_distance;
    diag *log;
} fitter;

double fit_cue_distance(cue_gap gap) {
    return fmax(fmax(gap.ild_db / ILD_TOLERANCE_DB, gap.itd_us / ITD_TOLERANCE_US),
                gap.coherence / COHERENCE_TOLERANCE);
}

static cue_gap cue_gap_of(const profile *ours, const profile *theirs) {
    cue_gap squares = {0};
    double bands = 0;
    double itd_bands = 0;
    for (size_t band = 0; band < OCTAVES; band++) {
        ear_cues a = ours->cues[band];
        ear_cues b = theirs->cues[band];
        if (isnan(a.ild_db) || isnan(b.ild_db))
            continue;
        squares.ild_db += pow(a.ild_db - b.ild_db, 2);
        squares.coherence += pow(a.coherence - b.coherence, 2);
        bands++;

        if (octave_hz(band) > HIGHEST_ITD_HZ || isnan(a.itd_us) || isnan(b.itd_us))
            continue;
        squares.itd_us += pow(a.itd_us - b.itd_us, 2);
        itd_bands++;
    }
    return (cue_gap){.ild_db = sqrt(squares.ild_db / MAX(bands, 1)),
                     .itd_us = sqrt(squares.itd_us / MAX(itd_bands, 1)),
                     .coherence = sqrt(squares.coherence / MAX(bands, 1))};
}

/* Appends what the latest chunk holds between `start` and `end`. Sets `has_sound` if that is not
 * silence. */
static bool keep_chunk(const offline_render *offline, int64_t start, int64_t end, stereo_input *out,
                       bool *has_sound, diag *log) {
    int64_t first = MAX(start - offline->ears_frame, 0);
    int64_t stop = MIN(end - offline->ears_frame, (int64_t)offline->chunk_frames);
    if (stop <= first)
        return true;

    size_t frames = (size_t)(stop - first);
    const float *left = offline->ears[0] + first;
    const float *right = offline->ears[1] + first;
    const kernels *cpu = kernels_find("auto");
    if (cpu->peak(left, frames) > 0 || cpu->peak(right, frames) > 0)
        *has_sound = true;
    return stereo_append(out, left, right, frames, log);
}

static bool report_progress(const pinna_settings *settings, const stereo_input *out, int64_t start,
                            int64_t end, diag *log) {
    if (!settings->on_progress)
        return true;

    double done_s = (double)out->frames / out->rate_hz;
    double total_s = end < TIMELINE_FOREVER ? (double)(end - start) / out->rate_hz : -1;
    if (!settings->on_progress(settings->user, done_s, total_s))
        return FAIL(log, PINNA_CANCELLED, "the fit was cancelled");
    return true;
}

static bool render_excerpt(offline_render *offline, const pinna_settings *settings,
                           stereo_input *out, diag *log) {
    int64_t start = 0;
    int64_t end = 0;
    if (!load_excerpt(&offline->scene->model, settings, &start, &end, log))
        return false;
    offline_seek(offline, start);

    bool has_sound = false;
    end = MIN(end, offline->input_end);
    while (start + out->frames < end) {
        if (!offline_next(offline, log))
            return false;

        /* The input may turn out shorter than it said. */
        end = MIN(end, offline->input_end);
        if (!keep_chunk(offline, start, end, out, &has_sound, log))
            return false;
        if (!report_progress(settings, out, start, end, log))
            return false;
    }

    offline_warn(offline, log);
    if (!has_sound)
        return FAIL_INPUT(log, "it is silent, so there is nothing to fit");
    return true;
}

static bool render_master(fitter *self, stereo_input *out) {
    if (!stereo_create(out, self->master->name, self->master->model.rate_hz, self->log))
        return false;

    offline_render offline = {0};
    offline_options options = {0};
    bool is_rendered = offline_open(&offline, self->master, &self->settings, &options, self->log);
    if (is_rendered)
        is_rendered = render_excerpt(&offline, &self->settings, out, self->log);
    offline_close(&offline);
    return is_rendered;
}

/* Replaces what `out` holds. */
static bool render_at(fitter *self, size_t step, stereo_input *out) {
    stereo_close(out);
    self->settings.blend = fit_blend_at(step);

    self->log->file = self->master->name;
    bool is_rendered = render_master(self, out);
    self->log->file = NULL;
    return is_rendered;
}

/* The last of the recordings is the reference, whose profile this also takes. */
static bool line_up(fitter *self, stereo_input *const *recordings, size_t count) {
    if (!pairing_measure(&self->paired, recordings, count, self->log))
        return false;
    if (!self->paired.is_related)
        return FAIL_INPUT(
            self->log,
            "%s looks unrelated to %s: no delay lines it up with a render of that master",
            self->out->reference_path, self->out->master_path);

    double only_last[SPECTRA_MOST_INPUTS] = {0};
    only_last[count - 1] = 1;
    pairing_profile(&self->paired, only_last, true, &self->out->both.sides[1]);
    self->out->offset_frames = self->paired.offset_frames;
    return true;
}

/* `weights` mixes the measured recordings into our render at this step. */
static void score_blend(fitter *self, size_t step, const double *weights, bool wants_cues) {
    fitted *out = self->out;
    const profile *theirs = &out->both.sides[1];
    profile ours;
    pairing_profile(&self->paired, weights, wants_cues, &ours);
    out->errors_db[step] = pairing_gap(&self->paired, &ours, theirs).rms_db;
    cue_gap cues = cue_gap_of(&ours, theirs);

    /* At first the best step's error is NaN, and nothing is worse than that. */
    bool is_worse = out->errors_db[step] > out->errors_db[out->best_step];
    if (!is_worse) {
        out->best_step = step;
        out->both.sides[0] = ours;
        out->cues = cues;
    }

    double cue_distance = fit_cue_distance(cues);
    if (wants_cues && cue_distance < self->least_cue_distance) {
        self->least_cue_distance = cue_distance;
        out->best_step_by_cues = step;
    }
}

static void try_mix(fitter *self, size_t step, bool wants_cues) {
    double blend = fit_blend_at(step);
    const double weights[] = {1 - blend, blend, 0};
    score_blend(self, step, weights, wants_cues);
}

/* Every blend is a weighted sum of the two ends, so their cross-spectra give all of them. */
static bool fit_mix_law(fitter *self) {
    if (!render_at(self, 0, &self->renders[0]))
        return false;
    if (!render_at(self, FIT_STEPS, &self->renders[1]))
        return false;
    stereo_input *const recordings[] = {&self->renders[0], &self->renders[1], &self->reference};
    if (!line_up(self, recordings, COUNT_OF(recordings)))
        return false;

    for (size_t step = 0; step <= FIT_STEPS; step++)
        try_mix(self, step, step % CUE_SPACING == 0);

    /* The best step may be one whose cues were passed over. */
    try_mix(self, self->out->best_step, true);
    return true;
}

/* Does nothing for a step that is out of range or has been tried. */
static bool try_render(fitter *self, size_t step) {
    if (step > FIT_STEPS || !isnan(self->out->errors_db[step]))
        return true;
    if (!render_at(self, step, &self->renders[0]))
        return false;

    /* The offset of the first render holds for all the others. */
    stereo_input *const recordings[] = {&self->renders[0], &self->reference};
    bool is_measured = false;
    if (self->paired.is_related)
        is_measured =
            pairing_measure_again(&self->paired, recordings, COUNT_OF(recordings), self->log);
    else
        is_measured = line_up(self, recordings, COUNT_OF(recordings));
    if (!is_measured)
        return false;

    const double only_render[] = {1, 0};
    score_blend(self, step, only_render, true);
    return true;
}

/* This law is not linear, so each blend takes a render. A coarse sweep comes first, and then the
 * neighbours of the best so far, at ever smaller distances. */
static bool fit_spectral_law(fitter *self) {
    static const size_t distances[] = {COARSE_SPACING / 2, 3, 2, 1};

    /* The reference is lined up with the first render, and the middle one resembles both ends. */
    if (!try_render(self, FIT_STEPS / 2))
        return false;
    for (size_t step = 0; step <= FIT_STEPS; step += COARSE_SPACING)
        if (!try_render(self, step))
            return false;

    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        size_t centre = self->out->best_step;
        if (centre >= distances[i] && !try_render(self, centre - distances[i]))
            return false;
        if (!try_render(self, centre + distances[i]))
            return false;
    }
    return true;
}

static bool open_and_fit(fitter *self, const pinna_settings *settings) {
    fitted *out = self->out;
    self->master = load_scene(out->master_path, settings, self->log);
    if (!self->master)
        return false;
    diag_adopt(self->log, &self->master->warnings);
    if (!input_file_make_seekable(&self->master->file, self->log))
        return false;
    if (!stereo_open(&self->reference, out->reference_path, self->master->model.rate_hz, self->log))
        return false;

    if (settings->blend_law == BLEND_LAW_MIX)
        return fit_mix_law(self);
    return fit_spectral_law(self);
}

bool fit_pair(const char *master_path, const char *reference_path, const pinna_settings *settings,
              fitted *out, diag *log) {
    *out = (fitted){.master_path = master_path,
                    .reference_path = reference_path,
                    .both = {.names = {"Pinna at the best blend", reference_path}}};
    for (size_t step = 0; step <= FIT_STEPS; step++)
        out->errors_db[step] = NAN;

    fitter self = {.settings = *settings,
                   .paired = {.highest_hz = HIGHEST_HZ},
                   .out = out,
                   .least_cue_distance = INFINITY,
                   .log = log};
    bool is_fitted = open_and_fit(&self, settings);
    if (is_fitted)
        comparison_complete(&out->both, &self.paired);

    arena_free(&self.paired.pool);
    stereo_close(&self.reference);
    stereo_close(&self.renders[0]);
    stereo_close(&self.renders[1]);
    pinna_scene_close(self.master);
    return is_fitted;
}
