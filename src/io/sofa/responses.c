/* Impulse responses and second-order sections. */
#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "io/sofa/sofa.h"

#define SECTIONS_RING_S 0.02
enum { SECTION_VALUES = 6, MOST_SECTIONS = 256 };

bool sofa_read_rate(netcdf_file *file, double *rate_hz) {
    netcdf_variable variable = netcdf_find(file, "Data.SamplingRate");
    const float *rates = netcdf_read(file, &variable);
    if (!rates)
        return false;
    for (size_t i = 0; i < variable.count; i++)
        if (rates[i] != rates[0])
            return FAIL_INPUT(file->log, "Data.SamplingRate differs between measurements");
    *rate_hz = rates[0];
    return (*rate_hz >= LIMIT_LOWEST_RATE_HZ && *rate_hz <= LIMIT_HIGHEST_RATE_HZ) ||
           FAIL_INPUT(file->log, "Data.SamplingRate is %g Hz; the limit is %d to %d", *rate_hz,
                      LIMIT_LOWEST_RATE_HZ, LIMIT_HIGHEST_RATE_HZ);
}

/* `section` is b0 b1 b2 a0 a1 a2. False if it is not stable. */
static bool filter(const float *section, float *taps, size_t count) {
    double a0 = section[3];
    if (a0 == 0)
        return false;
    double a1 = section[4] / a0, a2 = section[5] / a0, state[2] = {0, 0};
    if (fabs(a2) >= 1 || fabs(a1) >= 1 + a2)
        return false;
    for (size_t i = 0; i < count; i++) {
        double in = taps[i] / a0, out = section[0] * in + state[0];
        state[0] = section[1] * in - a1 * out + state[1];
        state[1] = section[2] * in - a2 * out;
        if (!(fabs(out) < 1e12))
            return false;
        taps[i] = fabs(out) < 1e-30 ? 0 : (float)out;
    }
    return true;
}

static bool read_sections(netcdf_file *file, const netcdf_variable *data, double rate_hz,
                          hrtf_set *set) {
    size_t values = data->count / data->sizes[0] / 2, taps = (size_t)(SECTIONS_RING_S * rate_hz);
    if (values % SECTION_VALUES || values / SECTION_VALUES > MOST_SECTIONS ||
        2 * data->sizes[0] * taps > LIMIT_HRTF_VALUES)
        return FAIL_INPUT(file->log,
                          "Data.SOS has %zu values for each of %zu measurements; it needs 6 for "
                          "each section, within the limits",
                          values, data->sizes[0]);
    const float *section = netcdf_read(file, data);
    if (!section || !hrtf_set_init(set, rate_hz, data->sizes[0], taps, file->log))
        return false;
    for (size_t i = 0; i < 2 * set->count; i++) {
        float *response = hrtf_set_response(set, i / 2, i % 2);
        response[0] = 1;
        for (size_t k = 0; k < values / SECTION_VALUES; k++, section += SECTION_VALUES)
            if (!filter(section, response, taps))
                return FAIL_INPUT(
                    file->log,
                    "second-order section %zu of measurement %zu in Data.SOS is unstable", k + 1,
                    i / 2 + 1);
    }
    return true;
}

bool sofa_read_responses(netcdf_file *file, hrtf_set *set) {
    netcdf_variable data = sofa_data(file);
    double rate_hz = 0;
    if (!strcmp(data.name, "Data.Real"))
        return sofa_read_transfer_functions(file, &data, set);
    if (!sofa_read_rate(file, &rate_hz))
        return false;
    if (!strcmp(data.name, "Data.SOS"))
        return read_sections(file, &data, rate_hz, set);
    return hrtf_set_init(set, rate_hz, data.sizes[0], data.count / data.sizes[0] / 2, file->log) &&
           netcdf_read_into(file, &data, set->responses);
}
