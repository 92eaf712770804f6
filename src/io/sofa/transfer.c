/* Transfer functions (SimpleFreeFieldHRTF), turned back into impulse responses. */
#include <complex.h>
#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/kernels/kernels.h"
#include "io/sofa/sofa.h"

enum { MOST_BINS = 2049, UNEVEN_BINS = 513 };

/* An even grid from 0 Hz to the highest frequency, and its inverse DFT. Its length is whatever
 * the file makes it, so the transform is a matrix. */
typedef struct even_grid {
    const float *hz;
    size_t given, bins, taps, padded_taps;
    const float **rows; /* [bins][real, imaginary], each [padded_taps] */
    float *values, *response;
} even_grid;

static bool plan_grid(netcdf_file *file, even_grid *grid) {
    const float *hz = grid->hz;
    double top_hz = hz[grid->given - 1], step_hz = top_hz - hz[grid->given - 2];
    bool even = true;
    for (size_t i = 0; i < grid->given; i++) {
        if (hz[i] < 0 || (i && hz[i] <= hz[i - 1]))
            return FAIL_INPUT(file->log, "the frequencies in N do not rise, at value %zu", i + 1);
        even &= fabs(top_hz - hz[i] - step_hz * (double)(grid->given - 1 - i)) < 0.05 * step_hz;
    }
    if (2 * top_hz < LIMIT_LOWEST_RATE_HZ || 2 * top_hz > LIMIT_HIGHEST_RATE_HZ)
        return FAIL_INPUT(file->log, "the frequencies in N end at %g Hz; the limit is %d to %d",
                          top_hz, LIMIT_LOWEST_RATE_HZ / 2, LIMIT_HIGHEST_RATE_HZ / 2);
    grid->bins = even ? (size_t)MIN(round(top_hz / step_hz) + 1, MOST_BINS) : UNEVEN_BINS;
    grid->taps = 2 * (grid->bins - 1);
    grid->padded_taps = round_up_to(grid->taps, KERNEL_WIDEST);
    grid->rows = ARENA_NEW(&file->pool, const float *, 2 * grid->bins);
    grid->values = ARENA_NEW(&file->pool, float, 2 * grid->bins);
    grid->response = ARENA_NEW(&file->pool, float, grid->padded_taps);
    float *row = ARENA_NEW(&file->pool, float, 2 * grid->bins * grid->padded_taps);
    if (file->pool.failed)
        return FAIL_MEMORY(file->log);
    for (size_t bin = 0; bin < grid->bins; bin++, row += 2 * grid->padded_taps) {
        double weight = (bin % (grid->bins - 1) ? 2.0 : 1.0) / (double)grid->taps;
        grid->rows[2 * bin] = row;
        grid->rows[2 * bin + 1] = row + grid->padded_taps;
        for (size_t tap = 0; tap < grid->taps; tap++) {
            float angle = 2 * PI_F * (float)(bin * tap % grid->taps) / (float)grid->taps;
            row[tap] = (float)weight * cosf(angle);
            row[grid->padded_taps + tap] = -(float)weight * sinf(angle);
        }
    }
    return true;
}

/* Between given frequencies, magnitude and phase are interpolated. */
static void sample(const even_grid *grid, const float *real, const float *imaginary) {
    const float *hz = grid->hz;
    for (size_t bin = 0, above = 0; bin < grid->bins; bin++) {
        float at_hz = hz[grid->given - 1] * (float)bin / (float)(grid->bins - 1);
        while (above + 1 < grid->given && hz[above] < at_hz * (1 - 1e-6F))
            above++;
        float complex value = real[above] + I * imaginary[above];
        if (hz[above] > at_hz * (1 + 1e-6F)) {
            float complex below = above ? real[above - 1] + I * imaginary[above - 1] : cabsf(value);
            float below_hz = above ? hz[above - 1] : 0,
                  share = (at_hz - below_hz) / (hz[above] - below_hz);
            value = lerpf(cabsf(below), cabsf(value), share) *
                    cexpf(I * (cargf(below) + share * cargf(value * conjf(below))));
        }
        grid->values[2 * bin] = crealf(value);
        grid->values[2 * bin + 1] = cimagf(value);
    }
}

/* Simulations refer their phase to the head's centre, so the near ear comes before time zero and
 * wraps to the end. Then all responses are turned by a quarter. */
static void unwrap_onsets(hrtf_set *set, float *spare) {
    size_t quarter = set->taps / 4;
    double total = 0, last = 0, earlier = 0;
    for (size_t i = 0; i < 2 * set->count * set->taps; i++) {
        double power = (double)set->responses[i] * set->responses[i];
        size_t from_end = set->taps - i % set->taps;
        total += power;
        last += from_end <= quarter ? power : 0;
        earlier += from_end > quarter && from_end <= 2 * quarter ? power : 0;
    }
    for (size_t i = 0; last > 1e-4 * total && last > 2 * earlier && i < 2 * set->count; i++) {
        float *taps = set->responses + i * set->taps;
        memcpy(spare, taps + set->taps - quarter, quarter * sizeof *taps);
        memmove(taps + quarter, taps, (set->taps - quarter) * sizeof *taps);
        memcpy(taps, spare, quarter * sizeof *taps);
    }
}

bool sofa_read_transfer_functions(netcdf_file *file, const netcdf_variable *real, hrtf_set *set) {
    netcdf_variable imaginary = netcdf_find(file, "Data.Imag"),
                    frequencies = netcdf_find(file, "N");
    size_t count = real->sizes[0];
    even_grid grid = {.given = real->count / count / 2};
    if (imaginary.count != real->count || frequencies.count != grid.given || grid.given < 4)
        return FAIL_INPUT(
            file->log,
            "Data.Real needs a Data.Imag of its shape, and its frequencies (4 or more) in N");
    grid.hz = netcdf_read(file, &frequencies);
    if (!grid.hz || !plan_grid(file, &grid))
        return false;
    if (2 * count * grid.taps > LIMIT_HRTF_VALUES)
        return FAIL_INPUT(file->log, "its impulse responses would be beyond the limit of %d values",
                          LIMIT_HRTF_VALUES);
    const float *re = netcdf_read(file, real), *im = re ? netcdf_read(file, &imaginary) : NULL;
    if (!im || !hrtf_set_init(set, 2.0 * grid.hz[grid.given - 1], count, grid.taps, file->log))
        return false;
    for (size_t i = 0; i < 2 * count; i++) {
        sample(&grid, re + i * grid.given, im + i * grid.given);
        kernels_find("auto")->mix(grid.response, grid.rows, grid.values, 2 * grid.bins,
                                  grid.padded_taps);
        memcpy(set->responses + i * grid.taps, grid.response, grid.taps * sizeof(float));
    }
    unwrap_onsets(set, grid.response);
    return true;
}
