#include "offline/job.h"

#include "formats/scene/tracks.h"
#include "platform/files.h"

int64_t job_end(const render_job *job) {
    return MIN(job->wanted_end, job->offline.input_end) + job->tail_frames;
}

bool job_begin_pass(render_job *job, const delivery_plan *plan) {
    delivery_close(&job->last_stage);
    if (!delivery_open(&job->last_stage, plan, job->log))
        return false;
    job->last_stage.start = job->start;
    job->last_stage.end = job_end(job);
    return true;
}

bool job_may_go_on(render_job *job, int64_t done_frames) {
    if (job->spool_error)
        return FAIL_SYSTEM(job->log, PINNA_ERROR_OUTPUT,
                           "write a temporary file (TMPDIR names the folder)", job->spool_error);
    if (job->output.error) {
        job->log->file = job->output_name;
        return audio_output_explain(&job->output, job->log);
    }

    double rate_hz = job->plan.rate_hz;
    double total_s = -1; /* unknown */
    int64_t likely_end = tracks_likely_end(&job->offline.scene->audio, job_end(job));
    if (likely_end < TIMELINE_FOREVER)
        total_s = (double)MAX(likely_end - job->start, done_frames) / rate_hz;
    return settings_go_on(job->settings, (double)done_frames / rate_hz, total_s, job->log);
}

/* The spool holds each chunk's left ear and then its right. */
static void spool_chunk(render_job *job) {
    const offline_render *offline = &job->offline;
    if (job->spool_chunks == 0)
        job->spool_frame = offline->ears_frame;
    job->spool_chunks++;

    size_t bytes = offline->chunk_frames * sizeof(float);
    for (size_t ear = 0; ear < 2 && !job->spool_error; ear++)
        job->spool_error = file_write(job->spool, offline->ears[ear], bytes);
}

static void deliver_chunk(void *context) {
    render_job *job = context;
    offline_render *offline = &job->offline;
    if (job->spool != NO_FILE)
        spool_chunk(job);

    job->last_stage.end = job_end(job); /* a stream's end is found only by reading it */
    delivery_take(&job->last_stage, offline->ears, offline->ears_frame, offline->chunk_frames);
}

bool job_render(render_job *job) {
    offline_render *offline = &job->offline;

    /* The limiter remembers and looks ahead, whether it runs now or over the spool. */
    int64_t frames_before = 0;
    int64_t frames_after = 0;
    if (job->plan.limits) {
        frames_before = (int64_t)limiter_memory_frames(job->plan.rate_hz);
        frames_after = (int64_t)limiter_latency_frames(job->plan.rate_hz, LIMITER_FILE_ATTACK_S);
    }

    offline_seek(offline, job->start - frames_before);
    do {
        if (!offline_stream(offline, deliver_chunk, job, job->log) ||
            !job_may_go_on(job, job->last_stage.frames))
            return false;
    } while (offline_gathered_end(offline) < job_end(job) + frames_after);
    offline_flush(offline, deliver_chunk, job);

    offline_warn(offline, job->log);
    job->loudness_lufs = delivery_finish(&job->last_stage);
    if (job->start > 0 && offline->input_end <= job->start)
        return FAIL_INPUT(job->log, "{start %s} is past the end of the audio",
                          job->settings->start.written);
    return job_may_go_on(job, job->last_stage.frames);
}
