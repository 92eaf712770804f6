/* One call of pinna_render(). */
#ifndef PINNA_OFFLINE_JOB_H
#define PINNA_OFFLINE_JOB_H

#include "formats/output/film_output.h"
#include "offline/delivery.h"
#include "offline/offline.h"

typedef struct render_job {
    const pinna_settings *settings;
    diag *log;
    const char *output_name; /* for messages */
    offline_render offline;
    audio_output output;
    text record;      /* of how the output was made, for its mark */
    film_output film; /* its `source` is NULL unless the render goes into a film */
    delivery_plan plan;
    delivery last_stage;
    double loudness_lufs; /* of the latest pass */

    /* On the input's clock. */
    int64_t start;
    int64_t wanted_end;
    int64_t tail_frames;

    /* When the loudness is to be set, the first pass keeps its chunks in a temporary file. */
    int spool;           /* NO_FILE if there is none */
    int spool_error;     /* an errno, or 0 */
    int64_t spool_frame; /* where its first chunk starts */
    int64_t spool_chunks;
} render_job;

/* One past the last frame of the output, as far as is known. */
int64_t job_end(const render_job *job);

/* Opens `last_stage` afresh with this plan. */
bool job_begin_pass(render_job *job, const delivery_plan *plan);

/* Reports progress. Fails if the caller cancels or a write has failed. */
bool job_may_go_on(render_job *job, int64_t done_frames);

/* Renders the scene into `last_stage`, and into the spool if there is one. */
bool job_render(render_job *job);

/* Renders the scene once, finds the gain that gives the wanted loudness, and writes the result. */
bool job_normalise(render_job *job);

/* Fills in the figures and the summary of a job that has written `path` in `elapsed_s`. */
void job_describe(const render_job *job, const char *path, double elapsed_s, pinna_report *draft);

#endif
