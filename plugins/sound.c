/* A sound has up to four ingredients: three files of the session's, and the settings file. Any may
 * be bad, alone or beside another. If they fail together, they are added one at a time, and each
 * that fails is left out. The settings file comes last, since the session's files win over it. */
#include "plugins/sound.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "load/engine.h"
#include "load/head.h"
#include "load/notices.h"
#include "load/scene.h"
#include "plugins/hrtf_cache.h"
#include "settings/settings_file.h"

/* The first ingredients are the files, by their file_id. A set of them has a bit for each. */
enum { INGREDIENT_SETTINGS = FILE_ID_COUNT, INGREDIENT_COUNT };

/* One try at a sound. It is too large for a host's stack. */
typedef struct attempt {
    built_sound sound;
    pinna_error error;
    warning_list warnings;
    text summary; /* names what is not the default */
} attempt;

typedef struct builder {
    const sound_request *request;
    char settings_path[FILE_PATH_BYTES];
    bool has_only_sphere; /* the default HRTF itself has failed */
} builder;

static bool includes(unsigned ingredients, unsigned one) {
    return (ingredients >> one & 1) != 0;
}

static bool give(pinna_settings *settings, const char *name, const char *value, diag *log) {
    log->status = pinna_settings_set(settings, name, value, log->error);
    return log->status == PINNA_OK;
}

/* Hosts keep links to a session's files. What a file includes lies beside the file itself. */
static bool find_real_file(const char *path, char real_path[FILE_PATH_BYTES], diag *log) {
    int error_number = file_real_path(path, real_path);
    if (error_number != 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "open it", error_number);

    /* A pipe could hold the host's worker up for good. */
    file_status status;
    file_status_of_path(real_path, &status);
    if (status.type != FILE_TYPE_REGULAR)
        return FAIL_INPUT(log, "it is not an ordinary file");
    return true;
}

static bool give_file(pinna_settings *settings, file_id id, const char *path, diag *log) {
    char real_path[FILE_PATH_BYTES];
    log->file = path;
    bool is_found = find_real_file(path, real_path, log);
    log->file = NULL;
    return is_found && give(settings, FILE_PARAMETERS[id].setting, real_path, log);
}

static bool give_inputs(pinna_settings *settings, const plugin_model *model, diag *log) {
    if (model->kind == INPUT_OBJECT)
        return give(settings, "distance-model", "physical", log);
    if (model->kind == INPUT_FIELD && !give(settings, "room", "off", log))
        return false;
    return give(settings, "layout", model->layout, log);
}

static bool read_settings_file(pinna_settings *settings, const char *path, diag *log) {
    /* A recording of the head belongs to one file's timeline. */
    bool skips[MOST_SETTINGS] = {false};
    skips[settings_find_row("head")] = true;

    log->status =
        settings_file_load(settings, path, &(settings_filter){.skips = skips}, log->error);
    return log->status == PINNA_OK;
}

static bool fill_settings(const builder *self, unsigned ingredients, pinna_settings *settings,
                          diag *log) {
    const sound_request *request = self->request;
    if (!give_inputs(settings, request->model, log))
        return false;
    if (self->has_only_sphere && !includes(ingredients, FILE_ID_HRTF) &&
        !settings_set_default(settings, "hrtf", "sphere", log))
        return false;

    for (file_id id = 0; id < FILE_ID_COUNT; id++)
        if (includes(ingredients, id) && !give_file(settings, id, request->files->of[id], log))
            return false;

    if (!includes(ingredients, INGREDIENT_SETTINGS))
        return true;
    return read_settings_file(settings, self->settings_path, log);
}

/* Takes out of the settings what would keep the control for the room from working. */
static baseline take_baseline(pinna_settings *settings, const plugin_model *model) {
    baseline base = {.head = load_fixed_head(settings), .blend = (float)settings->blend};
    if (!plugin_has_control(model, CONTROL_ROOM))
        return base;

    base.mode = (pinna_binaural_mode)settings->binaural_mode;
    settings->binaural_mode = PINNA_MODE_UNSET;
    base.is_dry = settings->room.kind == ROOM_OFF;
    if (base.is_dry)
        settings->room.kind = ROOM_MODES;
    return base;
}

/* NULL on failure. */
static pinna_engine *make_engine(const sound_request *request, const pinna_settings *settings,
                                 const scene *layout, diag *log) {
    shared_hrtf *hrtf = hrtf_cache_borrow(settings, request->rate_hz, log);
    if (!hrtf)
        return NULL;

    engine_request wanted = {.rate_hz = request->rate_hz,
                             .sources = request->model->input_count,
                             .block_frames = request->block_frames,
                             .first_head = load_fixed_head(settings),
                             .model = layout,
                             .hrtf = shared_hrtf_table(hrtf)};
    pinna_engine *engine = load_engine(&wanted, settings, log);
    if (engine)
        engine_watch_sound(engine, hrtf_cache_give_back, hrtf);
    else
        hrtf_cache_give_back(hrtf);
    return engine;
}

static void make_sound(attempt *out, const sound_request *request, pinna_settings *settings,
                       diag *log) {
    scene layout = {0};
    if (load_layout(&layout, request->model->input_count, settings, log)) {
        /* With a decoder for each order, the order can change without a worker. */
        if (request->model->kind == INPUT_FIELD)
            for (int order = 1; order <= HIGHEST_FIELD_ORDER; order++)
                layout.needs.field_orders |= 1U << order;

        layout.layout = NULL; /* the plug-in's name says it */
        notices_add_listener(settings, &layout, &out->summary);
        out->sound.base = take_baseline(settings, request->model);
        out->sound.engine = make_engine(request, settings, &layout, log);
    }

    if (out->sound.engine)
        engine_adopt(out->sound.engine, &layout.pool);
    arena_free(&layout.pool);
}

static void discard(attempt *self) {
    pinna_engine_destroy(self->sound.engine);
    self->sound = (built_sound){0};
    self->warnings.count = 0;
    text_free(&self->summary);
}

static bool try_with(const builder *self, unsigned ingredients, attempt *out) {
    discard(out);
    diag log = {.error = &out->error, .warnings = &out->warnings};
    pinna_settings *settings = pinna_settings_create();
    if (!settings)
        return FAIL_MEMORY(&log);

    if (fill_settings(self, ingredients, settings, &log))
        make_sound(out, self->request, settings, &log);
    pinna_settings_destroy(settings);
    return out->sound.engine != NULL;
}

static unsigned find_ingredients(builder *self) {
    const sound_request *request = self->request;
    unsigned ingredients = 0;
    for (file_id id = 0; id < FILE_ID_COUNT; id++)
        if (request->files->of[id][0])
            ingredients |= 1U << id;

    if (request->uses_settings_file && settings_file_find(self->settings_path))
        ingredients |= 1U << INGREDIENT_SETTINGS;
    return ingredients;
}

static sound_status report_failure(unsigned ingredient, const attempt *failed,
                                   const host_log *log) {
    if (ingredient == INGREDIENT_SETTINGS) {
        host_log_line(log, LOG_LEVEL_ERROR, "playing without your settings file: %s",
                      failed->error.message);
        return STATUS_BAD_SETTINGS;
    }

    const file_parameter *file = &FILE_PARAMETERS[ingredient];
    host_log_line(log, LOG_LEVEL_ERROR, "playing without the file for \"%s\": %s", file->name,
                  failed->error.message);
    return file->failure;
}

/* Leaves the best sound that can be made in `best`, and returns the gravest failure. */
static sound_status add_one_by_one(builder *self, unsigned ingredients, attempt *best,
                                   attempt *next, const host_log *log) {
    sound_status status = STATUS_READY;
    if (!try_with(self, 0, best)) {
        host_log_line(log, LOG_LEVEL_ERROR, "the default sound failed: %s", best->error.message);
        status = STATUS_BAD_HRTF;
        self->has_only_sphere = true;
        if (!try_with(self, 0, best))
            return status;
    }

    unsigned kept = 0;
    for (unsigned one = 0; one < INGREDIENT_COUNT; one++) {
        if (!includes(ingredients, one))
            continue;

        if (try_with(self, kept | 1U << one, next)) {
            kept |= 1U << one;
            discard(best);
            *best = *next;
            next->sound.engine = NULL;
            next->summary = (text){0};
        } else {
            sound_status failure = report_failure(one, next, log);
            status = MAX(status, failure);
        }
    }
    return status;
}

static void report_sound(const attempt *made, const host_log *log) {
    for (size_t i = 0; i < made->warnings.count; i++)
        host_log_line(log, LOG_LEVEL_WARNING, "%s", made->warnings.lines[i]);
    if (made->summary.data)
        host_log_line(log, LOG_LEVEL_NOTE, "ready%s", made->summary.data);
}

built_sound sound_build(const sound_request *request, const host_log *log) {
    attempt *attempts = calloc(2, sizeof *attempts);
    if (!attempts) {
        host_log_line(log, LOG_LEVEL_ERROR, "out of memory");
        return (built_sound){0};
    }
    attempt *best = &attempts[0];
    attempt *spare = &attempts[1];

    builder self = {.request = request};
    unsigned ingredients = find_ingredients(&self);
    sound_status status = STATUS_READY;
    if (!try_with(&self, ingredients, best))
        status = add_one_by_one(&self, ingredients, best, spare, log);
    if (status == STATUS_READY && best->warnings.count > 0)
        status = STATUS_WARNING;

    built_sound sound = best->sound;
    sound.status = status;
    if (sound.engine)
        report_sound(best, log);

    best->sound.engine = NULL;
    discard(best);
    discard(spare);
    free(attempts);
    return sound;
}
