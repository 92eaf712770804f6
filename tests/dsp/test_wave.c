/* The wave solver's kernels, in each set that this processor runs. */
#include "dsp/kernels/kernels.h"
#include "support/check.h"

enum { BLOCKS = 5, ROW = BLOCKS * WAVE_BLOCK, PLANE = 3 * ROW, MEMORIES = 2 + 2 * BLOCKS };
enum { STAGGER_FLOATS = sizeof(wave_stagger) / sizeof(float) };

static wave_stagger *random_staggers(size_t count, double low, double high) {
    float *values = zeros(count * STAGGER_FLOATS);
    for (size_t i = 0; i < count * STAGGER_FLOATS; i++)
        values[i] = (float)uniform(low, high);
    return (wave_stagger *)values;
}

static wave_cut random_cut(void) {
    wave_cut cut;
    for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
        cut.low_openings[lane] = (int32_t)uniform(0, 1 << 3 * WAVE_OPENING_BITS);
        cut.high_openings[lane] = (int32_t)uniform(0, 1 << 3 * WAVE_OPENING_BITS);
        cut.gains[lane] = (float)uniform(0, 1.0 / WAVE_OPEN);
    }
    return cut;
}

/* `state` holds the row's last pressures, and then the layer's memories. */
static float *stepped(const kernels *cpu, wave_row row, const float *state) {
    size_t count = ROW + MEMORIES * STAGGER_FLOATS;
    float *copy = memcpy(zeros(count), state, count * sizeof(float));
    wave_stagger *memories = (wave_stagger *)(copy + ROW);

    row.next = copy;
    row.ahead = state;
    row.along_x[0].memories = memories;
    row.along_x[1].memories = memories + 1;
    row.along_y.memories = memories + 2;
    row.along_z.memories = memories + 2 + BLOCKS;
    cpu->wave_step(&row);
    return copy;
}

TEST(a_step_equals_its_plain_twin) {
    static const uint8_t kinds[BLOCKS] = {WAVE_AIR, WAVE_CUT, WAVE_SOLID, WAVE_AIR, WAVE_CUT};
    const wave_cut cuts[] = {random_cut(), random_cut()};
    const wave_stagger *decays = random_staggers(4, 0.3, 1);
    size_t count = ROW + MEMORIES * STAGGER_FLOATS;

    for (unsigned layers = 0; layers < 4; layers++) {
        wave_row row = {.now = noise(3 * PLANE, 1) + PLANE + ROW,
                        .row_stride = ROW,
                        .plane_stride = PLANE,
                        .blocks = BLOCKS,
                        .kinds = kinds,
                        .cuts = cuts,
                        .along_x = {{.decays = decays}, {.decays = decays + 1}},
                        .along_y = {.decays = layers & 1 ? decays + 2 : NULL},
                        .along_z = {.decays = layers & 2 ? decays + 3 : NULL}};
        const float *before = noise(count, 1);
        const float *wanted = stepped(&kernels_plain, row, before);
        assert_above(difference_db(wanted, before, ROW), -10);
        for (size_t set = 1; kernels_at(set); set++)
            assert_below(difference_db(stepped(kernels_at(set), row, before), wanted, count), -120);
    }
}

TEST(sources_radiate_with_their_gains_and_delays) {
    enum { BINS = 37, STRIDE = 80 };
    const float *spectra = noise(WAVE_SOURCES * 2 * STRIDE, 1);
    double complex first[WAVE_SOURCES][WAVE_BLOCK];
    double radians[WAVE_SOURCES][WAVE_BLOCK];
    wave_paths paths;
    for (size_t source = 0; source < WAVE_SOURCES; source++) {
        for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
            first[source][lane] = uniform(-1, 1) + I * uniform(-1, 1);
            radians[source][lane] = uniform(-PI, PI);
            paths.real.first[source][lane] = (float)creal(first[source][lane]);
            paths.imaginary.first[source][lane] = (float)cimag(first[source][lane]);
            paths.real.turn[source][lane] = (float)cos(radians[source][lane]);
            paths.imaginary.turn[source][lane] = (float)sin(radians[source][lane]);
        }
    }

    for (size_t set = 0; kernels_at(set); set++) {
        wave_sums *sums = ARENA_NEW(&test_pool, wave_sums, BINS);
        kernels_at(set)->wave_radiate(sums, &paths, spectra, STRIDE, BINS);
        kernels_at(set)->wave_radiate(sums, &paths, spectra, STRIDE, BINS);

        for (size_t i = 0; i < BINS * 2 * WAVE_BLOCK; i++) {
            size_t lane = i % WAVE_BLOCK;
            size_t ear = i / WAVE_BLOCK % 2;
            size_t bin = i / WAVE_BLOCK / 2;
            double complex wanted = 0;
            for (size_t source = 0; source < WAVE_SOURCES; source++) {
                const float *value = spectra + (2 * source + ear) * STRIDE + 2 * bin;
                wanted += 2 * (value[0] + I * value[1]) * first[source][lane] *
                          cexp(I * radians[source][lane] * (double)bin);
            }
            double complex got = sums[bin].real[ear][lane] + I * sums[bin].imaginary[ear][lane];
            assert_below(cabs(got - wanted), 1e-4);
        }
    }
}

RUN_TESTS(CASE(a_step_equals_its_plain_twin), CASE(sources_radiate_with_their_gains_and_delays))
