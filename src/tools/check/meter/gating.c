#include "tools/check/meter/gating.h"

#define INTEGRATED_GATE_LU (-10.0)
#define RANGE_GATE_LU (-20.0)
#define RANGE_LOW_FRACTION 0.10
#define RANGE_HIGH_FRACTION 0.95

static size_t bin_of(double lufs) {
    double position = (lufs - GATING_FLOOR_LUFS) * GATING_BINS_PER_LU;
    return (size_t)fmin(fmax(position, 0), GATING_BINS - 1);
}

static double mean_lufs(gating_bin windows) {
    return windows.count > 0 ? lufs_of_power(windows.power / windows.count) : NAN;
}

void gating_add(gating *self, double power) {
    double lufs = lufs_of_power(power);
    if (!(lufs > GATING_FLOOR_LUFS))
        return;

    gating_bin *bin = &self->bins[bin_of(lufs)];
    bin->count++;
    bin->power += power;
}

static gating_bin sum_from(const gating *self, size_t first) {
    gating_bin sum = {0};
    for (size_t i = first; i < GATING_BINS; i++) {
        sum.count += self->bins[i].count;
        sum.power += self->bins[i].power;
    }
    return sum;
}

/* The first bin that passes a gate at `gate_lu` from the mean of all. */
static size_t relative_gate(const gating *self, double gate_lu) {
    return bin_of(mean_lufs(sum_from(self, 0)) + gate_lu);
}

double gating_integrated_lufs(const gating *self) {
    return mean_lufs(sum_from(self, relative_gate(self, INTEGRATED_GATE_LU)));
}

/* The loudness that this fraction of the windows from bin `first` on lie under. */
static double percentile_lufs(const gating *self, size_t first, double fraction) {
    double rank = round((sum_from(self, first).count - 1) * fraction);
    double passed = 0;
    for (size_t i = first; i < GATING_BINS; i++) {
        passed += self->bins[i].count;
        if (passed > rank)
            return mean_lufs(self->bins[i]);
    }
    return NAN;
}

double gating_range_lu(const gating *self) {
    size_t first = relative_gate(self, RANGE_GATE_LU);
    return percentile_lufs(self, first, RANGE_HIGH_FRACTION) -
           percentile_lufs(self, first, RANGE_LOW_FRACTION);
}
