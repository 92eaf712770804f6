#include "load/scene.h"

#include "base/arguments.h"
#include "formats/scene/plain_layout.h"

/* The result points into the settings. */
static scene_choices choices_of(const pinna_settings *settings) {
    scene_choices choices = {.layout = settings->layout,
                             .programme = settings->programme,
                             .track = settings->track,
                             .has_position = !isnan(settings->position[0]),
                             .threads = (size_t)settings->threads};
    memcpy(choices.position, settings->position, sizeof choices.position);
    if (settings_was_given(settings, "order"))
        choices.field_channels = (size_t)((settings->order + 1) * (settings->order + 1));
    if (settings_was_given(settings, "microphones"))
        choices.microphones = (size_t)settings->microphones;
    return choices;
}

pinna_scene *load_scene(const char *path, const pinna_settings *settings, diag *log) {
    scene_choices choices = choices_of(settings);
    pinna_scene *input = scene_file_open(path, &choices, log);
    if (!input)
        return NULL;

    input->choices = choices;
    input->choices.layout = arena_copy_text(&input->pool, choices.layout);
    input->choices.programme = arena_copy_text(&input->pool, choices.programme);
    input->choices.track = arena_copy_text(&input->pool, choices.track);
    if (input->pool.failed) {
        pinna_scene_close(input);
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    return input;
}

static void warn_of_late_choice(const char *name, diag *log) {
    diag_warn(log, "{%s} has no effect here; give it to pinna_scene_open()", name);
}

static bool has_same_position(const scene_choices *a, const scene_choices *b) {
    for (size_t axis = 0; axis < 3; axis++)
        if (a->position[axis] != b->position[axis])
            return false;
    return true;
}

void load_warn_of_late_choices(const pinna_scene *input, const pinna_settings *settings,
                               diag *log) {
    const scene_choices *opened = &input->choices;
    scene_choices late = choices_of(settings);
    if (late.layout[0] && !text_same(late.layout, opened->layout))
        warn_of_late_choice("layout", log);
    if (late.programme[0] && strcmp(late.programme, opened->programme) != 0)
        warn_of_late_choice("programme", log);
    if (late.track[0] && !text_same(late.track, opened->track))
        warn_of_late_choice("track", log);
    if (late.has_position && !has_same_position(&late, opened))
        warn_of_late_choice("position", log);
}

bool load_layout(scene *out, size_t sources, const pinna_settings *settings, diag *log) {
    if (!settings->layout[0])
        return true;
    scene_choices choices = choices_of(settings);
    return plain_layout_for_engine(out, sources, &choices, log);
}

pinna_status pinna_scene_open(const char *path, const pinna_settings *settings, pinna_scene **out,
                              pinna_error *error) {
    CLEAR_RESULT(out);
    if (!IS_GIVEN(path, error) || !IS_GIVEN(out, error))
        return PINNA_ERROR_ARGUMENT;

    settings = settings_or_defaults(settings);
    diag log = settings_diag(settings, NULL, NULL, error);
    *out = load_scene(path, settings, &log);
    return log.status;
}
