/* A matched filter: some seconds of the shorter recording are slid along all of the longer. */
#include "analysis/align.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "dsp/fft.h"

#define LOWEST_HZ 60.0
#define HIGHEST_HZ 12000.0
#define WHITENING_FLOOR 1e-5 /* of the loudest band: below it is noise, not material */
#define NEAR_TIE 0.995       /* a loop matches at every repeat; the smallest offset then wins */

enum {
    LONGEST_PIECE = 1 << 18,
    PIECES = 3,
    WHITENING_BANDS = 1024,
    SAME_PEAK_FRAMES = 2048,
    GUARD_SHARE = 8
};

typedef struct matcher {
    fft plan;
    size_t piece_frames;    /* half the FFT */
    float *filters[PIECES]; /* [left, right][size] each */
    int64_t piece_starts[PIECES];
    float *ears[2], *sum, *whitening;
    double *energies; /* running sums over a block */
    double best_score, best_match;
    size_t best_piece;
    int64_t best_offset;
    bool inverted;
} matcher;

/* Whitening both sides sharpens the peak, which bass and held notes would blur and repeat. */
static void design_whitening(const matcher *self, int rate_hz) {
    const fft *plan = &self->plan;
    double powers[WHITENING_BANDS] = {0}, loudest = 1e-60;
    for (size_t piece = 0; piece < PIECES; piece++)
        for (size_t i = 0; i < 2 * plan->size; i++)
            powers[plan->bin_of_slot[i % plan->bins] * (size_t)WHITENING_BANDS / plan->bins] +=
                (double)self->filters[piece][i] * self->filters[piece][i];
    for (size_t band = 0; band < WHITENING_BANDS; band++)
        loudest = MAX(loudest, powers[band]);
    for (size_t band = 0; band < WHITENING_BANDS; band++) {
        double hz = ((double)band + 0.5) / WHITENING_BANDS * rate_hz / 2;
        powers[band] = hz > LOWEST_HZ && hz < HIGHEST_HZ
                           ? pow(powers[band] / loudest + WHITENING_FLOOR, -0.4)
                           : 0;
    }
    for (size_t i = 0; i < plan->size; i++)
        self->whitening[i] =
            (float)powers[plan->bin_of_slot[i % plan->bins] * (size_t)WHITENING_BANDS / plan->bins];
}

/* At unit energy, so that pieces score alike; and conjugated, so that a product correlates. */
static void finish_filter(const matcher *self, float *filters) {
    const fft *plan = &self->plan;
    double energy = 1e-60;
    for (size_t i = 0; i < 2 * plan->size; i++) {
        filters[i] *= self->whitening[i % plan->size];
        energy += (double)filters[i] * filters[i];
    }
    double scale = 1 / sqrt(energy);
    for (size_t i = 0; i < 2 * plan->size; i++)
        filters[i] = (float)(filters[i] * (i % plan->size < plan->bins ? scale : -scale));
}

static void sum_energies(const matcher *self, float *const ears[2], size_t frames) {
    for (size_t i = 0; i < frames; i++)
        self->energies[i + 1] =
            self->energies[i] + (double)ears[0][i] * ears[0][i] + (double)ears[1][i] * ears[1][i];
}

/* The loudest piece from each third, so that one is likely to lie where the two overlap. */
static bool choose_pieces(matcher *self, stereo_input *shorter, diag *log) {
    int64_t length = (int64_t)self->piece_frames, count = (shorter->frames + length - 1) / length;
    double loudest[PIECES] = {0};
    for (int64_t i = 0; i < count; i++) {
        size_t third = (size_t)(i * PIECES / count);
        if (!stereo_read(shorter, i * length, self->piece_frames, self->ears, log))
            return false;
        sum_energies(self, self->ears, self->piece_frames);
        if (self->energies[length] <= loudest[third])
            continue;
        loudest[third] = self->energies[length];
        self->piece_starts[third] = i * length;
        for (size_t ear = 0; ear < 2; ear++) {
            memset(self->ears[ear] + length, 0, self->piece_frames * sizeof(float));
            fft_forward(&self->plan, self->ears[ear], self->filters[third] + ear * self->plan.size);
        }
    }
    design_whitening(self, shorter->rate_hz);
    for (size_t piece = 0; piece < PIECES; piece++)
        finish_filter(self, self->filters[piece]);
    return true;
}

static void match_piece(matcher *self, size_t piece, int64_t block_start) {
    const fft *plan = &self->plan;
    size_t size = plan->size, length = self->piece_frames;
    /* Each ear meets both filters; only its own product is wanted. */
    memset(self->sum, 0, 4 * size * sizeof(float));
    for (size_t ear = 0; ear < 2; ear++)
        plan->cpu->convolve(self->sum + 2 * ear * size, self->ears[ear], self->filters[piece], 1,
                            plan->bins);
    float *left = self->sum, *right = self->sum + 3 * size;
    fft_inverse(plan, left);
    fft_inverse(plan, right);
    double floor = 1e-4 * self->energies[size] + 1e-30;
    /* The whitening rings, and wraps round the block's ends, so the lags there are left out. */
    for (size_t lag = length / GUARD_SHARE; lag < length - length / GUARD_SHARE; lag++) {
        double match = (double)fabsf(left[lag]) + fabsf(right[lag]);
        double score = match * match / (self->energies[lag + length] - self->energies[lag] + floor);
        int64_t offset = block_start + (int64_t)lag - self->piece_starts[piece];
        int64_t gain = llabs(self->best_offset) - llabs(offset);
        /* Round one peak the energy hardly changes, and dividing by it would only add noise. */
        bool same_peak =
            piece == self->best_piece && llabs(offset - self->best_offset) < SAME_PEAK_FRAMES;
        if (same_peak ? match > self->best_match
                      : score > (gain > 0 ? NEAR_TIE : 1 / NEAR_TIE) * self->best_score) {
            self->best_score = same_peak ? fmax(score, self->best_score) : score;
            self->best_match = match;
            self->best_piece = piece;
            self->best_offset = offset;
            self->inverted = fminf(left[lag], right[lag]) < -0.2 * match;
        }
    }
}

static bool slide(matcher *self, stereo_input *longer, diag *log) {
    int64_t length = (int64_t)self->piece_frames;
    for (int64_t start = -length; start < longer->frames;
         start += length - 2 * length / GUARD_SHARE) {
        if (!stereo_read(longer, start, self->plan.size, self->ears, log))
            return false;
        size_t size = self->plan.size;
        float *const whitened[2] = {self->sum, self->sum + size};
        for (size_t ear = 0; ear < 2; ear++) {
            fft_forward(&self->plan, self->ears[ear], self->ears[ear]);
            self->plan.cpu->multiply(self->ears[ear], self->ears[ear], self->whitening, size);
            fft_inverse(&self->plan, memcpy(whitened[ear], self->ears[ear], size * sizeof(float)));
        }
        sum_energies(self, whitened, size);
        for (size_t piece = 0; piece < PIECES; piece++)
            if (self->piece_starts[piece] >= 0)
                match_piece(self, piece, start);
    }
    return true;
}

bool align_find(stereo_input *a, stereo_input *b, int64_t *offset_frames, bool *inverted,
                diag *log) {
    stereo_input *shorter = a->frames <= b->frames ? a : b, *longer = shorter == a ? b : a;
    arena pool = {0};
    matcher self = {.piece_frames = power_of_two_from(
                        (size_t)MIN(MAX(shorter->frames, WHITENING_BANDS), LONGEST_PIECE))};
    size_t size = 2 * self.piece_frames;
    for (size_t piece = 0; piece < PIECES; piece++) {
        self.filters[piece] = ARENA_NEW(&pool, float, 2 * size);
        self.piece_starts[piece] = -1;
    }
    self.ears[0] = ARENA_NEW(&pool, float, size);
    self.ears[1] = ARENA_NEW(&pool, float, size);
    self.whitening = ARENA_NEW(&pool, float, size);
    self.sum = ARENA_NEW(&pool, float, 4 * size);
    self.energies = ARENA_NEW(&pool, double, size + 1);
    bool found = fft_init(&self.plan, &pool, kernels_find("auto"), size)
                     ? choose_pieces(&self, shorter, log) && slide(&self, longer, log)
                     : FAIL_MEMORY(log);
    *offset_frames = shorter == a ? self.best_offset : -self.best_offset;
    *inverted = self.inverted;
    arena_free(&pool);
    return found;
}
