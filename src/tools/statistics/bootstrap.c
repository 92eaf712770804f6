/* The bias-corrected and accelerated (BCa) interval of Efron (1987).
 *
 * The statistic is worked out for many samples that are drawn, with replacement, from the one at
 * hand. The interval's ends are two quantiles of these replicates. They are moved by a bias, which
 * is how far the statistic lies from the replicates' middle, and by an acceleration, which is the
 * skew of the statistic as each value in turn is left out (the jackknife).
 *
 * Ratings are often equal, and medians more so. So a replicate that equals the statistic counts
 * half below and half above it, and a jackknife that does not vary gives no acceleration. */
#include "tools/statistics/bootstrap.h"

#include <string.h>

#include "base/arena.h"
#include "base/numeric.h"
#include "tools/statistics/distributions.h"

/* Figures that differ by less than this part of the largest value are equal but for rounding. */
#define RELATIVE_TIE 1e-12

typedef struct resampler {
    const bootstrap_plan *plan;
    size_t count;
    double tie;         /* the largest difference that is none */
    double *sorted;     /* [count] */
    double *resample;   /* [count] */
    size_t *draws;      /* [count]: how often the resample has each value */
    double *jackknife;  /* [count] */
    double *replicates; /* [BOOTSTRAP_RESAMPLES] */
} resampler;

/* Counting the draws gives the resample in sorted order. */
static void draw_resample(resampler *self, size_t number) {
    uint64_t first_counter = ((uint64_t)self->plan->seed << 32) + number * (uint64_t)self->count;
    memset(self->draws, 0, self->count * sizeof *self->draws);
    for (size_t i = 0; i < self->count; i++) {
        size_t drawn = (size_t)(random_at(first_counter + i) * (double)self->count);
        self->draws[drawn]++;
    }

    size_t filled = 0;
    for (size_t i = 0; i < self->count; i++) {
        for (size_t copy = 0; copy < self->draws[i]; copy++)
            self->resample[filled + copy] = self->sorted[i];
        filled += self->draws[i];
    }
}

static double bias_of(const resampler *self, double statistic) {
    double below = 0;
    for (size_t i = 0; i < BOOTSTRAP_RESAMPLES; i++) {
        double difference = self->replicates[i] - statistic;
        if (fabs(difference) <= self->tie)
            below += 0.5;
        else if (difference < 0)
            below += 1;
    }

    /* With all replicates on one side the bias would be infinite. */
    below = fmin(fmax(below, 0.5), BOOTSTRAP_RESAMPLES - 0.5);
    return normal_quantile(below / BOOTSTRAP_RESAMPLES);
}

static double acceleration_of(resampler *self) {
    /* The gap moves along the sample, so each step puts one value back. */
    size_t kept = self->count - 1;
    memcpy(self->resample, self->sorted + 1, kept * sizeof *self->resample);
    for (size_t gap = 0; gap < self->count; gap++) {
        self->jackknife[gap] = self->plan->statistic(self->resample, kept);
        self->resample[gap] = self->sorted[gap];
    }

    double mean = sample_mean(self->jackknife, self->count);
    double squares = 0;
    double cubes = 0;
    for (size_t i = 0; i < self->count; i++) {
        double influence = mean - self->jackknife[i];
        squares += influence * influence;
        cubes += influence * influence * influence;
    }

    if (sqrt(squares / (double)self->count) <= self->tie)
        return 0;
    return cubes / (6 * pow(squares, 1.5));
}

/* The end of the interval that a plain percentile interval would have at `fraction`. */
static double corrected_end(const resampler *self, double fraction, double bias,
                            double acceleration) {
    double z = bias + normal_quantile(fraction);

    /* An extreme acceleration takes the end to the furthest replicate, and not round past it. */
    double divisor = fmax(1 - acceleration * z, RELATIVE_TIE);
    return sample_quantile(self->replicates, BOOTSTRAP_RESAMPLES, normal_cdf(bias + z / divisor));
}

static void find_ends(resampler *self, estimate *out) {
    double largest = fmax(fabs(self->sorted[0]), fabs(self->sorted[self->count - 1]));
    self->tie = RELATIVE_TIE * largest;

    for (size_t i = 0; i < BOOTSTRAP_RESAMPLES; i++) {
        draw_resample(self, i);
        self->replicates[i] = self->plan->statistic(self->resample, self->count);
    }
    sample_sort(self->replicates, BOOTSTRAP_RESAMPLES);

    double bias = bias_of(self, out->value);
    double acceleration = acceleration_of(self);
    double tail = (1 - self->plan->confidence) / 2;
    out->low = corrected_end(self, tail, bias, acceleration);
    out->high = corrected_end(self, 1 - tail, bias, acceleration);
}

bool bootstrap_interval(const double *values, size_t count, const bootstrap_plan *plan,
                        estimate *out) {
    *out = (estimate){.value = NAN, .low = NAN, .high = NAN};
    if (count == 0)
        return true;

    arena scratch = {0};
    resampler self = {.plan = plan, .count = count};
    self.sorted = ARENA_NEW(&scratch, double, count);
    self.resample = ARENA_NEW(&scratch, double, count);
    self.draws = ARENA_NEW(&scratch, size_t, count);
    self.jackknife = ARENA_NEW(&scratch, double, count);
    self.replicates = ARENA_NEW(&scratch, double, BOOTSTRAP_RESAMPLES);

    bool has_memory = !scratch.failed;
    if (has_memory) {
        memcpy(self.sorted, values, count * sizeof *values);
        sample_sort(self.sorted, count);
        out->value = plan->statistic(self.sorted, count);
        if (count > 1)
            find_ends(&self, out);
    }

    arena_free(&scratch);
    return has_memory;
}
