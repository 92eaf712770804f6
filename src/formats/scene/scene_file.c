/* An input is opened in two steps: its audio, and then the scene that says what each track is. A
 * row of INPUT_FORMATS gives both, so a new format is a folder in formats/audio/ and a row here. */
#include "formats/scene/scene_file.h"

#include <string.h>

#include "formats/audio/caf/caf_pcm.h"
#include "formats/audio/film/film.h"
#include "formats/audio/ogg/ogg.h"
#include "formats/audio/riff/wave.h"
#include "formats/audio/sndfile_input.h"
#include "formats/file/sniff.h"
#include "formats/scene/damf/damf.h"
#include "formats/scene/damf/set_files.h"
#include "formats/scene/plain_layout.h"
#include "formats/scene/wave_scene.h"

typedef struct input_format {
    /* Judges by the first bytes, which even a pipe can give again. NULL takes any file. */
    bool (*recognises)(input_file *file);

    /* Fills `audio` from `audio->file`, with what the file says of its channels in its hints. */
    bool (*open_audio)(audio_input *audio, arena *pool, diag *log);

    /* Adds sources to a scene whose tracks are all unused. */
    bool (*fill_scene)(scene *out, audio_input *audio, arena *pool, const scene_choices *choices,
                       diag *log);
} input_format;

static bool asks_for_another_track(const audio_input *audio) {
    const char *wanted = audio->wanted_track;
    return wanted && wanted[0] && strcmp(wanted, "1") != 0;
}

/* For a format that has only channels, and no objects. */
static bool fill_by_hints(scene *out, audio_input *audio, arena *pool, const scene_choices *choices,
                          diag *log) {
    (void)pool;
    return plain_layout_fill(out, &audio->hints, choices, log);
}

/* Of an Ogg file with several streams, Pinna's own reader takes only the first. */
static bool open_ogg(audio_input *audio, arena *pool, diag *log) {
    if (asks_for_another_track(audio))
        return film_open_audio(audio, pool, log);
    return ogg_open_audio(audio, pool, log);
}

/* The first row that recognises a file reads it. */
static const input_format INPUT_FORMATS[] = {
    {.recognises = wave_recognises, .open_audio = wave_open_audio, .fill_scene = wave_scene_fill},
    {.recognises = damf_recognises, .open_audio = damf_open_audio, .fill_scene = damf_fill_scene},
    {.recognises = caf_pcm_recognises,
     .open_audio = caf_pcm_open_audio,
     .fill_scene = fill_by_hints},
    {.recognises = film_recognises, .open_audio = film_open_audio, .fill_scene = fill_by_hints},
    {.recognises = ogg_recognises, .open_audio = open_ogg, .fill_scene = fill_by_hints},
    {.recognises = NULL, .open_audio = sndfile_input_open, .fill_scene = fill_by_hints},
};

static const input_format *format_of(input_file *file) {
    const input_format *format = INPUT_FORMATS;
    while (format->recognises && !format->recognises(file))
        format++;
    return format;
}

/* With no choices it leaves the model empty. */
static bool read_scene(pinna_scene *self, const char *path, const scene_choices *choices,
                       diag *log) {
    if (!input_file_open(&self->file, &self->pool, path, log))
        return false;
    if (!sniff_refuse_known(&self->file, log))
        return false;

    const input_format *format = format_of(&self->file);
    audio_input *audio = &self->audio;
    audio->file = &self->file;
    audio->wanted_track = choices ? choices->track : NULL;
    if (!format->open_audio(audio, &self->pool, log))
        return false;
    if (!choices)
        return true;

    if (!audio->film && asks_for_another_track(audio))
        diag_warn(log, "{track %.40s} has no effect: it has a single audio track", choices->track);
    audio->wanted_track = NULL;

    if (!scene_init(&self->model, audio->rate_hz, audio->frames, audio->channels, log))
        return false;
    if (!format->fill_scene(&self->model, audio, &self->pool, choices, log))
        return false;
    if (self->model.pool.failed)
        return FAIL_MEMORY(log);
    return true;
}

/* The scene lies in its own pool. NULL when memory runs out. */
static pinna_scene *new_scene(const char *name) {
    arena pool = {0};
    pinna_scene *self = ARENA_NEW(&pool, pinna_scene, 1);
    const char *kept_name = arena_copy_text(&pool, name);
    if (!self || !kept_name) {
        arena_free(&pool);
        return NULL;
    }

    self->pool = pool;
    self->name = kept_name;
    return self;
}

pinna_scene *scene_file_open(const char *path, const scene_choices *choices, diag *log) {
    diag file_log = *log;
    file_log.file = strcmp(path, "-") == 0 ? "standard input" : path;

    pinna_scene *self = new_scene(file_log.file);
    if (!self) {
        (void)FAIL_MEMORY(&file_log);
        log->status = file_log.status;
        return NULL;
    }

    file_log.warnings = &self->warnings;
    if (!read_scene(self, path, choices, &file_log))
        (void)FAIL_UNEXPLAINED(&file_log);
    log->status = file_log.status;
    if (log->status != PINNA_OK) {
        pinna_scene_close(self);
        return NULL;
    }

    if (self->model.source_count > 0)
        scene_warn_unused(&self->model, &file_log);
    return self;
}

pinna_scene *scene_file_open_audio(const char *path, diag *log) {
    return scene_file_open(path, NULL, log);
}

void scene_file_warn_if_rendered(const pinna_scene *self, diag *log) {
    if (!self->model.is_earlier_render)
        return;

    diag file_log = *log;
    file_log.file = self->name;
    diag_warn(&file_log, "Pinna has already rendered it, and it is taken as stereo to be rendered "
                         "again; {layout binaural} passes it through");
}

bool scene_file_is_audible(const pinna_scene *self, diag *log) {
    const scene *model = &self->model;
    scene_file_warn_if_rendered(self, log);
    if (model->source_count > 0)
        return true;

    /* In a plain file, every track has the same note. */
    if (!model->programme)
        return FAIL_INPUT(log, "%s", model->tracks[0].note);
    return FAIL_INPUT(log, "no track can be rendered; track 1: %s", model->tracks[0].note);
}

void pinna_scene_close(pinna_scene *self) {
    if (!self)
        return;
    audio_input_close(&self->audio);
    input_file_close(&self->file);
    arena_free(&self->model.pool);
    arena_free(&self->pool);
}

int pinna_scene_sample_rate_hz(const pinna_scene *self) {
    return self ? self->model.rate_hz : 0;
}

int64_t pinna_scene_frames(const pinna_scene *self) {
    return self ? self->model.frames : 0;
}

const pinna_track *pinna_scene_track(const pinna_scene *self, size_t index) {
    if (!self || index >= self->model.track_count)
        return NULL;
    return &self->model.tracks[index];
}
