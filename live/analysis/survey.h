/* A thread that reads all that is to be played, once, for each track's power over time. The page
 * draws that as the waveform, and learns from it which tracks are silent.
 *
 * A large master is first sketched from short stretches, so that there is soon a picture of the
 * whole. The thread rests for as long as it works, and waits whenever the feeder is behind. */
#ifndef PINNA_LIVE_ANALYSIS_SURVEY_H
#define PINNA_LIVE_ANALYSIS_SURVEY_H

#include "live/audio/feeder.h"

enum { SURVEY_COLUMNS = 1024 };

/* -90 dBFS, which a 16-bit file's dither stays under. */
#define SURVEY_SILENT_PEAK 3.17e-5F

typedef enum survey_stage { SURVEY_READING, SURVEY_FINISHED, SURVEY_FAILED } survey_stage;

/* Frames are the scene's. */
typedef struct survey_plan {
    pinna_scene *input;
    const feeder *player;
    int64_t start;
    int64_t end;        /* may be TIMELINE_FOREVER */
    int64_t likely_end; /* the columns divide the time up to here; the last has all after it */
} survey_plan;

/* Both count columns from the first. */
typedef struct survey_progress {
    survey_stage stage;
    size_t sketched;
    size_t exact;
} survey_progress;

typedef struct survey survey;

/* NULL if memory runs out, or the system has no thread to give. */
survey *survey_start(const survey_plan *plan);

/* Where the system has no threads, a survey reads nothing by itself. A twin in another instance of
 * the program reads, and the host copies its figures and then its progress across. */
void survey_read_here(survey *self, void (*on_progress)(survey *self));
float *survey_figures(survey *self, size_t *count);
void survey_set_progress(survey *self, survey_progress progress);

/* NULL is allowed. */
void survey_stop(survey *self);

survey_progress survey_progress_of(const survey *self);

/* The first frame of a column, which may be SURVEY_COLUMNS. */
int64_t survey_column_start(const survey *self, size_t column);

/* The summed mean squares of the tracks that are `counted`, or of all if that is NULL. A column
 * that has not been read has 0. */
void survey_powers(const survey *self, const bool *counted, double powers[SURVEY_COLUMNS]);

/* False until it has finished. */
bool survey_is_silent(const survey *self, size_t track);

#endif
