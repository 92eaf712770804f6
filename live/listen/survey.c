/* Loudness is that of ITU-R BS.1770, of all that the ears get while the head faces the front. */
#include "live/listen/survey.h"

#include "base/number.h"
#include "live/listen/mark.h"
#include "offline/loudness.h"
#include "platform/clock.h"
#include "tools/listen/design.h"

#define SHORTEST_SOUND_S 0.02
#define SHORTEST_MEASURED_S 0.5 /* the meter needs 400 ms */
#define UNEQUAL_LENGTHS_S 0.1
#define HEAVY_LOAD 0.7
#define HIGHEST_LUFS (-14.0)

/* It leaves 3 dB under the limiter's ceiling, for a head that turns. */
#define HIGHEST_PEAK_DB (-4.0)

static uint64_t mark_of_lines(const test_file *file) {
    uint64_t mark = MARK_EMPTY;

    for (size_t i = 0; i < file->section_count; i++) {
        const test_section *section = &file->sections[i];
        mark = mark_add_text(mark, section_kind_word(section->kind));
        mark = mark_add_text(mark_add_text(mark, section->group), section->name);

        for (size_t k = 0; k < section->entry_count; k++) {
            const test_entry *entry = &section->entries[k];
            if (test_key_shapes_answers(entry->name))
                mark = mark_add_text(mark_add_text(mark, entry->name), entry->value);
        }
    }
    return mark;
}

/* A ready-made file that takes no name from the item would be heard for every one. */
static void warn_of_one_file_for_all(const test_plan *plan, diag *log) {
    const test_file *file = &plan->file;
    size_t item_count = 0;
    for (size_t i = 0; i < file->section_count; i++)
        if (text_same(file->sections[i].group, "item"))
            item_count++;

    for (size_t i = 0; item_count > 1 && i < file->section_count; i++) {
        const test_section *section = &file->sections[i];
        const test_entry *entry = test_section_find(section, "binaural");
        if (!entry)
            entry = test_section_find(section, "file");

        bool is_above_items = section->kind != SECTION_TOP && !text_same(section->group, "item");
        if (is_above_items && test_entry_text(entry, NULL) &&
            !text_contains(entry->value, "{item}"))
            diag_warn(log, "line %zu: this file is played for every item; put %s in its name",
                      entry->line, "{item}");
    }
}

/* The table gives a target as it lies in the scene, and the listener points from their own head. */
static void warn_of_turned_head(const test_plan *plan, diag *log) {
    static const char *const angles[] = {"yaw", "pitch", "roll"};

    for (size_t i = 0; plan->design == TEST_LOCALISATION && i < plan->file.section_count; i++) {
        for (size_t k = 0; k < COUNT_OF(angles); k++) {
            const test_entry *entry = test_section_find(&plan->file.sections[i], angles[k]);
            double angle_deg = NAN;
            if (!test_entry_text(entry, NULL))
                continue;
            if (number_parse(entry->value, &angle_deg) && angle_deg == 0)
                continue;

            diag_warn(log,
                      "line %zu: \"%s\" moves each sound away from its target in the table, and "
                      "that will count as the listener's error",
                      entry->line, entry->name);
        }
    }
}

static bool survey_panel_recipes(test_plan *plan, test_panel *panel, const pinna_settings *base,
                                 recipe *scratch, uint64_t *mark, diag *log) {
    for (size_t i = 0; i < panel->stimulus_count; i++) {
        stimulus_plan *next = &panel->stimuli[i];

        /* What the command line gives may differ between listeners, so it is not in the mark. */
        if (!recipe_make(scratch, plan, next, settings_or_defaults(NULL), log))
            return false;
        *mark = mark_add_number(*mark, recipe_files_mark(scratch));

        if (!recipe_make(scratch, plan, next, base, log))
            return false;
        next->files_mark = recipe_files_mark(scratch);
        next->offset_db = scratch->offset_db;
    }
    return true;
}

/* Nobody should find out only afterwards that the analysis will not take the answers. */
static bool can_be_analysed(const test_plan *plan, diag *log) {
    size_t condition_count = 0;
    if (plan->design == TEST_SAQI)
        condition_count = test_plan_trial_count(plan) / plan->quality_count;
    for (size_t i = 0; plan->design != TEST_SAQI && i < plan->file.section_count; i++)
        if (plan->file.sections[i].kind == SECTION_CONDITION)
            condition_count++;

    if (condition_count > MOST_CONDITIONS || plan->quality_count > MOST_QUALITIES)
        return FAIL_INPUT(log, "it has %zu conditions and %zu qualities; the limits are %d and %d",
                          condition_count, plan->quality_count, MOST_CONDITIONS, MOST_QUALITIES);
    return true;
}

bool survey_recipes(test_plan *plan, const pinna_settings *base, uint64_t *mark, diag *log) {
    if (!can_be_analysed(plan, log))
        return false;

    arena pool = {0};
    recipe *scratch = ARENA_NEW(&pool, recipe, 1);
    bool is_good = scratch || FAIL_MEMORY(log);

    *mark = mark_of_lines(&plan->file);
    for (size_t i = 0; is_good && i < plan->panel_count; i++)
        is_good = survey_panel_recipes(plan, &plan->panels[i], base, scratch, mark, log);
    arena_free(&pool);

    if (is_good) {
        warn_of_one_file_for_all(plan, log);
        warn_of_turned_head(plan, log);
    }
    return is_good;
}

typedef struct measurement {
    double loudness_lufs;
    float peak;
    double load;
} measurement;

/* False if memory runs out. */
static bool measure(stimulus *heard, size_t clip_frames, measurement *out) {
    ebur128_state *meter = loudness_meter_create(heard->rate_hz);
    if (!meter)
        return false;

    size_t frames = MAX(clip_frames, (size_t)(SHORTEST_MEASURED_S * heard->rate_hz));
    frames += heard->waiting_frames + heard->delay_frames;
    float left[STIMULUS_MOST_FRAMES];
    float right[STIMULUS_MOST_FRAMES];
    float both[2 * STIMULUS_MOST_FRAMES];
    double spent_s = 0;
    *out = (measurement){0};

    for (size_t done = 0; done < frames; done += STIMULUS_MOST_FRAMES) {
        double began_s = clock_thread_s();
        stimulus_render(heard, (float *const[]){left, right}, STIMULUS_MOST_FRAMES);
        spent_s += clock_thread_s() - began_s;

        interleave(both, left, right, STIMULUS_MOST_FRAMES);
        ebur128_add_frames_float(meter, both, STIMULUS_MOST_FRAMES);
        for (size_t i = 0; i < COUNT_OF(both); i++)
            out->peak = MAX(out->peak, fabsf(both[i]));
    }

    ebur128_loudness_global(meter, &out->loudness_lufs);
    ebur128_destroy(&meter);
    out->load = spent_s * heard->rate_hz / (double)frames;
    return true;
}

static bool fail_for(const stimulus_plan *plan, const char *reason, diag *log) {
    text name = {0};
    stimulus_plan_describe(plan, &name);
    diag_fail(log, PINNA_ERROR_INPUT, "%s: %s", name.failed ? "" : name.data, reason);
    text_free(&name);
    return false;
}

/* A plausibility trial plays only one of its two. */
static void warn_of_lengths(const test_plan *plan, const stimulus_set *set, size_t index,
                            diag *log) {
    const stimulus *heard = &set->stimuli[index];
    double extra_s = (double)(heard->audio->frames - set->frames) / heard->rate_hz;
    if (extra_s < UNEQUAL_LENGTHS_S || plan->design == TEST_PLAUSIBILITY)
        return;

    text name = {0};
    stimulus_plan_describe(&plan->panels[set->panel].stimuli[index], &name);
    diag_warn(log, "%s: it is %.1f s longer than another sound of its trial, and is cut to that",
              name.failed ? "" : name.data, extra_s);
    text_free(&name);
}

static bool survey_set(survey_findings *out, test_plan *plan, stimulus_set *set, diag *log) {
    double load = 0;
    stimulus_set_restart(set, (clip_span){.loops = false});

    for (size_t i = 0; i < set->count; i++) {
        stimulus_plan *next = &plan->panels[set->panel].stimuli[i];
        stimulus *heard = &set->stimuli[i];
        if ((double)heard->audio->frames < SHORTEST_SOUND_S * heard->rate_hz)
            return fail_for(next, "it is shorter than 20 ms", log);
        warn_of_lengths(plan, set, i, log);

        measurement found;
        if (!measure(heard, set->frames, &found))
            return FAIL_MEMORY(log);
        if (!isfinite(found.loudness_lufs))
            return fail_for(next, "it is silent, or under -70 LUFS", log);

        double gain_db = MATCHED_LUFS - found.loudness_lufs + next->offset_db;
        double peak_db = 20 * log10((double)found.peak) + gain_db;
        next->gain = (float)gain_of_db(gain_db);
        out->loudest_lufs =
            fmin(out->loudest_lufs, floor(MATCHED_LUFS + HIGHEST_PEAK_DB - peak_db));
        out->stimulus_count++;
        load += found.load;
    }

    out->highest_load = fmax(out->highest_load, load);
    return true;
}

static bool judge(const survey_findings *found, const test_plan *plan, diag *log) {
    if (found->highest_load > HEAVY_LOAD)
        diag_warn(log,
                  "a trial's sounds take %.0f%% of a core here, and may drop out; use fewer "
                  "conditions, or ready-made files",
                  100 * found->highest_load);

    if (plan->loudness_lufs > found->loudest_lufs)
        return FAIL_AT(log, test_section_find(&plan->file.sections[0], "loudness")->line,
                       "the sounds' peaks allow a \"loudness\" of %g at most", found->loudest_lufs);
    return true;
}

bool survey_sounds(survey_findings *out, test_plan *plan, workshop *maker, diag *log) {
    *out = (survey_findings){.loudest_lufs = HIGHEST_LUFS};

    for (size_t panel = 0; panel < plan->panel_count; panel++) {
        if (!settings_go_on(maker->base, (double)panel, (double)plan->panel_count, log))
            return false;

        /* What the workshop keeps will not have to be made again. */
        double began_s = clock_now_s() - maker->keeping_s;
        stimulus_set *set = workshop_make(maker, panel, log);
        if (!set)
            return false;
        out->longest_make_s = fmax(out->longest_make_s, clock_now_s() - maker->keeping_s - began_s);

        bool is_good = survey_set(out, plan, set, log);
        stimulus_set_destroy(set);
        if (!is_good)
            return false;
    }
    return judge(out, plan, log);
}
