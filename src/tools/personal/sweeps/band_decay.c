/* A measured decay ends in the noise of the room and the recorder:
 *
 *     dB |\  peak
 *        | `-.
 *        |    `-.   the line is fitted here,
 *        |       `-.     down to the knee
 *        |          `-.______________________  noise: the median of the last quarter
 *        |              ` .
 *        |                  ` .  what the gain makes of it
 *
 * With D as the line's power and N as the noise's, the band holds D + N, so a gain of
 * sqrt(D / (D + N)) leaves D. It is 1 while the room is well above the noise. Later it shapes the
 * noise into the rest of the decay, so the tail neither hisses on nor stops short.
 *
 * A room may decay quickly at first and slowly later, and a line through both parts would cut the
 * slow one short. So later lines are fitted nearer the noise, with the noise subtracted, and each
 * is used if it is clearly the slower. */
#include "tools/personal/sweeps/band_decay.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"

/* Levels over the noise. The knee is the last block above the first, and the line is fitted from
 * the second down to it. */
#define KNEE_DB 10.0
#define TOP_OF_FIT_DB 35.0

#define KNEE_TOLERANCE_DB 4.0 /* how far the line may pass from KNEE_DB at the knee */
#define LEAST_FALL_DB 4.0     /* a line that falls by less tells no rate of decay */
#define QUICK_SLOPE_DB (-20.0)
#define FAR_ABOVE_NOISE_DB 100.0

/* So that chance does not choose a late line, it must fall by this many standard errors, and be
 * slower than the line before by that many. */
#define FALL_ERRORS 5.0
#define SLOWER_ERRORS 1.0
#define LEAST_LATE_RATIO 0.25 /* of a block's decay to the noise, which may come out negative */

enum { FEWEST_LATE_POINTS = 5, SMOOTHING_BLOCKS = 5 };

/* The levels over the noise between which a late line is fitted. */
typedef struct late_span {
    double top_db;
    double end_db;
} late_span;

static const late_span LATE_SPANS[] = {{.top_db = 15, .end_db = 3}, {.top_db = 9, .end_db = 1.5}};

/* If the line explains this much of the level at the end, that level is no noise floor. */
#define STILL_DECAYING_FRACTION 0.5

/* How far a decay that is cut off falls from its first third to its last, and how much of that
 * follows the second. A longer fall has a knee, and a slower one is a noise that changes. */
#define LEAST_CUT_FALL_DB 1.5
#define MOST_CUT_FALL_DB 20.0
#define SLOWEST_DECAY_DB_PER_S 4.0
#define LATE_FALL_FRACTION 0.2
#define EARLY_REFLECTIONS_DB 6.0

#define DECAY_FIRST_DB (-5.0)
#define DECAY_LAST_DB (-35.0)

enum { FEWEST_POINTS = 3, NOISE_PARTS = 4 };

/* The sums of a least-squares line. */
typedef struct line_fit {
    double count;
    double x;
    double y;
    double xx;
    double xy;
    double yy;
} line_fit;

static void add_point(line_fit *fit, double x, double y) {
    fit->count++;
    fit->x += x;
    fit->y += y;
    fit->xx += x * x;
    fit->xy += x * y;
    fit->yy += y * y;
}

/* NaN if the points are too few. */
static double slope_of(const line_fit *fit) {
    if (fit->count < FEWEST_POINTS)
        return NAN;
    return (fit->count * fit->xy - fit->x * fit->y) / (fit->count * fit->xx - fit->x * fit->x);
}

static double standard_error_of_slope(const line_fit *fit) {
    double x_spread = fit->xx - fit->x * fit->x / fit->count;
    double y_spread = fit->yy - fit->y * fit->y / fit->count;
    double unexplained = y_spread - pow(slope_of(fit), 2) * x_spread;
    return sqrt(fmax(unexplained, 0) / (fit->count - 2) / x_spread);
}

static int compare_powers(const void *a, const void *b) {
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first > second) - (first < second);
}

double band_decay_median(const double *powers, size_t count, double *scratch) {
    memcpy(scratch, powers, count * sizeof *scratch);
    qsort(scratch, count, sizeof *scratch, compare_powers);
    return (scratch[count / 2] + scratch[(count - 1) / 2]) / 2;
}

/* The last block above a level, from `first` on. One that follows a long gap is no echo, but some
 * other sound. */
static size_t last_above(const double *powers, size_t first, size_t end, double level_db,
                         size_t longest_gap_blocks) {
    size_t last = first;
    for (size_t block = first; block < end && block <= last + longest_gap_blocks + 1; block++)
        if (db_of_power(powers[block]) > level_db)
            last = block;
    return last;
}

/* Fits the line to the blocks up to the knee. Where they show no decay, the response has ended
 * within a block or two, and the line falls quickly from there. */
static void fit_line(band_decay *self, const double *powers, size_t knee, double noise_db) {
    size_t top = last_above(powers, self->peak_block, knee + 1, noise_db + TOP_OF_FIT_DB, knee);
    size_t first = MIN(top + 1, knee - MIN(knee, FEWEST_POINTS - 1));
    first = MAX(first, self->peak_block + 1);

    line_fit fit = {0};
    for (size_t block = first; block <= knee; block++)
        add_point(&fit, (double)block - (double)knee, db_of_power(powers[block]) - noise_db);
    double slope_db = slope_of(&fit);

    bool shows_decay = slope_db * fit.count < -LEAST_FALL_DB; /* false for NaN too */
    if (!shows_decay) {
        self->line =
            (decay_line){.time = (double)knee + 1, .level_db = KNEE_DB, .slope_db = QUICK_SLOPE_DB};
        return;
    }

    double knee_db = (fit.y - slope_db * fit.x) / fit.count;
    knee_db = fmin(fmax(knee_db, KNEE_DB - KNEE_TOLERANCE_DB), KNEE_DB + KNEE_TOLERANCE_DB);
    self->line =
        (decay_line){.time = (double)knee + 0.5, .level_db = knee_db, .slope_db = slope_db};
}

/* The middle of the first few blocks whose mean is under a level, or `blocks` if there are none. */
static size_t first_below(const double *powers, size_t first, size_t blocks, double level_db) {
    for (size_t block = first; block + SMOOTHING_BLOCKS <= blocks; block++) {
        double sum = 0;
        for (size_t i = 0; i < SMOOTHING_BLOCKS; i++)
            sum += powers[block + i];
        if (db_of_power(sum / SMOOTHING_BLOCKS) < level_db)
            return block + SMOOTHING_BLOCKS / 2;
    }
    return blocks;
}

static void fit_late_line(band_decay *self, const double *powers, size_t blocks, late_span span) {
    double noise_db = db_of_power(self->noise);
    size_t first = first_below(powers, self->peak_block, blocks, noise_db + span.top_db);
    size_t end = first_below(powers, first, blocks, noise_db + span.end_db);
    if (end == blocks || end < first + FEWEST_LATE_POINTS)
        return;

    line_fit fit = {0};
    for (size_t block = first; block < end; block++) {
        double ratio = fmax(powers[block] / self->noise - 1, LEAST_LATE_RATIO);
        add_point(&fit, (double)(block - first), db_of_power(ratio));
    }

    double slope_db = slope_of(&fit);
    double error_db = standard_error_of_slope(&fit);
    bool shows_decay = slope_db * fit.count < -LEAST_FALL_DB && slope_db < -FALL_ERRORS * error_db;
    bool is_slower = slope_db - SLOWER_ERRORS * error_db > self->late_line.slope_db;
    if (!shows_decay || !is_slower)
        return;

    self->late_line = (decay_line){.time = (double)first + 0.5,
                                   .level_db = (fit.y - slope_db * fit.x) / fit.count,
                                   .slope_db = slope_db};
}

static double level_db_at(decay_line line, double time) {
    return line.level_db + line.slope_db * (time - line.time);
}

/* The decay's power over the noise's. */
static double line_ratio(const band_decay *self, double time) {
    double level_db = fmax(level_db_at(self->line, time), level_db_at(self->late_line, time));
    return pow(10, fmin(level_db, FAR_ABOVE_NOISE_DB) / 10);
}

band_decay band_decay_fit(const double *powers, size_t blocks, size_t longest_gap_blocks,
                          double *scratch) {
    band_decay self = {0};
    if (blocks < BAND_DECAY_FEWEST_BLOCKS)
        return self;

    for (size_t block = 1; block < blocks; block++)
        if (powers[block] > powers[self.peak_block])
            self.peak_block = block;

    size_t noise_blocks = blocks / NOISE_PARTS;
    self.noise = band_decay_median(powers + blocks - noise_blocks, noise_blocks, scratch);
    double noise_db = db_of_power(self.noise);
    self.range_db = db_of_power(powers[self.peak_block]) - noise_db;

    /* A band of nothing but noise has its peak anywhere, and is faded from its start. */
    if (self.range_db < KNEE_DB)
        self.peak_block = 0;

    size_t knee =
        last_above(powers, self.peak_block, blocks, noise_db + KNEE_DB, longest_gap_blocks);
    fit_line(&self, powers, knee, noise_db);
    self.late_line = self.line;
    for (size_t i = 0; i < COUNT_OF(LATE_SPANS); i++)
        fit_late_line(&self, powers, blocks, LATE_SPANS[i]);

    double noise_time = (double)blocks - (double)noise_blocks / 2;
    self.has_floor = line_ratio(&self, noise_time) < STILL_DECAYING_FRACTION;
    return self;
}

bool band_decay_is_cut_off(const double *powers, size_t blocks, double block_s, double *scratch) {
    size_t third = blocks / 3;
    if (third < FEWEST_POINTS)
        return false;

    double levels_db[3];
    for (size_t i = 0; i < 3; i++)
        levels_db[i] = db_of_power(band_decay_median(powers + i * third, third, scratch));

    double fall_db = levels_db[0] - levels_db[2];
    double span_s = 2 * (double)third * block_s;
    double least_db = fmax(LEAST_CUT_FALL_DB, SLOWEST_DECAY_DB_PER_S * span_s);
    if (fall_db < least_db || fall_db > MOST_CUT_FALL_DB)
        return false;

    /* A quick decay that ends in noise within the first third starts far above that third. */
    double start_db = db_of_power(band_decay_median(powers + 1, third / 3, scratch));
    if (start_db - levels_db[0] > fall_db + EARLY_REFLECTIONS_DB)
        return false;
    return levels_db[1] - levels_db[2] > LATE_FALL_FRACTION * fall_db;
}

double band_decay_gain(const band_decay *self, double time) {
    if (!self->has_floor)
        return 1;

    double ratio = line_ratio(self, time);
    return sqrt(ratio / (ratio + 1));
}

double band_decay_buried(const band_decay *self) {
    return self->noise / (1 - pow(10, self->late_line.slope_db / 10));
}

double band_decay_time(const double *powers, size_t blocks) {
    double whole = 0;
    for (size_t block = 0; block < blocks; block++)
        whole += powers[block];

    line_fit fit = {0};
    double remaining = 0;
    for (size_t block = blocks; block > 0; block--) {
        remaining += powers[block - 1];
        double level_db = db_of_power(remaining) - db_of_power(whole);
        if (level_db < DECAY_FIRST_DB && level_db > DECAY_LAST_DB)
            add_point(&fit, (double)block, level_db);
    }

    double slope_db = slope_of(&fit);
    return slope_db < 0 ? -60 / slope_db : NAN;
}
