/* pinna_export(): the sound as impulse responses, for another convolver.
 *
 * The responses are never normalised, so that the convolver has the level of a render. A SOFA file
 * is SimpleFreeFieldHRIR even if it holds a room, since libmysofa's users take no other kind. */
#include "pinna/render.h"

#include "base/arguments.h"
#include "base/limits.h"
#include "base/numeric.h"
#include "formats/file/sniff.h"
#include "formats/responses/sofa/netcdf_file.h"
#include "formats/responses/sofa/write.h"
#include "load/hrtf.h"
#include "load/notices.h"
#include "offline/settings_report.h"
#include "report/page.h"
#include "tools/export/capture.h"
#include "tools/export/directions.h"

/* The limits of other programs. */
enum {
    FFMPEG_MOST_FRAMES = 65535,  /* "headphone" refuses more, and 5.1's "sofalizer" stalls */
    MYSOFA_MOST_VALUES = 1 << 25 /* 256 MiB of doubles */
};

enum { ADVICE_BYTES = 512 };

typedef struct exporter {
    page_job *job;
    pinna_settings settings; /* a copy; what cannot be carried does not count as given in it */
    output_request request;
    bool is_sofa;
    bool is_hrtf; /* it is dry, short, and covers the sphere */
    export_directions directions;
    capture taken;
} exporter;

static bool check_output(exporter *self, const char *path, diag *log) {
    self->is_sofa = text_ends_with(path, ".sofa");
    if (!self->is_sofa && !text_ends_with(path, ".wav"))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "an export's name ends in .wav, for HeSuVi's 14 channels, or in .sofa; \"%s\" "
                    "does not",
                    path);

    self->request = (output_request){.path = path,
                                     .content = self->is_sofa ? CONTENT_SOFA : CONTENT_AUDIO,
                                     .named = settings_files(&self->settings)};
    return output_is_allowed(&self->request, log);
}

/* BSC is the one part of the renderer that depends on the signal. */
static bool follows_mix(const pinna_settings *settings, const scene *model) {
    bool has_bsc =
        settings->compensation == COMPENSATION_BOTH || settings->compensation == COMPENSATION_BSC;
    return has_bsc && settings->method == METHOD_SPEAKERS && settings_use_hrtf(settings, model);
}

/* A saved setting is named too, since a render would have it and the export does not. */
static void warn_of_uncarried(exporter *self, diag *log) {
    static const struct {
        const char *name;
        const char *reason;
    } UNCARRIED[] = {
        {"head", "whose head is still"},
        {"lfe-gain", "which has no LFE; set its level in the convolver"},
        {"solo", "which has no tracks"},
        {"mute", "which has no tracks"},
        {"track-mode", "which has no tracks"},
    };

    pinna_settings *settings = &self->settings;
    for (size_t i = 0; i < COUNT_OF(UNCARRIED); i++) {
        if (!settings_was_stated(settings, UNCARRIED[i].name))
            continue;
        diag_warn(log, "{%s} has no effect on an export, %s", UNCARRIED[i].name,
                  UNCARRIED[i].reason);
        settings->given[settings_find_row(UNCARRIED[i].name)] = false;
    }

    settings->solo = (track_set){0};
    settings->mute = (track_set){0};
    settings->track_modes = (track_modes){0};

    if (follows_mix(settings, &self->taken.model))
        diag_warn(log, "{method speakers} has a compensation that follows the mix, and an export "
                       "holds it as it is for each channel alone; {compensation pgc} is exact");
    if (settings_was_given(settings, "block"))
        diag_warn(log, "{block} has no effect on an export; the convolver has its own");
    if (self->is_sofa && settings_was_given(settings, "format"))
        diag_warn(log, "{format} has no effect on a SOFA file");
    settings_warn_idle_on_scene(settings, &self->taken.model, false, log);
}

static void choose_directions(exporter *self) {
    bool is_dry = self->settings.room.kind == ROOM_OFF;

    /* Half of what is captured may be an EQ's tail, which is too faint to keep. */
    self->is_hrtf = self->is_sofa && is_dry && self->taken.frames <= (size_t)2 * LIMIT_HRTF_TAPS;
    if (self->is_hrtf)
        directions_of_sphere(&self->directions);
    else if (self->is_sofa)
        directions_of_room(&self->directions);
    else
        directions_of_hesuvi(&self->directions);
}

/* Floats are the default here: they cannot clip, and add no noise to a decay. */
static bool choose_format(const exporter *self, int *format, diag *log) {
    *format = settings_was_given(&self->settings, "format") ? self->settings.format : FORMAT_F32;
    if (*format == FORMAT_F32)
        return true;

    const hrtf_set *set = &self->taken.responses;
    float peak = kernels_plain.peak(set->responses, 2 * set->count * set->taps);
    if (peak > 1)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "its responses would clip by %.1f dB; use a lower {gain} or {format f32}",
                    2 * db_of_power(peak));
    if (*format == FORMAT_S16)
        diag_warn(log, "with {format s16} its responses end in noise, which is heard as a faint "
                       "reverberation; use f32 if the convolver takes it");
    return true;
}

static bool save_wave(const exporter *self, diag *log) {
    const hrtf_set *set = &self->taken.responses;
    const float *channels[HESUVI_CHANNELS];
    for (size_t i = 0; i < HESUVI_CHANNELS; i++)
        channels[i] = hrtf_set_response(set, HESUVI_ORDER[i].speaker, HESUVI_ORDER[i].ear);

    int format = FORMAT_F32;
    if (!choose_format(self, &format, log))
        return false;

    /* The mark lets an export replace an earlier one, and never a room that somebody measured. */
    audio_clip clip = {.channels = channels,
                       .channel_count = HESUVI_CHANNELS,
                       .frames = set->taps,
                       .rate_hz = (int)set->rate_hz,
                       .mark = MARK_RESPONSES};
    return audio_output_save(&self->request, format, &clip, log);
}

/* The responses are made from somebody's measurements, whose terms go with them. */
static void carry_licence(exporter *self) {
    const pinna_settings *settings = &self->settings;
    const char *path = load_hrtf_path(settings);
    if (settings->room.kind == ROOM_MEASURED)
        path = settings->room.path;
    if (!path)
        return;

    /* A pipe has been read already, and opening it again would wait for another writer. */
    file_status status;
    file_status_of_path(path, &status);
    if (status.type != FILE_TYPE_REGULAR || !sniff_is_sofa(path))
        return;

    netcdf_file file;
    diag unheard = {0};
    if (netcdf_open(&file, path, &unheard))
        netcdf_text(&file, NULL, "License", self->taken.responses.licence);
    netcdf_close(&file);
}

static bool save_sofa(exporter *self, diag *log) {
    const hrtf_set *set = &self->taken.responses;
    if (2 * set->count * set->taps > MYSOFA_MOST_VALUES)
        diag_warn(log, "it is too large for libmysofa, and so for ffmpeg and PipeWire; export a "
                       ".wav, or use a shorter {room} or a lower {rate}");

    carry_licence(self);
    const char *history = "Exported by Pinna, with the listener's room and headphone EQ, if any";
    return sofa_write(&self->request, set, self->directions.angles_deg, history, log);
}

static void set_figures(const exporter *self, double latency_ms, double peak_gain_db) {
    const hrtf_set *set = &self->taken.responses;
    pinna_report *draft = &self->job->draft;
    json_t *figures = draft->figures;

    report_set(draft, figures, "output", report_string(self->request.path));
    report_set(draft, figures, "sample_rate", json_integer((json_int_t)set->rate_hz));
    report_set(draft, figures, "frames", json_integer((json_int_t)set->taps));
    report_set(draft, figures, "directions", json_integer((json_int_t)set->count));
    report_set(draft, figures, "latency_ms", report_real(latency_ms, 3));
    report_set(draft, figures, "peak_gain_db", report_real(peak_gain_db, 2));
    settings_report_add(draft, &self->settings, &self->taken.model);
}

static void write_summary(const exporter *self, double latency_ms, double peak_gain_db) {
    const hrtf_set *set = &self->taken.responses;
    text *out = &self->job->draft.forms[PINNA_REPORT_TEXT];
    text_add_printable(out, self->request.path, 0);
    if (self->is_sofa)
        text_add(out, ": %zu directions", set->count);
    else
        text_add(out, ": HeSuVi's %d channels", HESUVI_CHANNELS);
    text_add(out, ", %.3f s at %g Hz, delay %.1f ms", (double)set->taps / set->rate_hz,
             set->rate_hz, latency_ms);
    notices_add_listener(&self->settings, &self->taken.model, out);

    char advice[ADVICE_BYTES];
    dialect_format(self->settings.dialect, advice, sizeof advice,
                   "\nA tone in one channel gains up to %.1f dB, and a convolver has no limiter; "
                   "{gain} lowers it.\nPinna reads it back with {%s}, {hrtf-eq none} and "
                   "{headphone-eq none}.\n",
                   peak_gain_db, self->is_hrtf ? "hrtf" : "room");
    text_add(out, "%s", advice);

    if (set->taps > FFMPEG_MOST_FRAMES)
        text_add(out, "Its %zu samples are more than the %d that ffmpeg's filters take.\n",
                 set->taps, FFMPEG_MOST_FRAMES);
}

static bool run(exporter *self, const char *path, diag *log) {
    if (!check_output(self, path, log) || !capture_open(&self->taken, &self->settings, log))
        return false;
    warn_of_uncarried(self, log);

    choose_directions(self);
    if (!capture_responses(&self->taken, self->directions.angles_deg, self->directions.count, log))
        return false;

    double latency_ms = 1000 * (double)self->taken.latency_frames / self->settings.rate_hz;
    double peak_gain_db = capture_peak_gain_db(&self->taken);
    if (isnan(peak_gain_db))
        return FAIL_MEMORY(log);
    set_figures(self, latency_ms, peak_gain_db);
    write_summary(self, latency_ms, peak_gain_db);

    log->file = path;
    return self->is_sofa ? save_sofa(self, log) : save_wave(self, log);
}

static bool export_to(page_job *job, const char *path) {
    exporter *self = ARENA_NEW(&job->pool, exporter, 1);
    if (!self)
        return FAIL_MEMORY(&job->log);
    self->job = job;
    self->settings = *job->settings;

    bool is_saved = run(self, path, &job->log);
    capture_close(&self->taken);
    return is_saved;
}

pinna_status pinna_export(const char *output_path, const pinna_settings *settings,
                          pinna_report **report, pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(output_path, error))
        return PINNA_ERROR_ARGUMENT;

    page_job job;
    if (page_job_begin(&job, settings, error))
        export_to(&job, output_path);
    return page_job_end(&job, report);
}
