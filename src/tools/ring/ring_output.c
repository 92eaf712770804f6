#include "tools/ring/ring_output.h"

#include <math.h>

bool ring_output_begin(ring_output *self, output_request request, const pinna_settings *settings,
                       pinna_error *error) {
    request.content = CONTENT_MULTICHANNEL;
    *self = (ring_output){.request = request, .audio = {.file.fd = -1, .mark.kind = MARK_RING}};
    page_job *job = &self->job;
    if (!page_job_begin(job, settings, error))
        return false;

    job->log.file = request.path;
    if (!audio_output_check_name(request.path, job->settings->format, &job->log))
        return false;
    return output_is_allowed(&request, &job->log);
}

bool ring_output_open(ring_output *self, size_t microphones, int rate_hz, int64_t frames) {
    diag *log = &self->job.log;
    log->file = self->request.path;
    self->rate_hz = rate_hz;
    self->request.channels = microphones;

    if (!output_file_open(&self->audio.file, &self->request, log))
        return false;
    return audio_output_begin(&self->audio, self->request.path, self->job.settings->format,
                              microphones, rate_hz, frames, log);
}

bool ring_output_write(ring_output *self, const float *const *channels, size_t frames,
                       int64_t total_frames) {
    diag *log = &self->job.log;
    audio_output_write(&self->audio, channels, frames);
    self->frames += (int64_t)frames;
    if (self->audio.error) {
        log->file = self->request.path;
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write it", self->audio.error);
    }

    double done_s = (double)self->frames / self->rate_hz;
    double total_s = (double)total_frames / self->rate_hz;

    /* A film may turn out longer than it was likely to be. */
    if (total_s >= 0)
        total_s = fmax(total_s, done_s);
    return settings_go_on(self->job.settings, done_s, total_s, log);
}

static void describe(ring_output *self) {
    if (self->audio.clipped_samples > 0)
        diag_warn(&self->job.log, "%llu samples clipped; use a lower {gain} or {format f32}",
                  (unsigned long long)self->audio.clipped_samples);

    pinna_report *draft = &self->job.draft;
    report_set(draft, draft->figures, "output", report_string(self->request.path));
    report_set(draft, draft->figures, "sample_rate", json_integer(self->rate_hz));
    report_set(draft, draft->figures, "frames", json_integer(self->frames));
    report_set(draft, draft->figures, "microphones",
               json_integer((json_int_t)self->audio.channels));

    text *line = &draft->forms[PINNA_REPORT_TEXT];
    text_add_printable(line, self->request.path, 0);
    text_add(line, ": ");
    text_add_duration(line, (double)self->frames / self->rate_hz);
    text_add(line, " from %zu microphones\n", self->audio.channels);
}

pinna_status ring_output_end(ring_output *self, pinna_report **report) {
    diag *log = &self->job.log;
    log->file = self->request.path;
    if (log->status == PINNA_OK && audio_output_end(&self->audio, log)) {
        describe(self);
        output_file_commit(&self->audio.file, log);
    }

    audio_output_close(&self->audio);
    return page_job_end(&self->job, report);
}
