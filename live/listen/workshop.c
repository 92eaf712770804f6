#include "live/listen/workshop.h"

#include <stdio.h>

#include "load/hrtf.h"
#include "pinna/hrtf.h"
#include "platform/clock.h"
#include "settings/scene_conditions.h"
#include "settings/setting_table.h"

typedef struct kept_hrtf {
    struct kept_hrtf *next;
    hrtf_recipe made_from;
    double pinna_scale;
    const hrtf_table *table;
    hrtf_table nearest; /* the same rows, without interpolation */
} kept_hrtf;

typedef struct kept_ring {
    struct kept_ring *next;
    uint64_t mark;
    clip response;
} kept_ring;

/* What is needed only while a set is made. */
typedef struct workbench {
    stimulus_set *set;
    recipe recipes[PANEL_MOST_STIMULI];
    const clip *dry_clips[PANEL_MOST_STIMULI];
    pinna_settings scratch;
    warning_list warnings;
} workbench;

void stimulus_plan_describe(const stimulus_plan *self, text *out) {
    const layer_list *layers = &self->layers;
    const test_section *last = layers->sections[layers->count - 1];
    text_add(out, "line %zu: ", last->line);
    test_section_describe(last, out);

    for (size_t i = 1; i + 1 < layers->count; i++) {
        text_add(out, "%s", i == 1 ? " with " : ", ");
        test_section_describe(layers->sections[i], out);
    }
}

static double pinna_scale_of(const pinna_settings *settings) {
    if (!settings_was_given(settings, "pinna-height"))
        return 1;
    return settings->pinna_height_cm / settings->set_pinna_height_cm;
}

/* The set that "pinna hrtf fit --pinna-height" would write. NULL on failure. */
static const hrtf_table *load_scaled_hrtf(workshop *self, const pinna_settings *settings,
                                          pinna_settings *scratch, diag *log) {
    char path[FILE_PATH_BYTES];
    int fd = temporary_file_create(path, log);
    if (fd < 0)
        return NULL;
    file_close(fd);

    *scratch = *settings;
    scratch->head_radius_cm = 0;
    pinna_error cause;
    pinna_status status = pinna_hrtf_fit(NULL, 0, path, scratch, NULL, &cause);

    const hrtf_table *table = NULL;
    *scratch = *settings;
    text_format(scratch->hrtf, sizeof scratch->hrtf, "%s", path);
    if (status == PINNA_OK)
        table = load_hrtf_table(&self->pool, scratch, self->rate_hz, log);
    else
        diag_fail(log, status, "%s", cause.message);

    remove(path);
    return table;
}

/* NULL on failure. */
static const kept_hrtf *find_hrtf(workshop *self, const pinna_settings *settings,
                                  pinna_settings *scratch, diag *log) {
    kept_hrtf wanted = {.next = self->hrtfs,
                        .made_from = hrtf_recipe_of(settings, self->rate_hz),
                        .pinna_scale = pinna_scale_of(settings)};
    for (const kept_hrtf *kept = self->hrtfs; kept; kept = kept->next)
        if (hrtf_recipes_agree(&kept->made_from, &wanted.made_from) &&
            kept->pinna_scale == wanted.pinna_scale)
            return kept;

    double began_s = clock_now_s();
    if (wanted.pinna_scale == 1)
        wanted.table = load_hrtf_table(&self->pool, settings, self->rate_hz, log);
    else
        wanted.table = load_scaled_hrtf(self, settings, scratch, log);
    self->keeping_s += clock_now_s() - began_s;
    if (!wanted.table)
        return NULL;

    kept_hrtf *added = ARENA_NEW(&self->pool, kept_hrtf, 1);
    if (!added) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    *added = wanted;
    added->nearest = *wanted.table;
    added->nearest.takes_nearest = true;
    self->hrtfs = added;
    return added;
}

/* NULL on failure. */
static const clip *find_ring_response(workshop *self, const recipe *plan, diag *log) {
    uint64_t mark = ring_clip_mark(plan);
    for (const kept_ring *kept = self->rings; kept; kept = kept->next)
        if (kept->mark == mark)
            return &kept->response;

    kept_ring *added = ARENA_NEW(&self->pool, kept_ring, 1);
    if (!added) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    double began_s = clock_now_s();
    bool is_loaded = ring_clip_load_response(&added->response, plan, self->rate_hz, log);
    self->keeping_s += clock_now_s() - began_s;
    if (!is_loaded) {
        clip_close(&added->response);
        return NULL;
    }

    added->next = self->rings;
    added->mark = mark;
    self->rings = added;
    return &added->response;
}

static clip *add_clip(stimulus_set *set) {
    set->clip_count++;
    return &set->clips[set->clip_count - 1];
}

/* NULL on failure. */
static const clip *find_clip(workshop *self, workbench *bench, size_t index, diag *log) {
    const recipe *plan = &bench->recipes[index];
    for (size_t i = 0; i < index; i++)
        if (clip_recipes_agree(plan, &bench->recipes[i]))
            bench->dry_clips[index] = bench->dry_clips[i];

    if (!bench->dry_clips[index]) {
        clip *loaded = add_clip(bench->set);
        if (!clip_load(loaded, plan, self->rate_hz, log))
            return NULL;
        bench->dry_clips[index] = loaded;
    }
    if (!recipe_has_ring(plan))
        return bench->dry_clips[index];

    const clip *response = find_ring_response(self, plan, log);
    clip *recorded = add_clip(bench->set);
    if (!response || !ring_clip_convolve(recorded, bench->dry_clips[index], response, log))
        return NULL;
    return recorded;
}

/* A condition whose own setting does nothing may sound just like another. What the other layers
 * state is often meant for only some conditions, and gets no warning. */
static void warn_of_idle_settings(const stimulus_plan *plan, const recipe *made, const clip *audio,
                                  pinna_settings *scratch, diag *log) {
    const test_section *condition = layers_find(&plan->layers, "condition");
    if (!condition || made->ring_microphones > 0)
        return;

    *scratch = made->settings;
    for (size_t i = 0; i < setting_row_count(); i++)
        if (!test_section_find(condition, setting_row_at(i)->info.name))
            scratch->given[i] = false;

    /* The gain was taken out, and counts later. */
    scratch->given[settings_find_row("gain")] = false;
    settings_warn_idle_on_scene(scratch, audio->model, false, log);
}

static bool make_stimulus(workshop *self, workbench *bench, size_t index, diag *log) {
    const stimulus_plan *plan = &self->plan->panels[bench->set->panel].stimuli[index];
    recipe *made = &bench->recipes[index];
    if (recipe_files_mark(made) != plan->files_mark)
        return FAIL_INPUT(log, "one of its files has changed since the test was started");

    stimulus_parts parts = {.plan = plan,
                            .settings = &made->settings,
                            .follows_tracker = made->follows_tracker,
                            .audio = find_clip(self, bench, index, log),
                            .rate_hz = self->rate_hz};
    if (!parts.audio)
        return false;
    warn_of_idle_settings(plan, made, parts.audio, &bench->scratch, log);
    if (made->takes_nearest && made->settings.distance_model == DISTANCE_PHYSICAL)
        diag_warn(log,
                  "a near source's responses are interpolated under {distance-model physical}, "
                  "even with \"responses = nearest\"");

    /* The room is in the ring's response already. */
    if (recipe_has_ring(made))
        made->settings.room.kind = ROOM_OFF;

    if (plan->loudspeaker == 0) {
        const kept_hrtf *ears = find_hrtf(self, &made->settings, &bench->scratch, log);
        if (!ears)
            return false;
        parts.hrtf = made->takes_nearest ? &ears->nearest : ears->table;
    }

    bench->set->count++;
    return stimulus_make(&bench->set->stimuli[index], &parts, log);
}

/* A warning names only the last layer, so that one which holds for every item comes once. */
static bool make_and_explain(workshop *self, workbench *bench, size_t index, diag *log) {
    const stimulus_plan *plan = &self->plan->panels[bench->set->panel].stimuli[index];
    if (!recipe_make(&bench->recipes[index], self->plan, plan, self->base, log))
        return false;

    pinna_error cause;
    bench->warnings.count = 0;
    diag own_log = {.error = &cause, .warnings = &bench->warnings};
    bool is_made = make_stimulus(self, bench, index, &own_log);

    size_t line = plan->layers.sections[plan->layers.count - 1]->line;
    for (size_t i = 0; i < bench->warnings.count; i++)
        diag_warn(log, "under line %zu: %s", line, bench->warnings.lines[i]);
    if (is_made)
        return true;

    (void)FAIL_UNEXPLAINED(&own_log);
    text place_in_file = {0};
    stimulus_plan_describe(plan, &place_in_file);
    diag_fail(log, PINNA_ERROR_INPUT, "%s: %s", place_in_file.failed ? "" : place_in_file.data,
              cause.message);
    text_free(&place_in_file);
    return false;
}

static bool fill_set(workshop *self, workbench *bench, diag *log) {
    stimulus_set *set = bench->set;
    set->frames = SIZE_MAX;

    for (size_t i = 0; i < self->plan->panels[set->panel].stimulus_count; i++) {
        if (!make_and_explain(self, bench, i, log))
            return false;
        set->frames = MIN(set->frames, set->stimuli[i].audio->frames);
    }
    return true;
}

stimulus_set *workshop_make(workshop *self, size_t panel, diag *log) {
    arena pool = {0};
    stimulus_set *set = ARENA_NEW(&pool, stimulus_set, 1);
    workbench *bench = ARENA_NEW(&pool, workbench, 1);
    if (pool.failed) {
        arena_free(&pool);
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    set->pool = pool;
    set->panel = panel;
    bench->set = set;
    if (!fill_set(self, bench, log)) {
        stimulus_set_destroy(set);
        return NULL;
    }

    arena_release(&set->pool, bench);
    return set;
}

void workshop_close(workshop *self) {
    for (kept_ring *kept = self->rings; kept; kept = kept->next)
        clip_close(&kept->response);
    arena_free(&self->pool);
}
