/* Records sweeps through known responses, and measures what comes back, with a transform of its
 * own.
 */
#ifndef PINNA_TESTS_SUPPORT_SWEEPS_H
#define PINNA_TESTS_SUPPORT_SWEEPS_H

#include "formats/scene/audio_file.h"
#include "hrtf/brir.h"
#include "support/product.h"

typedef struct samples {
    float *values;
    size_t frames;
} samples;

/* Writes sweep.wav, which later takes are of. */
void make_sweep(double length_s, int rate_hz);

/* A click of that height at frame 200 + `lag_frames`, at RATE. From 5 ms later it has a tail of
 * noise with this decay time, which is halved in the treble. A time of 0 gives no tail. */
samples made_up_response(double height, int lag_frames, double decay_s);

/* How a take is recorded. Zeros give a faultless one that stops with the sweep's file. */
typedef struct recording_style {
    double latency_s;  /* negative if the recorder starts late */
    double after_s;    /* it runs on this long, or stops so much early */
    double turn_s;     /* each channel is swept this much later than the one before */
    double noise_peak; /* of white noise */
    double offset;     /* a constant */
    double distortion; /* the speaker adds this much of the signal's square */
    double cubic;      /* and this much of its cube */
    double dullness;   /* the speaker has a pole here, and unit gain in the bass */
    double drift_ppm;  /* the recorder's clock runs fast */
    int rate_hz;       /* of the recorder, if it is not the sweep's */
    float clipping;    /* the samples stop at this height */
} recording_style;

const char *record_take(const char *path, const samples *responses, size_t channels,
                        recording_style style);

/* Saves the table as takes.csv, and runs "pinna hrtf measure" on it with these options. */
outcome measure_table(const char *rows, const char *options);

/* These must succeed, and live until the tests end. */
brir_set load_room(const char *path);
audio_file load_audio(const char *path);

samples ear_of(const brir_set *room, size_t yaw, size_t speaker, size_t ear);

/* The largest difference in any third octave from `lowest_hz` to 16 kHz. */
double worst_band_gap_db(samples got, samples wanted, double lowest_hz, double rate_hz);

/* Of an octave, by a line through Schroeder's integral from -5 to -35 dB. */
double decay_time_s(samples response, double centre_hz, double rate_hz);

/* The largest relative difference of that time, in any octave from 250 Hz to 8 kHz. */
double worst_decay_gap(samples got, samples wanted, double rate_hz);

size_t peak_frame(samples response);

#endif
