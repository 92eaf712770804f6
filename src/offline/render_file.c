/* pinna_render(): from a scene to a finished file and its report. */
#include "pinna/render.h"

#include "base/arguments.h"
#include "formats/audio/film/film.h"
#include "load/excerpt.h"
#include "load/notices.h"
#include "load/scene.h"
#include "offline/job.h"
#include "platform/clock.h"
#include "platform/files.h"
#include "report/report.h"
#include "settings/record.h"

static bool find_film(render_job *job, pinna_scene *input) {
    if (job->settings->format == FORMAT_F32)
        return FAIL(job->log, PINNA_ERROR_ARGUMENT,
                    "a film takes the render as FLAC, which cannot hold {format f32}; use s24");
    if (input->audio.atmos_set || input_file_is_pipe(&input->file))
        return FAIL(
            job->log, PINNA_ERROR_ARGUMENT,
            "a .mkv output is its input with the render added, and %s cannot be copied into "
            "one; use a .flac name",
            input->audio.atmos_set ? "a .atmos set" : "a pipe");

    job->log->file = input->name;
    job->film.source = film_prepare_copy(&input->audio, &input->pool, job->log);
    job->log->file = job->output_name;
    return job->film.source != NULL;
}

/* The file that the user has named. */
static output_file *final_file(render_job *job) {
    return job->film.source ? &job->film.file : &job->output.file;
}

static bool open_output(render_job *job, pinna_scene *input, const char *path) {
    const pinna_settings *settings = job->settings;
    job->log->file = job->output_name;
    bool is_film = film_output_is_named(path);
    if (is_film && !find_film(job, input))
        return false;
    if (!is_film && !audio_output_check_name(path, settings->format, job->log))
        return false;

    output_request request = {.path = path,
                              .content = is_film ? CONTENT_RENDERED_FILM : CONTENT_AUDIO,
                              .named = settings_files(settings),
                              .open_input = &input->file.identity};
    job->output.mark.kind = MARK_BINAURAL;
    return output_file_open(final_file(job), &request, job->log);
}

static bool wants_limiter(const pinna_settings *settings) {
    if (settings->limiter == LIMITER_AUTO)
        return settings->format != FORMAT_F32;
    return settings->limiter == LIMITER_ON;
}

static bool plan(render_job *job, pinna_scene *input) {
    const pinna_settings *settings = job->settings;
    job->log->file = input->name;

    /* A low gain would put the sound under the loudness meter's gate. */
    offline_options options = {.streams = true, .ignores_gain = !isnan(settings->loudness_lufs)};
    if (!load_excerpt(&input->model, settings, &job->start, &job->wanted_end, job->log) ||
        !offline_open(&job->offline, input, settings, &options, job->log))
        return false;
    settings_warn_idle_on_scene(settings, &input->model, false, job->log);

    /* An excerpt's tail is its own ring-out, not what follows it. */
    if (settings->tail) {
        job->tail_frames = (int64_t)renderer_ring_frames(job->offline.core);
        job->offline.input_end = MIN(job->offline.input_end, job->wanted_end);
    }
    job->plan = (delivery_plan){.cpu = kernels_find(settings->simd),
                                .rate_hz = input->model.rate_hz,
                                .limits = wants_limiter(settings),
                                .gain = 1,
                                .output = &job->output};
    job->output.frame = job->start;
    return true;
}

static bool write_samples(render_job *job) {
    if (!isnan(job->settings->loudness_lufs))
        return job_normalise(job);
    return job_begin_pass(job, &job->plan) && job_render(job);
}

/* Has the output say when it starts, and which release and settings made it. */
static bool label_output(render_job *job) {
    const scene *model = &job->offline.scene->model;
    const timecode_clock *clock = &model->timecode;
    text_add(&job->record, "version %s", pinna_version());

    if (timecode_has_offset(clock) || job->start > 0) {
        char timecode[TIMECODE_BYTES];
        timecode_format(clock, (double)job->start / job->plan.rate_hz, timecode);
        text_add(&job->record, ", timecode %s", timecode);
        job->output.timecode_frames = llround(clock->start_s * job->plan.rate_hz) + job->start;
    }

    text options = {0};
    record_write_options(job->settings, model, RECORD_FILE_NAMES, &options);
    text_add(&job->record, ", options%s", options.data ? options.data : " none");
    bool lacks_memory = options.failed || job->record.failed;
    text_free(&options);
    if (lacks_memory)
        return FAIL_MEMORY(job->log);

    job->output.mark.record = job->record.data;
    return true;
}

static bool begin_audio(render_job *job, const char *path) {
    int format = job->settings->format;
    if (job->film.source) {
        job->film.first_frame = job->start;
        return film_output_begin(&job->film, &job->output, format, job->log);
    }

    bool is_length_known = job->offline.scene->model.frames >= 0;
    int64_t frames = is_length_known ? job_end(job) - job->start : -1;
    return audio_output_begin(&job->output, path, format, 2, job->plan.rate_hz, frames, job->log);
}

static bool report_joining(void *context, double done_s, double total_s) {
    render_job *job = context;
    return settings_go_on(job->settings, done_s, total_s, job->log);
}

static bool produce(render_job *job, const char *path) {
    if (!label_output(job) || !begin_audio(job, path) || !write_samples(job))
        return false;

    job->log->file = job->output_name;
    if (job->output.clipped_samples > 0)
        diag_warn(job->log,
                  "%llu samples clipped; use {limiter on}, a lower {gain} or {format f32}",
                  (unsigned long long)job->output.clipped_samples);
    if (!audio_output_end(&job->output, job->log))
        return false;

    if (job->film.source)
        return film_output_join(&job->film, &job->output, report_joining, job, job->log);
    return true;
}

static void run(render_job *job, pinna_scene *input, const char *path, pinna_report **report) {
    double began_s = clock_now_s();
    pinna_report draft = report_begin();
    if (open_output(job, input, path) && plan(job, input) && produce(job, path))
        job_describe(job, path, clock_now_s() - began_s, &draft);
    else
        (void)FAIL_UNEXPLAINED(job->log);
    if (!report_seal(&draft, report, job->log))
        return;

    /* The commit comes last, so that no failure can follow it. */
    if (!output_file_commit(final_file(job), job->log) && report) {
        pinna_report_destroy(*report);
        *report = NULL;
    }
}

static void close_job(render_job *job) {
    audio_output_close(&job->output);
    output_file_close(&job->film.file);
    delivery_close(&job->last_stage);
    offline_close(&job->offline);
    file_close(job->spool);
    text_free(&job->record);
}

pinna_status pinna_render(pinna_scene *input, const char *path, const pinna_settings *settings,
                          pinna_report **report, pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(input, error) || !IS_GIVEN(path, error))
        return PINNA_ERROR_ARGUMENT;

    arena pool = {0};
    settings = settings_or_defaults(settings);
    warning_list *warnings = ARENA_NEW(&pool, warning_list, 1);
    render_job *job = ARENA_NEW(&pool, render_job, 1);
    diag log = settings_diag(settings, input->name, warnings, error);
    if (pool.failed) {
        (void)FAIL_MEMORY(&log);
    } else {
        diag_adopt(&log, &input->warnings);
        load_warn_of_late_choices(input, settings, &log);
        job->settings = settings;
        job->log = &log;
        job->output_name = strcmp(path, "-") == 0 ? "standard output" : path;
        job->spool = NO_FILE;
        job->output.file.fd = NO_FILE;
        job->film.file.fd = NO_FILE;
        run(job, input, path, report);
        close_job(job);
    }
    arena_free(&pool);
    return log.status;
}
