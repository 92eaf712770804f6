/* Two passes: the first finds the gain, and the second subtracts. One pass could give the residue
 * from sums of products, but their rounding would hide whether it is exactly zero.
 *
 * The gain is the median of the steps' gains. A mean would be pulled off by one drop-out or one
 * changed bar, and then nothing would cancel, where the test should show just that place. */
#include "tools/compare/null_test.h"

#include <stdlib.h>

#include "base/numeric.h"

#define SHORTEST_STEP_S 0.1

/* A step differs if its residue is above both of the first two, or peaks above the third. Two
 * dithers at 16 bits leave -93 dBFS. */
#define DIFFERING_DBFS (-90.0)
#define DIFFERING_DB (-60.0) /* against A */
#define DIFFERING_PEAK_DBFS (-60.0)

/* Steps that are further than this under the loudest say nothing of the gain. */
#define GAIN_RANGE_DB 40.0

enum { PIECE_FRAMES = 8192 };

typedef struct step_sums {
    double a_energy;
    double b_energy;
    double residue_energy;
    double peak;
    int64_t peak_frame;
} step_sums;

typedef struct subtractor {
    stereo_input *a;
    stereo_input *b;
    const pairing *paired;
    int64_t first; /* the frames of A that B has too */
    int64_t end;
    int64_t step_frames;

    double products[2]; /* of A and B, by A's ear */
    double gains[2];    /* the same way, with their signs */
    step_sums steps[NULL_MOST_STEPS];
    float samples[2][2][PIECE_FRAMES]; /* [A, B][A's ear] */
} subtractor;

typedef void (*piece_visitor)(subtractor *self, step_sums *step, int64_t first, size_t frames);

static void add_energies(subtractor *self, step_sums *step, int64_t first, size_t frames) {
    (void)first;
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t i = 0; i < frames; i++) {
            double a = self->samples[0][ear][i];
            double b = self->samples[1][ear][i];
            step->a_energy += a * a;
            step->b_energy += b * b;
            self->products[ear] += a * b;
        }
    }
}

static void add_residue(subtractor *self, step_sums *step, int64_t first, size_t frames) {
    for (size_t ear = 0; ear < 2; ear++) {
        double inverse_gain = 1 / self->gains[ear];
        for (size_t i = 0; i < frames; i++) {
            double residue = self->samples[1][ear][i] * inverse_gain - self->samples[0][ear][i];
            step->residue_energy += residue * residue;
            if (fabs(residue) > step->peak) {
                step->peak = fabs(residue);
                step->peak_frame = first + (int64_t)i;
            }
        }
    }
}

static bool visit_pieces(subtractor *self, piece_visitor visit, diag *log) {
    size_t b_left = self->paired->is_swapped ? 1 : 0;
    float *const a_ears[2] = {self->samples[0][0], self->samples[0][1]};
    float *const b_ears[2] = {self->samples[1][b_left], self->samples[1][1 - b_left]};

    int64_t at = self->first;
    while (at < self->end) {
        int64_t step = (at - self->first) / self->step_frames;
        int64_t step_end = MIN(self->first + (step + 1) * self->step_frames, self->end);
        size_t frames = (size_t)MIN(step_end - at, PIECE_FRAMES);
        if (!stereo_read(self->a, at, frames, a_ears, log))
            return false;
        if (!stereo_read(self->b, at + self->paired->offset_frames, frames, b_ears, log))
            return false;

        visit(self, &self->steps[step], at, frames);
        at += (int64_t)frames;
    }
    return true;
}

static int compare_gains(const void *a, const void *b) {
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first > second) - (first < second);
}

static double median_gain(const subtractor *self, size_t steps) {
    double loudest = 0;
    for (size_t i = 0; i < steps; i++)
        loudest = MAX(loudest, self->steps[i].a_energy);

    double gains[NULL_MOST_STEPS];
    size_t count = 0;
    size_t unchanged = 0;
    for (size_t i = 0; i < steps; i++) {
        const step_sums *step = &self->steps[i];
        if (step->a_energy <= loudest * pow(10, -GAIN_RANGE_DB / 10) || step->b_energy == 0)
            continue;

        gains[count] = sqrt(step->b_energy / step->a_energy);
        count++;
        if (step->b_energy == step->a_energy)
            unchanged++;
    }

    /* Any stretch that is exactly the same shows that the gain is. */
    if (count == 0 || unchanged > 1)
        return 1;
    qsort(gains, count, sizeof *gains, compare_gains);
    return gains[count / 2];
}

static double level_db_of(double power) {
    return power > 0 ? 10 * log10(power) : -INFINITY;
}

static bool differs(const null_test *test, size_t step, double peak) {
    /* Making a quieter B as loud as A raises its dither too. */
    double raised_db = fmax(0, -level_db_of(test->gain * test->gain));
    if (level_db_of(peak * peak) > DIFFERING_PEAK_DBFS + raised_db)
        return true;

    double residue_dbfs = test->residue_dbfs[step];
    return residue_dbfs > DIFFERING_DBFS + raised_db &&
           residue_dbfs > test->a_dbfs[step] + DIFFERING_DB;
}

static void note_difference(null_test *test, size_t step) {
    if (test->differing_steps == 0)
        test->first_difference_s = test->start_s + (double)step * test->step_s;
    test->last_difference_s = fmin(test->start_s + (double)(step + 1) * test->step_s, test->end_s);
    test->differing_steps++;
}

static void sum_up(const subtractor *self, null_test *out) {
    step_sums whole = {0};
    for (size_t i = 0; i < out->steps; i++) {
        const step_sums *step = &self->steps[i];
        int64_t frames_left = self->end - self->first - (int64_t)i * self->step_frames;
        double samples = 2 * (double)MIN(self->step_frames, frames_left);
        out->a_dbfs[i] = level_db_of(step->a_energy / samples);
        out->residue_dbfs[i] = level_db_of(step->residue_energy / samples);

        bool is_different = differs(out, i, step->peak);
        if (is_different)
            note_difference(out, i);
        if (is_different || out->a_dbfs[i] > DIFFERING_DBFS)
            out->sounding_steps++;

        whole.a_energy += step->a_energy;
        whole.residue_energy += step->residue_energy;
        if (step->peak > whole.peak) {
            whole.peak = step->peak;
            whole.peak_frame = step->peak_frame;
        }
    }

    out->depth_db = level_db_of(whole.residue_energy / whole.a_energy);
    out->peak_dbfs = level_db_of(whole.peak * whole.peak);
    out->peak_s = whole.peak > 0 ? (double)whole.peak_frame / self->a->rate_hz : NAN;
}

static bool subtract(subtractor *self, null_test *out, diag *log) {
    int64_t offset_frames = self->paired->offset_frames;
    double rate_hz = self->a->rate_hz;
    self->first = MAX(-offset_frames, 0);
    self->end = MIN(self->a->frames, self->b->frames - offset_frames);

    /* A step is a whole number of the shortest. */
    int64_t frames = self->end - self->first;
    int64_t shortest_frames = llround(SHORTEST_STEP_S * rate_hz);
    self->step_frames = shortest_frames * ((frames - 1) / (shortest_frames * NULL_MOST_STEPS) + 1);
    *out = (null_test){.start_s = (double)self->first / rate_hz,
                       .end_s = (double)self->end / rate_hz,
                       .step_s = (double)self->step_frames / rate_hz,
                       .steps = (size_t)((frames - 1) / self->step_frames + 1)};
    if (!visit_pieces(self, add_energies, log))
        return false;

    out->gain = median_gain(self, out->steps);
    for (size_t ear = 0; ear < 2; ear++) {
        bool is_inverted = self->paired->is_inverted && self->products[ear] < 0;
        self->gains[ear] = is_inverted ? -out->gain : out->gain;
    }
    if (!visit_pieces(self, add_residue, log))
        return false;

    sum_up(self, out);
    return true;
}

bool null_test_run(null_test *out, stereo_input *a, stereo_input *b, const pairing *paired,
                   diag *log) {
    subtractor *self = calloc(1, sizeof *self);
    if (!self)
        return FAIL_MEMORY(log);

    self->a = a;
    self->b = b;
    self->paired = paired;
    bool is_done = subtract(self, out, log);
    free(self);
    return is_done;
}
