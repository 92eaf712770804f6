/* Three equal samples in a row at a crest are a *flat top*. No sine has one, except where rounding
 * flattens a slow crest, and that is approached gently. So under full scale a top counts only if
 * the signal runs into it steeply. Two samples, which serve for a sweep in dsp/clipping.h, would
 * not do here: a steady tone can have such a pair in every period.
 *
 * Searching every sample would cost as much as the rest of a check. But clipping gives piece after
 * piece the same peak, so a piece is searched only if it has the track's highest or its last. */
#include "tools/check/survey/clips.h"

#include "base/numeric.h"
#include "dsp/clipping.h"

#define FULL_SCALE (32767.0F / 32768) /* the highest sample of 16 bits */
#define LOWEST_TOP 0.01F              /* -40 dBFS */

/* A top may wander by this fraction, and by the dither of 24 bits. */
#define TOP_RIPPLE 2e-5F
#define DITHER_RIPPLE 5e-7F

/* Two samples before a top, the signal is lower by this fraction, and by 16 steps of 16 bits. */
#define STEEP_FRACTION 0.002F
#define STEEP_LEAST 5e-4F

/* If the neighbours of a sample at full scale differ by this much, the crest lay above it. */
#define LOPSIDED 0.05F

enum { TOP_FRAMES = 3 };

static float ripple_at(float level) {
    return TOP_RIPPLE * level + DITHER_RIPPLE;
}

static bool is_lopsided(const track_piece *piece, size_t index) {
    if (index == 0 || index + 1 == piece->frames)
        return false;
    return fabsf(piece->samples[index - 1] - piece->samples[index + 1]) > LOPSIDED;
}

static void find_full_scale(clip_finder *self, const track_piece *piece) {
    for (size_t i = 0; i < piece->frames; i++) {
        float sample = piece->samples[i];
        if (fabsf(sample) < FULL_SCALE)
            continue;

        int64_t frame = piece->first + (int64_t)i;
        bool goes_on = frame == self->run_end && sample == self->run_sample;
        self->run_frames = goes_on ? self->run_frames + 1 : 1;
        self->run_end = frame + 1;
        self->run_sample = sample;

        bool is_certain = self->run_frames >= TOP_FRAMES || fabsf(sample) > 1;
        if (is_certain)
            self->is_certain = true;
        if (is_certain || is_lopsided(piece, i))
            occurrences_add(&self->at_full_scale, frame, frame + 1);
    }
}

/* A quick look, which the compiler vectorises since it has no branch. */
static bool may_have_top(const track_piece *piece, float level) {
    const float *samples = piece->samples;
    int found = 0;
    for (size_t i = 0; i + TOP_FRAMES <= piece->frames; i++)
        found |= fabsf(samples[i] + samples[i + 1] + samples[i + 2]) >= TOP_FRAMES * level;
    return found != 0;
}

/* `at` has two samples before it and two after. */
static bool starts_top(const float *at, float level) {
    float sign = copysignf(1, at[0]);
    bool is_flat = sign * at[0] >= level && sign * at[1] >= level && sign * at[2] >= level;
    if (!is_flat || sign * at[-1] >= level)
        return false;

    /* A square or pulse wave jumps there from another level that it has held. */
    bool is_jump = fabsf(at[-1] - at[-2]) <= ripple_at(level);
    return !is_jump && level - sign * at[-2] >= fmaxf(STEEP_FRACTION * level, STEEP_LEAST);
}

static void find_flat_tops(clip_finder *self, const track_piece *piece) {
    float level = piece->peak - ripple_at(piece->peak);
    if (!may_have_top(piece, level))
        return;

    for (size_t i = 2; i + TOP_FRAMES <= piece->frames; i++) {
        if (!starts_top(piece->samples + i, level))
            continue;

        if (self->flat_tops.count == 0)
            self->top_level = piece->peak;
        int64_t frame = piece->first + (int64_t)i;
        occurrences_add(&self->flat_tops, frame, frame + TOP_FRAMES);
    }
}

void clips_add(clip_finder *self, const track_piece *piece) {
    float peak = piece->peak;
    if (peak < LOWEST_TOP)
        return;

    float ripple = ripple_at(peak);
    bool is_highest = peak >= self->highest_peak - ripple;
    bool is_known =
        fabsf(peak - self->last_peak) <= ripple || fabsf(peak - self->top_level) <= ripple;
    if (peak >= FULL_SCALE)
        find_full_scale(self, piece);
    else if (is_highest || is_known)
        find_flat_tops(self, piece);

    self->highest_peak = MAX(self->highest_peak, peak);
    self->last_peak = peak;
}

bool clips_reach_full_scale(const clip_finder *self) {
    return self->is_certain || self->at_full_scale.count >= CLIPPED_TOPS;
}

bool clips_have_flat_tops(const clip_finder *self) {
    return self->flat_tops.count >= CLIPPED_TOPS;
}
