/* A track is rich in treble if it is so as a whole, or through several windows in a row. A single
 * window is not enough, since it may hold nothing but the start of a deep note. */
#include "tools/check/survey/lfe_treble.h"

#define WINDOW_S 0.5

/* -15 dB. White noise through a low-pass of only 12 dB an octave at 120 Hz stays under it. */
#define RICH_SHARE 0.03
#define AUDIBLE_POWER 1e-7 /* -70 dBFS */

enum { WHOLE, TREBLE };
enum { PASSAGE_WINDOWS = 3 };

void lfe_treble_init(lfe_treble *self, int rate_hz) {
    *self = (lfe_treble){.window_frames = (int64_t)(WINDOW_S * rate_hz)};

    biquad flat = {.b0 = 1};
    biquad high_pass = biquad_high_pass(LFE_TREBLE_HZ, rate_hz);
    energy_pair_set_filter(&self->filters, WHOLE, flat, flat);
    energy_pair_set_filter(&self->filters, TREBLE, high_pass, high_pass);
}

static void add_energies(band_energies *sum, band_energies part) {
    sum->whole += part.whole;
    sum->treble += part.treble;
}

static bool is_rich(band_energies energies) {
    return energies.treble > RICH_SHARE * energies.whole;
}

static void end_window(lfe_treble *self) {
    double *sums = self->filters.sums;
    band_energies energies = {.whole = sums[WHOLE], .treble = sums[TREBLE]};
    sums[WHOLE] = 0;
    sums[TREBLE] = 0;
    add_energies(&self->total, energies);

    if (is_rich(energies) && energies.treble > AUDIBLE_POWER * (double)self->window_frames) {
        add_energies(&self->rich, energies);
        occurrences_add(&self->rich_windows, self->window.start, self->window.end);
        self->rich_in_a_row++;
    } else {
        self->rich_in_a_row = 0;
    }

    if (self->rich_in_a_row >= PASSAGE_WINDOWS)
        self->has_rich_passage = true;
    self->window.start = self->window.end;
}

void lfe_treble_add(lfe_treble *self, const track_piece *piece) {
    static const float silence[PIECE_MOST_FRAMES];
    const float *samples = piece->samples ? piece->samples : silence;
    energy_pair_add(&self->filters, samples, samples, piece->frames);

    if (self->window.start == self->window.end)
        self->window.start = piece->first;
    self->window.end = piece->first + (int64_t)piece->frames;
    if (self->window.end - self->window.start >= self->window_frames)
        end_window(self);
}

double lfe_treble_finish(lfe_treble *self) {
    end_window(self);
    if (self->rich_windows.count == 0 || !(self->has_rich_passage || is_rich(self->total)))
        return 0;
    return fmin(self->rich.treble / self->rich.whole, 1);
}
