/* A short row is taken from a random place in each piece, and added to the fingerprint with a
 * random weight. That is a random projection, which is linear and keeps distances (Johnson and
 * Lindenstrauss, 1984). So two fingerprints differ about as much as their tracks do.
 *
 * Within a row, bass is little more than a level and a slope, and unrelated tracks could match by
 * chance. So successive stretches of time go to different parts of the fingerprint. */
#include "tools/check/survey/fingerprint.h"

#include "base/numeric.h"

#define MOST_DIFFERENCE 1e-4 /* -40 dB, which allows for dither */

enum { STRETCH_FRAMES = 2048 };

fingerprint_step fingerprint_step_at(int64_t first, size_t frames) {
    size_t row_count = MAX(frames / FINGERPRINT_ROW_FRAMES, 1);
    size_t row = (size_t)(random_at(2 * (uint64_t)first) * (double)row_count);
    size_t stretch = (size_t)(first / STRETCH_FRAMES);
    return (fingerprint_step){.from = row * FINGERPRINT_ROW_FRAMES,
                              .to = stretch * FINGERPRINT_ROW_FRAMES % FINGERPRINT_FLOATS,
                              .frames = MIN(frames, FINGERPRINT_ROW_FRAMES),
                              .weight = (float)(2 * random_at(2 * (uint64_t)first + 1) - 1)};
}

void fingerprint_add(fingerprint *self, const kernels *cpu, const fingerprint_step *step,
                     const track_piece *piece) {
    cpu->add_ramp(self->sums + step->to, piece->samples + step->from, step->weight, 0,
                  step->frames);
}

double fingerprint_finish(fingerprint *self) {
    double energy = 0;
    for (size_t i = 0; i < FINGERPRINT_FLOATS; i++)
        energy += (double)self->sums[i] * self->sums[i];
    if (energy == 0)
        return 0;

    double scale = 1 / sqrt(energy);
    for (size_t i = 0; i < FINGERPRINT_FLOATS; i++)
        self->sums[i] = (float)(self->sums[i] * scale);
    return sqrt(energy);
}

/* Unrelated tracks differ within the first few sums, so comparing all pairs costs little. */
static bool is_near(const fingerprint *a, const fingerprint *b, double sign) {
    double difference = 0;
    for (size_t i = 0; i < FINGERPRINT_FLOATS && difference <= MOST_DIFFERENCE; i++) {
        double step = a->sums[i] - sign * b->sums[i];
        difference += step * step;
    }
    return difference <= MOST_DIFFERENCE;
}

int fingerprint_match(const fingerprint *a, const fingerprint *b) {
    if (is_near(a, b, 1))
        return 1;
    return is_near(a, b, -1) ? -1 : 0;
}
