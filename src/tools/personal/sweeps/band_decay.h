/* How one band of a response decays into its noise. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_BAND_DECAY_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_BAND_DECAY_H

#include <stdbool.h>
#include <stddef.h>

enum { BAND_DECAY_FEWEST_BLOCKS = 4 };

/* Times are counted in blocks, and block i lasts from i to i + 1. */

/* A straight line in dB over the noise, through a level at a time. */
typedef struct decay_line {
    double time;
    double level_db;
    double slope_db; /* for each block; negative */
} decay_line;

typedef struct band_decay {
    size_t peak_block;
    double noise;    /* its power */
    double range_db; /* from the peak down to the noise */

    /* False if the take ends while the band is still decaying, so that there is nothing to fade. */
    bool has_floor;

    /* The decay is the higher of these. They are the same unless it slows down near the noise. */
    decay_line line;
    decay_line late_line;
} band_decay;

/* `powers` has the band's mean power in each block. `scratch` is as long. */
band_decay band_decay_fit(const double *powers, size_t blocks, size_t longest_gap_blocks,
                          double *scratch);

/* Whether the level falls slowly from start to end. Such a decay, cut off early, has no knee to fit
 * a line to, and only this tells it from noise. The band must be wide enough for steady blocks. */
bool band_decay_is_cut_off(const double *powers, size_t blocks, double block_s, double *scratch);

/* The gain that leaves the band with the power that it would have had without the noise. */
double band_decay_gain(const band_decay *self, double time);

/* The sum of the blocks' powers that the decay has left when it meets the noise. */
double band_decay_buried(const band_decay *self);

/* The median is not moved by a cough or a door. `scratch` is as long as `powers`. */
double band_decay_median(const double *powers, size_t count, double *scratch);

/* The time of a decay by 60 dB, from the fall between -5 and -35 dB of the energy that is still to
 * come (Schroeder's integral). NaN if that fall is too quick to measure. */
double band_decay_time(const double *powers, size_t blocks);

#endif
