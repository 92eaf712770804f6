/* Three equal samples in a row at a crest are a *flat top*. No sine has one, except where rounding
 * flattens a slow crest, and that is approached gently. So under full scale a top counts only if
 * the signal runs into it steeply. Two samples, which serve for a sweep in dsp/clipping.h, would
 * not do here: a steady tone can have such a pair in every period.
 *
 * Dither at 16 bits roughens a top by more than a quiet crest curves in three samples. So a rough
 * top must be longer, and be reached more steeply.
 *
 * Searching every sample would cost as much as the rest of a check. But clipping gives piece after
 * piece the same peak, so a piece is searched only if it has the track's highest or its last. */
#include "tools/check/survey/clips.h"

#include "base/numeric.h"
#include "dsp/clipping.h"

#define FULL_SCALE (32767.0F / 32768) /* the highest sample of 16 bits */
#define LOWEST_TOP 0.01F              /* -40 dBFS */

/* A top may wander by this fraction of its level. */
#define TOP_RIPPLE 2e-5F

/* Two samples before a top, the signal is lower by at least this fraction. */
#define STEEP_FRACTION 0.002F

/* If the neighbours of a sample at full scale differ by this much, the crest lay above it. */
#define LOPSIDED 0.05F

enum { TOP_FRAMES = 3, ROUGH_TOP_FRAMES = 5, APPROACH_FRAMES = 3 };

typedef struct top_shape {
    size_t frames;
    float dither;     /* from its lowest sample to its highest */
    float least_rise; /* over the two samples before it */
} top_shape;

/* These allow for triangular dither at 24 and at 16 bits, and rise by 16 and 64 16-bit steps. */
static const top_shape SMOOTH_TOP = {.frames = TOP_FRAMES, .dither = 5e-7F, .least_rise = 5e-4F};
static const top_shape ROUGH_TOP = {
    .frames = ROUGH_TOP_FRAMES, .dither = 1e-4F, .least_rise = 2e-3F};

static float ripple_at(const top_shape *shape, float level) {
    return TOP_RIPPLE * level + shape->dither;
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

/* A square or pulse wave jumps to its top from another level that it has held. Dither may lower the
 * top's first sample, so that it seems to start at the second. */
static bool follows_jump(const float *at) {
    float ripple = ripple_at(&ROUGH_TOP, fabsf(at[0]));
    const float *first = fabsf(at[0] - at[-1]) <= ripple ? at - 1 : at;
    return fabsf(first[-1] - first[-2]) <= ripple;
}

/* The piece has APPROACH_FRAMES before `index`. */
static bool starts_top(const track_piece *piece, size_t index, const top_shape *shape) {
    const float *at = piece->samples + index;
    float ripple = ripple_at(shape, piece->peak);
    float level = piece->peak - ripple;
    float sign = copysignf(1, at[0]);
    if (index + shape->frames > piece->frames || sign * at[-1] >= level)
        return false;

    for (size_t i = 0; i < shape->frames; i++)
        if (sign * at[i] < level)
            return false;

    float rise = level - sign * at[-2];
    return rise >= fmaxf(STEEP_FRACTION * level, shape->least_rise) && !follows_jump(at);
}

static void find_flat_tops(clip_finder *self, const track_piece *piece) {
    float level = piece->peak - ripple_at(&ROUGH_TOP, piece->peak);
    if (!may_have_top(piece, level))
        return;

    for (size_t i = APPROACH_FRAMES; i + TOP_FRAMES <= piece->frames; i++) {
        /* The two shapes may see one top start a sample or two apart. */
        int64_t frame = piece->first + (int64_t)i;
        if (fabsf(piece->samples[i]) < level || frame < self->flat_tops.end)
            continue;
        if (!starts_top(piece, i, &SMOOTH_TOP) && !starts_top(piece, i, &ROUGH_TOP))
            continue;

        if (self->flat_tops.count == 0)
            self->top_level = piece->peak;
        occurrences_add(&self->flat_tops, frame, frame + TOP_FRAMES);
    }
}

void clips_add(clip_finder *self, const track_piece *piece) {
    float peak = piece->peak;
    if (peak < LOWEST_TOP)
        return;

    float ripple = ripple_at(&ROUGH_TOP, peak);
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
