#include "support/heads.h"

#include <netcdf.h>
#include <unistd.h>

enum { ONSET = 24 };

vec3 spiral_direction(size_t index, size_t count) {
    double height = 1 - (2.0 * (double)index + 1) / (double)count;
    return direction_of((float)fmod((double)index * 137.50776, 360),
                        (float)(asin(height) * 180 / PI));
}

vec3 random_direction(void) {
    return direction_of((float)uniform(-180, 180), (float)(asin(uniform(-1, 1)) * 180 / PI));
}

float toy_gain(vec3 direction, size_t ear) {
    return 0.6F + (ear ? 0.3F : -0.3F) * direction.x + 0.1F * direction.y;
}

float toy_tilt(vec3 direction) {
    return 0.4F * direction.z;
}

int toy_lag_frames(vec3 direction, size_t ear) {
    return (int)lroundf((ear ? -14.0F : 14.0F) * direction.x);
}

hrtf_set toy_set(size_t count, double rate_hz) {
    static const vec3 axes[] = {{0, 1, 0}, {-1, 0, 0}, {0, -1, 0},
                                {1, 0, 0}, {0, 0, 1},  {0, 0, -1}};
    hrtf_set set = {.rate_hz = rate_hz,
                    .count = count,
                    .taps = TOY_TAPS,
                    .directions = ARENA_NEW(&test_pool, vec3, count),
                    .responses = zeros(count * 2 * TOY_TAPS),
                    .extra_itd_s = zeros(count)};
    for (size_t i = 0; i < count; i++) {
        vec3 at = set.directions[i] = i < 6 ? axes[i] : spiral_direction(i - 6, count - 6);
        for (size_t ear = 0; ear < 2; ear++) {
            float *onset = hrtf_set_response(&set, i, ear) + ONSET + toy_lag_frames(at, ear);
            onset[0] = toy_gain(at, ear);
            onset[1] = onset[0] * toy_tilt(at);
        }
    }
    return set;
}

typedef struct writer {
    int file;
    sofa_style style;
} writer;

static void put_text(const writer *out, int owner, const char *name, const char *value) {
    assert_int_equal(out->style.string_attributes
                         ? nc_put_att_string(out->file, owner, name, 1, &value)
                         : nc_put_att_text(out->file, owner, name, strlen(value), value),
                     NC_NOERR);
}

static void put(const writer *out, const char *name, const char *shape, const float *values,
                const char *type) {
    int dimensions[4], variable = 0, rank = (int)strlen(shape);
    for (int i = 0; i < rank; i++)
        assert_int_equal(nc_inq_dimid(out->file, (char[]){shape[i], 0}, &dimensions[i]), NC_NOERR);
    assert_int_equal(nc_def_var(out->file, name, out->style.single_precision ? NC_FLOAT : NC_DOUBLE,
                                rank, dimensions, &variable),
                     NC_NOERR);
    if (type)
        put_text(out, variable, "Type", type);
    if (type && out->style.radians)
        put_text(out, variable, "Units", "radian, radian, metre");
    assert_int_equal(nc_put_var_float(out->file, variable, values), NC_NOERR);
}

static void put_positions(const writer *out, const hrtf_set *set) {
    float *positions = zeros(3 * set->count);
    for (size_t i = 0; i < set->count; i++) {
        vec3 at = set->directions[i];
        float radius = out->style.radii_m ? out->style.radii_m[i] : 1.2F;
        at = out->style.turned_listener ? (vec3){-at.y, at.x, at.z} : at;
        vec3 row = out->style.cartesian
                       ? vec3_scale((vec3){at.y, -at.x, at.z}, radius)
                       : (vec3){fmodf(azimuth_deg_of(at) + 360, 360), elevation_deg_of(at), radius};
        if (out->style.radians)
            row = (vec3){row.x * RADIANS_PER_DEGREE, row.y * RADIANS_PER_DEGREE, radius};
        memcpy(positions + 3 * i, &row, sizeof row);
    }
    put(out, "SourcePosition", "MC", positions, out->style.cartesian ? "cartesian" : "spherical");
    put(out, "ListenerView", "IC",
        out->style.turned_listener ? (float[]){0, 1, 0} : (float[]){1, 0, 0}, "cartesian");
    /* The wrong way round, as in many real files. */
    put(out, "ReceiverPosition", "RCI", (float[]){0, -0.09F, 0, 0, 0.09F, 0}, "cartesian");
}

static void put_spectra(const writer *out, const hrtf_set *set, size_t bins) {
    float *hz = zeros(bins), *real = zeros(2 * set->count * bins),
          *imaginary = zeros(2 * set->count * bins);
    for (size_t i = 0; i < 2 * set->count * bins; i++) {
        double at_hz = hz[i % bins] =
            (float)((double)(i % bins) * set->rate_hz / (double)set->taps);
        double complex value =
            response_at(set->responses + i / bins * set->taps, set->taps, at_hz, set->rate_hz);
        if (out->style.data == AS_CENTRED_SPECTRA)
            value *= cexp(2 * PI * I * at_hz * ONSET / set->rate_hz);
        real[i] = (float)creal(value);
        imaginary[i] = (float)cimag(value);
    }
    put(out, "N", "N", hz, NULL);
    put(out, "Data.Real", "MRN", real, NULL);
    put(out, "Data.Imag", "MRN", imaginary, NULL);
}

/* A toy set with its lags moved into Data.Delay. The second section undoes the first's pole. */
static void put_aligned(const writer *out, const hrtf_set *set, size_t length) {
    float *values = zeros(2 * set->count * length), *delays = zeros(2 * set->count);
    for (size_t i = 0; i < 2 * set->count; i++) {
        vec3 at = set->directions[i / 2];
        float gain = toy_gain(at, i % 2), second = gain * toy_tilt(at);
        const float sections[] = {2 * gain, 2 * second, 0, 2, -1, 0, 1, -0.5F, 0, 1, 0, 0},
                    taps[] = {gain, second};
        delays[i] = (float)toy_lag_frames(at, i % 2);
        memcpy(values + i * length, out->style.data ? sections : taps,
               out->style.data ? sizeof sections : sizeof taps);
    }
    put(out, out->style.data ? "Data.SOS" : "Data.IR", "MRN", values, NULL);
    put(out, "Data.Delay", "MR", delays, NULL);
}

const char *save_sofa(const char *path, const hrtf_set *set, sofa_style style) {
    writer out = {.style = style};
    bool spectra = style.data == AS_SPECTRA || style.data == AS_CENTRED_SPECTRA;
    size_t length = spectra ? set->taps / 2 + 1 : (style.data == AS_SECTIONS ? 12 : set->taps);
    const size_t sizes[] = {set->count, 2, length, 1, 3};
    assert_int_equal(nc_create(path, NC_NETCDF4, &out.file), NC_NOERR);
    for (int i = 0, id = 0; i < 5; i++)
        assert_int_equal(nc_def_dim(out.file, (char[]){"MRNIC"[i], 0}, sizes[i], &id), NC_NOERR);
    put_text(&out, NC_GLOBAL, "SOFAConventions",
             style.convention ? style.convention : "SimpleFreeFieldHRIR");
    put_positions(&out, set);
    if (spectra)
        put_spectra(&out, set, length);
    else if (style.delay_field || style.data == AS_SECTIONS)
        put_aligned(&out, set, length);
    else
        put(&out, "Data.IR", "MRN", set->responses, NULL);
    if (!spectra)
        put(&out, "Data.SamplingRate", "I", &(float){(float)set->rate_hz}, NULL);
    assert_int_equal(nc_close(out.file), NC_NOERR);
    return path;
}

const char *toy_options(void) {
    if (access("toy.sofa", F_OK) != 0) {
        hrtf_set set = toy_set(106, RATE);
        save_sofa("toy.sofa", &set, (sofa_style){0});
    }
    return "hrtf=toy.sofa hrtf-eq=none room=off";
}
