#include "load/engine.h"

#include "base/arguments.h"
#include "load/head.h"
#include "load/hrtf.h"
#include "load/scene.h"
#include "load/sound.h"
#include "load/track_choices.h"
#include "settings/conditions.h"
#include "settings/scene_conditions.h"

static size_t block_frames_of(const engine_request *request, const pinna_settings *settings) {
    if (request->block_frames > 0)
        return request->block_frames;
    if (settings->block_frames > 0)
        return (size_t)settings->block_frames;
    return ENGINE_USUAL_BLOCK_FRAMES;
}

pinna_engine *load_engine(const engine_request *request, const pinna_settings *settings,
                          diag *log) {
    if (!engine_check_size(request->rate_hz, request->sources, log))
        return NULL;

    const scene no_tracks = {0};
    const scene *model = request->model ? request->model : &no_tracks;
    arena hrtf_pool = {.packs = true};
    loaded_sound sound = {0};
    pinna_engine *made = NULL;
    const hrtf_table *hrtf = request->hrtf;
    if (!hrtf)
        hrtf = load_hrtf_table(&hrtf_pool, settings, request->rate_hz, log);

    if (hrtf && load_sound(&sound, settings, hrtf, model, request->rate_hz, log) &&
        load_track_choices(&sound, settings, model, request->sources, log)) {
        engine_config config = {
            .sound = &sound.config,
            .rate_hz = request->rate_hz,
            .sources = request->sources,
            .block_frames = block_frames_of(request, settings),
            .threads = MAX(request->threads, 1),
            .has_limiter = request->has_limiter,
            .first_listener = {.head = request->first_head, .blend = (float)settings->blend},
            .model = request->model};
        made = engine_create(&config, &hrtf_pool, log);
    }
    loaded_sound_free(&sound);
    arena_free(&hrtf_pool);
    return made;
}

pinna_engine *load_plain_engine(int rate_hz, size_t sources, const pinna_settings *settings,
                                diag *log) {
    if (!engine_check_size(rate_hz, sources, log))
        return NULL;
    if (settings_was_given(settings, "head")) {
        diag_fail(log, PINNA_ERROR_ARGUMENT,
                  "{head} is for files; an engine's head is set by its calls");
        return NULL;
    }
    if (settings->head[0])
        diag_warn(log, "the saved {head} has no effect; an engine's head is set by its calls");

    scene layout = {0};
    engine_request request = {.rate_hz = rate_hz,
                              .sources = sources,
                              .threads = (size_t)settings->threads,
                              .has_limiter = settings->limiter == LIMITER_ON,
                              .first_head = load_fixed_head(settings),
                              .model = &layout};
    pinna_engine *made = NULL;
    if (load_layout(&layout, sources, settings, log))
        made = load_engine(&request, settings, log);
    if (made)
        engine_adopt(made, &layout.pool);
    arena_free(&layout.pool);
    return made;
}

pinna_status pinna_engine_create(int sample_rate_hz, size_t sources, const pinna_settings *settings,
                                 pinna_engine **out, pinna_error *error) {
    if (!IS_GIVEN(out, error))
        return PINNA_ERROR_ARGUMENT;

    settings = settings_or_defaults(settings);
    diag log = settings_diag(settings, NULL, NULL, error);
    *out = load_plain_engine(sample_rate_hz, sources, settings, &log);
    if (!*out)
        return log.status;

    /* Without a layout, the sources may become anything but a sound field or a ring. */
    settings_warn_idle(settings, IDLE_WITHOUT_OUTPUT, &log);
    if (!settings->layout[0])
        settings_warn_idle_on_scene(settings, &(scene){0}, true, &log);
    return log.status;
}
