/* Each recorded source becomes a spectrum over that of the pulse, and their sum is taken at each
 * direction. By reciprocity that is the ear's response to a source there. The pulse carries its
 * bass down to 0 Hz, and the head is quiet again before the run ends, so none has to be rebuilt.
 *
 * Short waves travel a little slowly on the grid. So each bin is read at the frequency at which the
 * grid has that bin's true wavelength, on average over directions. */
#include "tools/simulate/solver/far_field.h"

#include <string.h>

#include "tools/simulate/solver/response.h"

#define FADED_FRACTION 0.25 /* of the run, at its end */

enum { JOB_SOURCES = 256, JOB_BLOCKS = 4, JOB_DIRECTIONS = JOB_BLOCKS * WAVE_BLOCK };

typedef struct far_field {
    hrtf_set *set;
    const recorder *recording;
    const kernels *cpu;

    size_t stride;           /* of a spectrum, whose bins are real and imaginary in turn */
    const float **transform; /* [pass][stride]: what a sample adds to each bin */
    float *spectra;          /* [source][ear][stride] */
    wave_sums *sums;         /* [thread][JOB_BLOCKS][bin] */
    fft plan;
} far_field;

static size_t stride_of(const wave_plan *plan) {
    return round_up_to(2 * plan->bins, KERNEL_WIDEST);
}

double far_field_bytes(const wave_plan *plan) {
    return (double)(recorder_source_count(plan) * EARS * stride_of(plan) * sizeof(float));
}

/* On the grid, sin^2(w/2) is the Courant number squared times the sum over the axes of sin^2(k/2),
 * with w in radians a step and k in radians a cell. The mean of that sum has a closed form. */
static double radians_per_step(const wave_plan *plan, size_t bin) {
    double radians_per_cell =
        2 * PI * simulated_bin_hz(bin) * plan->cells.cell_mm / 1000 / SPEED_OF_SOUND_M_S;
    double mean_sum = 1.5 * (1 - sin(radians_per_cell) / radians_per_cell);
    return 2 * asin(sqrt(WAVE_COURANT_SQUARED * mean_sum));
}

static double fade_at(const wave_plan *plan, size_t pass) {
    double left = 1 - ((double)pass + 0.5) / (double)plan->passes;
    return left < FADED_FRACTION ? (1 - cos(PI * left / FADED_FRACTION)) / 2 : 1;
}

static void fill_transform(const wave_plan *plan, size_t stride, float *transform) {
    for (size_t bin = 0; bin < plan->bins; bin++) {
        double radians = radians_per_step(plan, bin);
        double complex pulse = 0;
        for (size_t step = 0; wave_plan_pulse(plan, step) > 0; step++)
            pulse += wave_plan_pulse(plan, step) * cexp(-I * radians * (double)step);

        for (size_t pass = 0; pass < plan->passes; pass++) {
            double step = (double)((pass + 1) * plan->pass_steps);
            double weight = (double)plan->pass_steps * fade_at(plan, pass);
            double complex value = weight * cexp(-I * radians * step) / pulse;
            transform[pass * stride + 2 * bin] = (float)creal(value);
            transform[pass * stride + 2 * bin + 1] = (float)cimag(value);
        }
    }
}

static void transform_sources(void *context, size_t job, size_t thread_index) {
    (void)thread_index;
    const far_field *self = context;
    size_t passes = self->recording->plan->passes;
    size_t end = MIN((job + 1) * JOB_SOURCES, self->recording->source_count);

    for (size_t signal = job * JOB_SOURCES * EARS; signal < end * EARS; signal++)
        self->cpu->mix(self->spectra + signal * self->stride, self->transform,
                       self->recording->signals + signal * passes, passes, self->stride);
}

/* The far points of one block of directions. */
typedef struct far_points {
    float x_mm[WAVE_BLOCK];
    float y_mm[WAVE_BLOCK];
    float z_mm[WAVE_BLOCK];
} far_points;

static far_points far_points_from(const hrtf_set *set, size_t first) {
    far_points points;
    for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
        /* A set has x to the right and y to the front. */
        vec3 direction = set->directions[MIN(first + lane, set->count - 1)];
        points.x_mm[lane] = SOURCE_DISTANCE_MM * direction.y;
        points.y_mm[lane] = SOURCE_DISTANCE_MM * -direction.x;
        points.z_mm[lane] = SOURCE_DISTANCE_MM * direction.z;
    }
    return points;
}

/* Each path is over the one from the head's centre. The first bin lies half a bin up. */
static void find_paths(const far_field *self, const vec3 *sources_mm, const far_points *points,
                       wave_paths *paths) {
    const float turns_per_mm = (float)(2 * simulated_bin_hz(0) / 1000 / SPEED_OF_SOUND_M_S);
    wave_phasor_parts *magnitudes = &paths->real;
    wave_phasor_parts *turns = &paths->imaginary;

    for (size_t source = 0; source < WAVE_SOURCES; source++) {
        vec3 from = sources_mm[source];
        for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
            vec3 to = {points->x_mm[lane], points->y_mm[lane], points->z_mm[lane]};
            float length_mm = distance_between(from, to);
            magnitudes->first[source][lane] = SOURCE_DISTANCE_MM / length_mm;
            magnitudes->turn[source][lane] = 1;
            turns->turn[source][lane] = (SOURCE_DISTANCE_MM - length_mm) * turns_per_mm;
            turns->first[source][lane] = turns->turn[source][lane] / 2;
        }
    }
    self->cpu->from_polar((float *)paths, sizeof(wave_phasor_parts) / sizeof(float));
}

static void write_responses(const far_field *self, const wave_sums *sums, size_t first) {
    size_t bins = self->recording->plan->bins;
    for (size_t lane = 0; lane < WAVE_BLOCK && first + lane < self->set->count; lane++) {
        for (size_t ear = 0; ear < EARS; ear++) {
            double complex spectrum[SIMULATED_BINS];
            for (size_t bin = 0; bin < bins; bin++)
                spectrum[bin] = sums[bin].real[ear][lane] + I * sums[bin].imaginary[ear][lane];
            response_from_spectrum(&self->plan, spectrum, bins,
                                   hrtf_set_response(self->set, first + lane, ear));
        }
    }
}

/* A job takes a few blocks of directions, so that the spectra are fetched once for them all. */
static void sum_directions(void *context, size_t job, size_t thread_index) {
    const far_field *self = context;
    const recorder *recording = self->recording;
    size_t bins = recording->plan->bins;
    wave_sums *sums = self->sums + thread_index * JOB_BLOCKS * bins;
    memset(sums, 0, JOB_BLOCKS * bins * sizeof *sums);

    far_points points[JOB_BLOCKS];
    for (size_t block = 0; block < JOB_BLOCKS; block++)
        points[block] = far_points_from(self->set, job * JOB_DIRECTIONS + block * WAVE_BLOCK);

    for (size_t source = 0; source < recording->source_count; source += WAVE_SOURCES) {
        const float *spectra = self->spectra + source * EARS * self->stride;
        for (size_t block = 0; block < JOB_BLOCKS; block++) {
            wave_paths paths;
            find_paths(self, recording->sources_mm + source, &points[block], &paths);
            self->cpu->wave_radiate(sums + block * bins, &paths, spectra, self->stride, bins);
        }
    }

    for (size_t block = 0; block < JOB_BLOCKS; block++)
        write_responses(self, sums + block * bins, job * JOB_DIRECTIONS + block * WAVE_BLOCK);
}

static bool prepare(far_field *self, size_t threads, arena *pool) {
    const wave_plan *plan = self->recording->plan;
    float *transform = arena_alloc(pool, plan->passes * self->stride, sizeof(float));
    self->transform = ARENA_NEW(pool, const float *, plan->passes);
    self->spectra =
        arena_alloc(pool, self->recording->source_count * EARS * self->stride, sizeof(float));
    self->sums = arena_alloc(pool, threads * JOB_BLOCKS * plan->bins, sizeof(wave_sums));
    if (!fft_init(&self->plan, pool, self->cpu, SIMULATED_TAPS))
        return false;

    fill_transform(plan, self->stride, transform);
    for (size_t pass = 0; pass < plan->passes; pass++)
        self->transform[pass] = transform + pass * self->stride;
    return true;
}

bool far_field_fill(hrtf_set *set, const recorder *recording, const kernels *cpu, workers *team) {
    far_field self = {
        .set = set, .recording = recording, .cpu = cpu, .stride = stride_of(recording->plan)};
    arena pool = {0};
    bool is_prepared = prepare(&self, workers_count(team), &pool);
    if (is_prepared) {
        workers_run(team, transform_sources, &self,
                    (recording->source_count + JOB_SOURCES - 1) / JOB_SOURCES);
        workers_run(team, sum_directions, &self,
                    (set->count + JOB_DIRECTIONS - 1) / JOB_DIRECTIONS);
    }
    arena_free(&pool);
    return is_prepared;
}
