#include "tools/check/meter/energy_pair.h"

/* Below this a filter has rung out. Not every processor can flush denormal numbers. */
#define NEGLIGIBLE 1e-30

static void set_section(section_pair *pair, size_t signal, biquad section) {
    pair->b0[signal] = section.b0;
    pair->b1[signal] = section.b1;
    pair->b2[signal] = section.b2;
    pair->a1[signal] = section.a1;
    pair->a2[signal] = section.a2;
}

void energy_pair_set_filter(energy_pair *self, size_t signal, biquad first, biquad second) {
    set_section(&self->sections[0], signal, first);
    set_section(&self->sections[1], signal, second);
}

/* Direct form I. The last output comes in last, so the next sample waits for only two steps. */
static inline double filtered(const section_pair *section, size_t signal, double sample,
                              const sample_memory *in, const sample_memory *out) {
    double forward = section->b0[signal] * sample + section->b1[signal] * in->last[signal] +
                     section->b2[signal] * in->before[signal];
    return forward - section->a2[signal] * out->before[signal] -
           section->a1[signal] * out->last[signal];
}

static inline void remember(sample_memory *memory, size_t signal, double sample) {
    memory->before[signal] = memory->last[signal];
    memory->last[signal] = sample;
}

static void forget_negligible(sample_memory *memory) {
    for (size_t signal = 0; signal < 2; signal++) {
        if (fabs(memory->last[signal]) + fabs(memory->before[signal]) < NEGLIGIBLE) {
            memory->last[signal] = 0;
            memory->before[signal] = 0;
        }
    }
}

void energy_pair_add(energy_pair *self, const float *first, const float *second, size_t frames) {
    /* A copy, which the compiler can keep in registers. */
    energy_pair pair = *self;

    for (size_t i = 0; i < frames; i++) {
        const double samples[2] = {first[i], second[i]};
        for (size_t signal = 0; signal < 2; signal++) {
            double in = samples[signal];
            double middle = filtered(&pair.sections[0], signal, in, &pair.in, &pair.middle);
            double out = filtered(&pair.sections[1], signal, middle, &pair.middle, &pair.out);
            remember(&pair.in, signal, in);
            remember(&pair.middle, signal, middle);
            remember(&pair.out, signal, out);
            pair.sums[signal] += out * out;
        }
    }

    *self = pair;
    forget_negligible(&self->middle);
    forget_negligible(&self->out);
}
