#include "engine/spatialisers/buses/filter_bank.h"

bool filter_bank_init(filter_bank *self, arena *pool, const stage *setup, const filter_set *set) {
    if (!ear_sum_init(&self->output, pool, setup, set->taps, set->lead_frames))
        return false;

    const fft *plan = &self->output.plan;
    self->filters = filter_set_spectra(set, pool, 0, plan);
    self->spectrum = ARENA_NEW(pool, float, plan->size);
    self->sums = ARENA_NEW(pool, float, 2 * plan->size);
    return !pool->failed;
}

void filter_bank_add(filter_bank *self, size_t channel, const float *feed) {
    const fft *plan = &self->output.plan;
    const float *filters = self->filters + 2 * channel * plan->size;
    fft_forward_padded(plan, feed, self->output.block_frames, self->spectrum);
    plan->cpu->convolve(self->sums, self->spectrum, filters, 1, plan->bins);
    self->has_sums = true;
}

void filter_bank_shape(filter_bank *self, const float *gains) {
    if (!self->has_sums)
        return;

    const fft *plan = &self->output.plan;
    for (size_t ear = 0; ear < 2; ear++) {
        float *real = self->sums + ear * plan->size;
        float *imaginary = real + plan->bins;
        plan->cpu->multiply(real, real, gains, plan->bins);
        plan->cpu->multiply(imaginary, imaginary, gains, plan->bins);
    }
}

void filter_bank_invert_right(filter_bank *self) {
    if (!self->has_sums)
        return;

    size_t size = self->output.plan.size;
    float *right = self->sums + size;
    for (size_t i = 0; i < size; i++)
        right[i] = -right[i];
}

void filter_bank_flush(filter_bank *self, component_kind component) {
    if (!self->has_sums)
        return;

    ear_sum_add(&self->output, component, self->sums, NULL);
    memset(self->sums, 0, 2 * self->output.plan.size * sizeof(float));
    self->has_sums = false;
}

void filter_bank_reset(filter_bank *self) {
    ear_sum_reset(&self->output);
}
