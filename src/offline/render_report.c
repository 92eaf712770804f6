/* The report of a render: its figures, and a summary of one line. */
#include "formats/audio/film/codecs.h"
#include "load/notices.h"
#include "offline/job.h"
#include "offline/settings_report.h"
#include "report/report.h"

typedef struct render_figures {
    double length_s;
    double speed; /* times real time */
    double peak_dbtp;
    double limiter_db; /* the deepest reduction */
    double latency_ms;
} render_figures;

static render_figures figures_of(const render_job *job, double elapsed_s) {
    const delivery *last = &job->last_stage;
    double length_s = (double)last->frames / job->plan.rate_hz;
    double latency_frames = (double)renderer_latency_frames(job->offline.core);
    return (render_figures){.length_s = length_s,
                            .speed = length_s / elapsed_s,
                            .peak_dbtp = 20 * log10f(last->peak),
                            .limiter_db = -20 * log10f(last->lowest_gain),
                            .latency_ms = 1000 * latency_frames / job->plan.rate_hz};
}

static void set_figures(const render_job *job, const char *path, const render_figures *measured,
                        pinna_report *draft) {
    json_t *figures = draft->figures;
    report_set(draft, figures, "output", report_string(path));
    report_set(draft, figures, "sample_rate", json_integer(job->plan.rate_hz));
    report_set(draft, figures, "frames", json_integer(job->last_stage.frames));
    report_set(draft, figures, "loudness_lufs", report_real(job->loudness_lufs, 2));
    report_set(draft, figures, "true_peak_dbtp", report_real(measured->peak_dbtp, 2));
    report_set(draft, figures, "limiter_db", report_real(measured->limiter_db, 2));
    report_set(draft, figures, "latency_ms", report_real(measured->latency_ms, 2));
    report_set(draft, figures, "speed", report_real(measured->speed, 1));

    const scene *model = &job->offline.scene->model;
    report_set(draft, figures, "layout", report_string(model->layout));
    report_set(draft, figures, "layout_reason", report_string(model->layout_reason));
    const film_track *film = job->offline.scene->audio.film;
    if (film)
        report_set(draft, figures, "audio_track", json_integer((json_int_t)film->stream->track));

    char timecode[TIMECODE_BYTES];
    double start_s = (double)job->start / job->plan.rate_hz;
    timecode_format(&model->timecode, start_s, timecode);
    report_set(draft, figures, "start_s", report_real(model->timecode.start_s + start_s, 5));
    report_set(draft, figures, "timecode", json_string(timecode));
    settings_report_add(draft, job->settings, model);
}

static void add_level(text *line, double value, const char *unit, const char *otherwise) {
    if (isfinite(value))
        text_add(line, ", %.1f %s", value, unit);
    else
        text_add(line, ", %s", otherwise);
}

static void add_limiter(text *line, const render_job *job, double limiter_db) {
    int decimals = limiter_db < 0.1 ? 2 : 1;
    if (limiter_db > 0)
        text_add(line, ", limited by up to %.*f dB", decimals, limiter_db);
    else
        text_add(line, ", limiter %s", job->plan.limits ? "idle" : "off");
}

/* Where there was a choice, the user must see which track it was. */
static void add_track(text *line, const film_track *film) {
    if (!film || film->contents.track_count < 2)
        return;

    text_add(line, ", from track %zu of %zu (", film->stream->track, film->contents.track_count);
    text_add_printable(line, codec_name_of(film->stream), 0);
    text_add(line, "%s", film->stream->language[0] ? ", " : "");
    text_add_printable(line, film->stream->language, 0);
    text_add(line, ")");
}

static void write_summary(const render_job *job, const render_figures *measured, text *line) {
    const scene *model = &job->offline.scene->model;
    text_add_printable(line, job->output_name, 0);
    text_add(line, ": ");
    text_add_duration(line, measured->length_s);

    char timecode[TIMECODE_BYTES];
    if (timecode_has_offset(&model->timecode))
        text_add(
            line, " from %s",
            timecode_format(&model->timecode, (double)job->start / job->plan.rate_hz, timecode));

    int decimals = measured->speed < 10 ? 1 : 0;
    text_add(line, " at %.*fx real time", decimals, measured->speed);
    if (model->needs.microphones)
        text_add(line, ", delay of %.1f ms taken out", measured->latency_ms);

    add_level(line, job->loudness_lufs, "LUFS", "no loudness");
    add_level(line, measured->peak_dbtp, "dBTP", "silent");
    add_limiter(line, job, measured->limiter_db);
    add_track(line, job->offline.scene->audio.film);
    notices_add_listener(job->settings, model, line);
    text_add(line, "\n");
}

void job_describe(const render_job *job, const char *path, double elapsed_s, pinna_report *draft) {
    render_figures measured = figures_of(job, elapsed_s);
    set_figures(job, path, &measured, draft);
    write_summary(job, &measured, &draft->forms[PINNA_REPORT_TEXT]);
}
