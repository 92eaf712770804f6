/* Building a session. All that the user may have mistyped is checked before the device is opened.
 * The device then settles the rate and the block, on which the rest depends. */
#include "live/session.h"

#include "formats/scene/tracks.h"
#include "live/audio/retime.h"
#include "load/excerpt.h"
#include "load/scene.h"
#include "load/track_choices.h"
#include "offline/offline.h"
#include "platform/files.h"

enum { SHORTEST_BLOCK_FRAMES = 16 };

static bool check_input(const live_session *self, diag *log) {
    if (!self->input)
        return true;

    log->file = self->input->name;
    bool is_audible = scene_file_is_audible(self->input, log);
    log->file = NULL;
    return is_audible;
}

static bool read_options(live_session *self, const live_options *options, size_t *input_count,
                         diag *log) {
    if (!session_read_device_options(self, options, input_count, log))
        return false;
    if (!tracker_init(&self->desk.tracker, options->tracker, options->invert, log))
        return false;
    return choices_fill(self->desk.choices, self->settings, options, log);
}

static bool open_recorder(live_session *self, const live_options *options, diag *log) {
    if (!options->record_head)
        return true;

    output_request request = {.path = options->record_head,
                              .content = CONTENT_TABLE,
                              .named = settings_files(self->settings),
                              .open_input = self->input ? &self->input->file.identity : NULL,
                              .inputs = options->also,
                              .input_count = options->also_count};
    bool is_open = head_recorder_open(&self->desk.recorder, &request, log);
    log->file = NULL;
    return is_open;
}

/* Live inputs wait for a block unless the period is a whole number of them. */
static size_t choose_block_frames(const live_session *self) {
    if (self->settings->block_frames > 0)
        return (size_t)self->settings->block_frames;
    if (self->output->block_frames > 0)
        return self->output->block_frames;

    size_t period_frames = self->output->period_frames;
    if (period_frames % ENGINE_USUAL_BLOCK_FRAMES != 0 && period_frames >= SHORTEST_BLOCK_FRAMES)
        return period_frames;
    return ENGINE_USUAL_BLOCK_FRAMES;
}

static bool make_model(live_session *self, size_t input_count, int rate_hz, diag *log) {
    if (!self->input)
        return load_layout(&self->model, input_count, self->settings, log);
    if (!retime_scene(&self->model, &self->input->model, rate_hz))
        return FAIL_MEMORY(log);
    return true;
}

/* The solos and mutes go to the desk's faders, where they can be undone, and not into an engine.
 * This fails or warns as an engine would that had them. */
static bool check_track_choices(const live_session *self, size_t source_count, diag *log) {
    loaded_sound trial = {0};
    bool is_usable = load_track_choices(&trial, self->settings, &self->model, source_count, log);

    loaded_sound_free(&trial);
    return is_usable;
}

static bool make_mixer_and_desk(live_session *self, size_t input_count, diag *log) {
    int rate_hz = atomic_load(&self->output->rate_hz);
    if (!session_check_rate(rate_hz, log))
        return false;
    if (!make_model(self, input_count, rate_hz, log))
        return false;

    engine_request request = {.rate_hz = rate_hz,
                              .sources = self->input ? self->model.source_count : input_count,
                              .block_frames = choose_block_frames(self),
                              .threads = 1, /* a callback must not wait for workers */
                              .has_limiter = self->settings->limiter != LIMITER_OFF,
                              .first_head = ROTATION_NONE, /* the mixer gives the fixed pose */
                              .model = &self->model};
    if (!check_track_choices(self, request.sources, log))
        return false;

    pinna_settings sound = *self->settings;
    sound.solo = (track_set){0};
    sound.mute = (track_set){0};
    pinna_engine *engine = load_engine(&request, &sound, log);
    if (!engine)
        return false;
    if (!mixer_init(&self->mixer, &self->pool, &request, engine))
        return FAIL_MEMORY(log);

    size_t track_count = self->input ? self->model.track_count : input_count;
    if (!desk_init(&self->desk, &self->pool, &self->mixer, &request, &sound, track_count))
        return FAIL_MEMORY(log);
    self->desk.output = self->output;
    self->desk.input = self->input;
    self->desk.end_s = -1;
    if (track_set_count(&self->settings->solo) + track_set_count(&self->settings->mute) > 0)
        desk_set_solos_and_mutes(&self->desk, &self->settings->solo, &self->settings->mute);

    const scene *timed_model = self->input ? &self->model : NULL;
    return load_head(&self->mixer.head, &self->pool, self->settings, timed_model, log);
}

/* Returns the number of rows, or 0 if memory runs out. */
static size_t assign_rows(live_session *self) {
    size_t *rows = ARENA_NEW(&self->pool, size_t, self->model.source_count);
    if (!rows)
        return 0;

    size_t row_count = tracks_assign_rows(&self->model, rows);
    for (size_t i = 0; i < self->model.source_count; i++)
        self->mixer.sources[i].row = rows[i];
    return row_count;
}

static bool start_file(live_session *self, const live_options *options, diag *log) {
    const scene *model = &self->input->model;
    feeder_plan plan = {.input = self->input,
                        .rate_hz = self->mixer.rate_hz,
                        .block_frames = self->mixer.block_frames,
                        .rows = assign_rows(self)};
    if (plan.rows == 0)
        return FAIL_MEMORY(log);
    if (!load_excerpt(model, self->settings, &plan.start, &plan.end, log))
        return false;

    /* A stream may not say how long it is. */
    int64_t scene_end = model->frames < 0 ? TIMELINE_FOREVER : model->frames;
    bool end_is_cut = plan.end < scene_end;
    if (model->frames >= 0)
        plan.end = MIN(plan.end, model->frames);

    self->feeder = feeder_start(&self->pool, &plan, log);
    if (!self->feeder)
        return false;
    transport_init(&self->mixer.transport, self->feeder, &plan, end_is_cut);

    self->desk.start_s = (double)plan.start / model->rate_hz;
    int64_t likely_end = tracks_likely_end(&self->input->audio, plan.end);
    if (likely_end < TIMELINE_FOREVER)
        self->desk.end_s = (double)likely_end / model->rate_hz;

    if (options->loop && !feeder_can_seek(self->feeder))
        return FAIL_INPUT(log, "a pipe cannot be played twice, so it cannot --loop");
    atomic_store(&self->mixer.transport.is_paused, options->paused);
    atomic_store(&self->mixer.transport.is_looping, options->loop);
    return true;
}

static bool start_playing(live_session *self, const live_options *options, diag *log) {
    self->mixer.stays_open = options->ui != NULL;
    self->mixer.rests_in_silence = self->is_sink;
    if (!self->input)
        mixer_expect_period(&self->mixer, self->output->period_frames);

    session_introduce(self, options, log);
    if (options->ui)
        self->desk.meter = ARENA_NEW(&self->pool, output_meter, 1);
    if (self->description.failed || self->pool.failed)
        return FAIL_MEMORY(log);

    /* This comes before the feeder starts, whose thread writes to the pool. */
    arena_touch(&self->pool);
    if (self->input) {
        log->file = self->input->name;
        if (!start_file(self, options, log))
            return false;
    }

    log->file = NULL;
    if (options->ui && !session_start_analysis(self, log))
        return false;

    device_set_delay(self->output, atomic_load(&self->mixer.delay_frames));
    return device_start(self->output, mixer_process, &self->mixer, log);
}

static bool build(live_session *self, const live_options *options, diag *log) {
    size_t input_count = 0;
    if (!check_input(self, log) || !read_options(self, options, &input_count, log))
        return false;
    if (!open_recorder(self, options, log) || !session_open_sockets(self, options, log))
        return false;
    if (!session_open_device(self, options, input_count, log))
        return false;
    if (!make_mixer_and_desk(self, input_count, log))
        return false;
    return start_playing(self, options, log);
}

live_session *session_open(pinna_scene *input, const pinna_settings *settings,
                           const live_options *options, diag *log) {
    arena pool = {.packs = true};
    live_session *self = ARENA_NEW(&pool, live_session, 1);
    if (!self) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    self->pool = pool;
    self->settings = settings;
    self->input = input;
    self->is_sink = options->is_sink;
    self->osc_fd = NO_FILE;
    self->opentrack_fd = NO_FILE;

    /* The session keeps its warnings for its report. */
    diag session_log = *log;
    session_log.warnings = &self->warnings;
    if (input)
        diag_adopt(&session_log, &input->warnings);
    if (build(self, options, &session_log))
        return self;

    (void)FAIL_UNEXPLAINED(&session_log);
    log->status = session_log.status;
    session_destroy(self);
    return NULL;
}

pinna_status live_open(pinna_scene *input, const pinna_settings *settings,
                       const live_options *options, live_session **session, pinna_error *error) {
    settings = settings_or_defaults(settings);
    diag log = settings_diag(settings, NULL, NULL, error);

    *session = session_open(input, settings, options, &log);
    return log.status;
}
