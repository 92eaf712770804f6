/* A lost buffer leaves a run of zeros in a sustained sound, with a hard edge at both ends. Edits
 * have fades, drums decay, and clicks are not sustained, so none of those looks the same.
 *
 * Only one sample in every SHORTEST_FRAMES needs to be tested, since a run that is long enough
 * cannot lie between two of them. */
#include "tools/check/survey/dropouts.h"

#include "base/numeric.h"

#define BRIEF_S 0.05
#define SUSTAINED_S 0.1
#define LOWEST_LEVEL 0.003F /* -50 dBFS */
#define HARD_EDGE 0.05F     /* of the sound's peak; a fade of 2 ms ends under this */

enum { SHORTEST_FRAMES = 32, EDGE_FRAMES = 4, MOST_LONGER = 3 };

static float peak_between(const float *samples, size_t start, size_t end) {
    float peak = 0;
    for (size_t i = start; i < end; i++)
        peak = MAX(peak, fabsf(samples[i]));
    return peak;
}

/* Of the samples just before `index`. */
static float edge_before(const dropout_finder *self, const track_piece *piece, size_t index) {
    if (index >= EDGE_FRAMES)
        return peak_between(piece->samples, index - EDGE_FRAMES, index);
    return fmaxf(self->last_edge, peak_between(piece->samples, 0, index));
}

static void begin_zeros(dropout_finder *self, const track_piece *piece, size_t index) {
    float level = MAX(self->last_peak, piece->peak);
    bool is_cut = level >= LOWEST_LEVEL && edge_before(self, piece, index) >= HARD_EDGE * level;
    self->is_in_zeros = true;
    self->zeros_start = piece->first + (int64_t)index;
    self->cut_level = is_cut ? level : 0;
}

static void end_zeros(dropout_finder *self, const track_piece *piece, size_t index, int rate_hz) {
    int64_t start = self->zeros_start;
    int64_t end = piece->first + (int64_t)index;
    self->is_in_zeros = false;
    if (end - start < SHORTEST_FRAMES)
        return;

    double sound_s = (double)(start - self->sound_start) / rate_hz;
    double zeros_s = (double)(end - start) / rate_hz;
    self->sound_start = end;

    float edge = peak_between(piece->samples, index, MIN(index + EDGE_FRAMES, piece->frames));
    bool has_hard_edges = self->cut_level > 0 && edge >= HARD_EDGE * self->cut_level;
    if (has_hard_edges && sound_s >= SUSTAINED_S && zeros_s <= DROPOUT_LONGEST_S)
        occurrences_add(zeros_s <= BRIEF_S ? &self->brief : &self->longer, start, end);
}

/* Follows the run of zeros that holds sample `index`. Returns where it ends in this piece. */
static size_t follow_zeros(dropout_finder *self, const track_piece *piece, size_t index,
                           int rate_hz) {
    if (!self->is_in_zeros) {
        size_t start = index;
        while (start > 0 && piece->samples[start - 1] == 0)
            start--;
        begin_zeros(self, piece, start);
    }

    size_t end = index;
    while (end < piece->frames && piece->samples[end] == 0)
        end++;
    if (end < piece->frames)
        end_zeros(self, piece, end, rate_hz);
    return end;
}

static void search(dropout_finder *self, const track_piece *piece, int rate_hz) {
    size_t searched = self->is_in_zeros ? follow_zeros(self, piece, 0, rate_hz) : 0;

    /* The piece's last sample is among those tested, since a run may go on into the next. */
    for (size_t i = (piece->frames - 1) % SHORTEST_FRAMES; i < piece->frames; i += SHORTEST_FRAMES)
        if (piece->samples[i] == 0 && i >= searched)
            searched = follow_zeros(self, piece, i, rate_hz);

    self->last_edge = edge_before(self, piece, piece->frames);
}

void dropouts_add(dropout_finder *self, const track_piece *piece, int rate_hz) {
    if (piece->samples)
        search(self, piece, rate_hz);
    else if (!self->is_in_zeros)
        begin_zeros(self, piece, 0);
    self->last_peak = piece->peak;
}

occurrences dropouts_found(const dropout_finder *self) {
    const occurrences *longer = &self->longer;
    if (longer->count == 0 || longer->count > MOST_LONGER)
        return self->brief;
    if (self->brief.count == 0)
        return *longer;

    occurrences all = longer->first.start < self->brief.first.start ? *longer : self->brief;
    all.count = longer->count + self->brief.count;
    all.frames = longer->frames + self->brief.frames;
    all.end = MAX(longer->end, self->brief.end);
    return all;
}
