#include "dsp/fft.h"

#include <string.h>

#include "base/numeric.h"

/* Node n holds the signal modulo z^m - exp(2 pi i turns(n)). Its children take the two square
 * roots of that, so each leaf holds the signal's value at one point of the unit circle. */
static double turns_of_node(size_t node) {
    double turns = 0.25;
    for (int bit = 62 - __builtin_clzll(node); bit >= 0; bit--)
        turns = (turns + (double)(node >> bit & 1)) / 2;
    return turns;
}

/* Follows a pair of vectors through the stages that run inside them, to learn which twiddle each
 * lane needs and where each element ends up. Returns where the next pair's twiddles go. */
static float *plan_pair(fft *plan, size_t first, float *twiddles) {
    size_t lanes = plan->cpu->lanes, element[2 * KERNEL_WIDEST] = {0};
    for (size_t i = 0; i < 2 * lanes; i++)
        element[i] = first + i;
    for (size_t span = lanes / 2; span; span /= 2, twiddles += 2 * lanes) {
        for (size_t i = 0; i < lanes; i++) {
            if (i & span) {
                size_t moved = element[i];
                element[i] = element[lanes + i - span];
                element[lanes + i - span] = moved;
            }
            const float *w = plan->twiddles.tree + 2 * ((plan->bins + element[i]) / (2 * span));
            twiddles[i] = w[0];
            twiddles[lanes + i] = w[1];
        }
    }
    for (size_t i = 0; i < 2 * lanes; i++) {
        double turns = turns_of_node(plan->bins + element[i]);
        plan->bin_of_slot[first + i] = (uint32_t)(MIN(turns, 1 - turns) * (double)plan->size);
        plan->sign_of_slot[first + i] = turns < 0.5 ? -1.0F : 1.0F;
    }
    return twiddles;
}

bool fft_init(fft *plan, arena *pool, const kernels *cpu, size_t size) {
    size_t bins = size / 2;
    float *tree = ARENA_NEW(pool, float, size);
    float *lanes = ARENA_NEW(pool, float, bins *(size_t)__builtin_ctzll(cpu->lanes));
    *plan = (fft){cpu,
                  size,
                  bins,
                  {bins, tree, lanes},
                  ARENA_NEW(pool, uint32_t, bins),
                  ARENA_NEW(pool, float, bins)};
    if (pool->failed)
        return false;
    for (size_t node = 1; node < bins; node++) {
        tree[2 * node] = (float)cos(PI * turns_of_node(node));
        tree[2 * node + 1] = (float)sin(PI * turns_of_node(node));
    }
    for (size_t first = 0; first < bins; first += 2 * cpu->lanes)
        lanes = plan_pair(plan, first, lanes);
    return true;
}

void fft_to_bins(const fft *plan, const float *slots, float *bins) {
    for (size_t slot = 0; slot < plan->bins; slot++) {
        size_t bin = plan->bin_of_slot[slot];
        bins[bin] = slots[slot];
        bins[plan->bins + bin] = slots[plan->bins + slot] * plan->sign_of_slot[slot];
    }
}

void fft_to_slots(const fft *plan, const float *bins, float *slots) {
    for (size_t slot = 0; slot < plan->bins; slot++) {
        size_t bin = plan->bin_of_slot[slot];
        slots[slot] = bins[bin];
        slots[plan->bins + slot] = bins[plan->bins + bin] * plan->sign_of_slot[slot];
    }
}

void fft_minimum_phase(const fft *plan, const float *magnitudes, float *phase_turns, float *work) {
    size_t bins = plan->bins;
    for (size_t slot = 0; slot < bins; slot++)
        work[slot] = magnitudes[plan->bin_of_slot[slot]] + 1e-20F;
    plan->cpu->logarithm(work, bins);
    memset(work + bins, 0, bins * sizeof *work);
    fft_inverse(plan, work);
    /* Only the imaginary part is wanted, and the cepstrum's first value does not reach it. */
    work[0] = 0;
    fft_forward_padded(plan, work, bins, work);
    float scale = 1 / (PI_F * (float)bins);
    for (size_t slot = 0; slot < bins; slot++)
        phase_turns[plan->bin_of_slot[slot]] = work[bins + slot] * plan->sign_of_slot[slot] * scale;
}
