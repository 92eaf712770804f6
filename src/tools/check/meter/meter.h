/* Loudness, loudness range and true peak of two or six channels (ITU-R BS.1770-4, EBU R 128). */
#ifndef PINNA_TOOLS_CHECK_METER_METER_H
#define PINNA_TOOLS_CHECK_METER_METER_H

#include "dsp/kernels/kernels.h"
#include "tools/check/meter/history.h"

#define METER_MOMENTARY_S 0.4

/* The rows of a meter's history. They hold powers, for lufs_of_power(), and each is noted at the
 * end of its window. A window that would start before the programme is left at 0. */
enum { METER_MOMENTARY, METER_SHORT_TERM, METER_HISTORY_ROWS };

/* A level that the programme is too short or too quiet to have is not finite. */
typedef struct meter_reading {
    double integrated_lufs;
    double range_lu;
    double true_peak_dbtp;
    double most_momentary_lufs;
    double most_short_term_lufs;
    int64_t loudest_frame; /* where the loudest momentary window starts */
    int64_t peak_frame;
    const history *over_time;

    /* The moments at which the true peak passes the ceiling. Those within a second are one. */
    size_t over_count;
    int64_t first_over_frame;
} meter_reading;

typedef struct loudness_meter loudness_meter;

/* Six channels are 5.1 in WAVE's order. The ceiling may be infinite. NULL when memory runs out. */
loudness_meter *meter_create(arena *pool, const kernels *cpu, int rate_hz, size_t channels,
                             double ceiling_dbtp);

/* Returns whether these frames hold the highest peak so far. */
bool meter_add(loudness_meter *self, const float *const *channels, size_t frames);

/* After the last frames. */
meter_reading meter_finish(loudness_meter *self);

#endif
