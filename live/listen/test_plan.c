#include "live/listen/test_plan.h"

#include <string.h>

#include "base/numeric.h"
#include "live/listen/answer_rows.h"
#include "settings/settings_file.h"

#define QUIETEST_LUFS (-70.0)
#define LOUDEST_LUFS (-14.0)

enum { LARGEST_SEED = 999999999, MOST_TRAINING_TRIALS = 100, MOST_REPEATS = 100 };

/* The six that Ackermann et al. (2020) took from the Spatial Audio Quality Inventory. */
static const test_quality USUAL_QUALITIES[] = {
    {.name = "tone colour",
     .low = "darker",
     .high = "brighter",
     .meaning = "The balance of high and low frequencies."},
    {.name = "vertical direction",
     .low = "shifted down",
     .high = "shifted up",
     .meaning = "How high the source is.",
     .is_in_degrees = true},
    {.name = "distance",
     .low = "closer",
     .high = "further",
     .meaning = "How far away the source is."},
    {.name = "externalisation",
     .low = "more inside",
     .high = "more outside",
     .meaning = "Whether the source is inside your head or outside it."},
    {.name = "localisability",
     .low = "harder",
     .high = "easier",
     .meaning = "How easy it is to tell where the source is."},
    {.name = "naturalness",
     .low = "lower",
     .high = "higher",
     .meaning = "How well it agrees with what you expect of such a sound."},
};

static const test_entry *top_entry(const test_plan *self, const char *name) {
    return test_section_find(&self->file.sections[0], name);
}

static bool check_version(const test_plan *self, diag *log) {
    const test_entry *entry = top_entry(self, "version");
    if (!test_entry_text(entry, NULL))
        return FAIL_INPUT(log, "a test starts with \"version = %d\", and this has no such line",
                          TEST_FILE_VERSION);

    size_t version = 0;
    if (!test_entry_count(entry, 1, TEST_FILE_VERSION, &version, &(diag){0}))
        return FAIL_AT(log, entry->line,
                       "it is of version %.20s, and this Pinna reads up to version %d",
                       entry->value, TEST_FILE_VERSION);
    return true;
}

static bool read_design(test_plan *self, diag *log) {
    const test_entry *entry = top_entry(self, "design");
    if (!test_entry_text(entry, NULL))
        return FAIL_INPUT(log, "it needs a \"design\" above its first heading: %s",
                          TEST_DESIGN_WORDS);

    int design = TEST_LOCALISATION;
    if (!text_same(entry->value, "localization") &&
        !test_entry_choice(entry, TEST_DESIGN_WORDS, &design, log))
        return false;

    self->design = (test_design)design;
    return true;
}

static bool read_numbers(test_plan *self, diag *log) {
    static const size_t usual_training_trials[] = {
        [TEST_MUSHRA] = 1, [TEST_PLAUSIBILITY] = 2, [TEST_SAQI] = 2, [TEST_LOCALISATION] = 3};
    self->seed = 1;
    self->training_trials = usual_training_trials[self->design];
    self->repeats = 1;
    self->loudness_lufs = NAN;

    if (!test_entry_count(top_entry(self, "seed"), 0, LARGEST_SEED, &self->seed, log))
        return false;
    if (!test_entry_count(top_entry(self, "training"), 0, MOST_TRAINING_TRIALS,
                          &self->training_trials, log))
        return false;
    if (!test_entry_count(top_entry(self, "repeats"), 1, MOST_REPEATS, &self->repeats, log))
        return false;
    return test_entry_number(top_entry(self, "loudness"), QUIETEST_LUFS, LOUDEST_LUFS,
                             &self->loudness_lufs, log);
}

static bool read_top(test_plan *self, arena *pool, diag *log) {
    self->title = test_entry_text(top_entry(self, "title"), "Listening test");
    self->instructions = test_entry_text(top_entry(self, "instructions"), "");
    self->question = test_entry_text(top_entry(self, "question"), "");

    const char *answers = test_entry_text(top_entry(self, "answers"), NULL);
    if (answers)
        self->answers_path = settings_file_resolve(self->file.path, answers, pool);
    if (pool->failed)
        return FAIL_MEMORY(log);

    self->allows_replay = self->design != TEST_PLAUSIBILITY;
    self->shows_result = self->design == TEST_LOCALISATION;
    if (!test_entry_switch(top_entry(self, "replay"), &self->allows_replay, log))
        return false;
    if (!test_entry_switch(top_entry(self, "result"), &self->shows_result, log))
        return false;
    return read_numbers(self, log);
}

/* One that has the name of a usual quality starts as that. */
static bool read_quality(test_quality *out, const test_section *section, diag *log) {
    test_quality usual = {.meaning = ""};
    for (size_t i = 0; i < COUNT_OF(USUAL_QUALITIES); i++)
        if (text_same(section->name, USUAL_QUALITIES[i].name))
            usual = USUAL_QUALITIES[i];

    int unit = usual.is_in_degrees ? 1 : 0;
    if (!test_entry_choice(test_section_find(section, "unit"), "none|degrees", &unit, log))
        return false;

    *out = (test_quality){.name = section->name,
                          .low = test_entry_text(test_section_find(section, "low"), usual.low),
                          .high = test_entry_text(test_section_find(section, "high"), usual.high),
                          .meaning =
                              test_entry_text(test_section_find(section, "meaning"), usual.meaning),
                          .is_in_degrees = unit == 1};
    if (!out->low || !out->high)
        return FAIL_AT(log, section->line,
                       "[quality %s] needs \"low\" and \"high\": the words at its scale's ends",
                       section->name);
    return true;
}

static bool read_qualities(test_plan *self, arena *pool, diag *log) {
    const test_file *file = &self->file;
    self->qualities =
        ARENA_NEW(pool, test_quality, file->section_count + COUNT_OF(USUAL_QUALITIES));
    if (!self->qualities)
        return FAIL_MEMORY(log);

    for (size_t i = 0; i < file->section_count; i++) {
        if (file->sections[i].kind != SECTION_QUALITY)
            continue;
        if (!read_quality(&self->qualities[self->quality_count], &file->sections[i], log))
            return false;
        self->quality_count++;
    }

    if (self->quality_count == 0) {
        memcpy(self->qualities, USUAL_QUALITIES, sizeof USUAL_QUALITIES);
        self->quality_count = COUNT_OF(USUAL_QUALITIES);
    }
    return true;
}

static bool check_factor_names(const test_file *file, diag *log) {
    for (size_t i = 0; i < file->section_count; i++) {
        const test_section *section = &file->sections[i];
        if (section->kind == SECTION_FACTOR && answer_column_is_reserved(section->group))
            return FAIL_AT(log, section->line,
                           "a factor gets a column of its name, and tables have a \"%s\" already",
                           section->group);
    }
    return true;
}

size_t test_plan_trial_count(const test_plan *self) {
    size_t count = 0;
    for (size_t i = 0; i < self->panel_count; i++)
        if (!self->panels[i].is_for_training)
            count += test_plan_trials_per_panel(self);
    return count;
}

bool test_plan_read(test_plan *out, const char *path, arena *pool, diag *log) {
    *out = (test_plan){0};
    if (!test_file_read(&out->file, path, pool, log))
        return false;
    if (!check_version(out, log) || !read_design(out, log))
        return false;
    if (!test_keys_check(&out->file, out->design, log) || !check_factor_names(&out->file, log))
        return false;
    if (!read_top(out, pool, log))
        return false;
    if (out->design == TEST_SAQI && !read_qualities(out, pool, log))
        return false;
    return test_plan_make_panels(out, pool, log);
}
