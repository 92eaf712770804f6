#include "live/listen/test_keys.h"

#include <string.h>

#include "base/nearest.h"
#include "base/numeric.h"
#include "formats/tables/csv_cells.h"
#include "settings/setting_values.h"

enum {
    MUSHRA = 1 << TEST_MUSHRA,
    PLAUSIBILITY = 1 << TEST_PLAUSIBILITY,
    SAQI = 1 << TEST_SAQI,
    LOCALISATION = 1 << TEST_LOCALISATION,
    EVERY_DESIGN = MUSHRA | PLAUSIBILITY | SAQI | LOCALISATION
};

/* Where a name may stand. */
typedef enum key_home { AT_TOP, IN_LOUDSPEAKER, IN_QUALITY, WITH_SETTINGS } key_home;

typedef struct test_key {
    const char *name;
    key_home home;
    unsigned designs;
    bool is_free_to_change; /* while a table has answers */
} test_key;

static const test_key KEYS[] = {
    {"version", AT_TOP, EVERY_DESIGN, .is_free_to_change = true},
    {"design", AT_TOP, EVERY_DESIGN, .is_free_to_change = false},
    {"title", AT_TOP, EVERY_DESIGN, .is_free_to_change = true},
    {"instructions", AT_TOP, EVERY_DESIGN, .is_free_to_change = true},
    {"question", AT_TOP, MUSHRA | PLAUSIBILITY | LOCALISATION, .is_free_to_change = false},
    {"answers", AT_TOP, EVERY_DESIGN, .is_free_to_change = true},
    {"seed", AT_TOP, EVERY_DESIGN, .is_free_to_change = false},
    {"training", AT_TOP, EVERY_DESIGN, .is_free_to_change = false},
    {"loudness", AT_TOP, EVERY_DESIGN, .is_free_to_change = false},
    {"anchors", AT_TOP, MUSHRA, .is_free_to_change = false},
    {"directions", AT_TOP, LOCALISATION, .is_free_to_change = false},
    {"repeats", AT_TOP, LOCALISATION, .is_free_to_change = false},
    {"replay", AT_TOP, LOCALISATION, .is_free_to_change = false},
    {"result", AT_TOP, LOCALISATION, .is_free_to_change = true},
    {"port", IN_LOUDSPEAKER, PLAUSIBILITY, .is_free_to_change = true},
    {"trim", IN_LOUDSPEAKER, PLAUSIBILITY, .is_free_to_change = false},
    {"low", IN_QUALITY, SAQI, .is_free_to_change = false},
    {"high", IN_QUALITY, SAQI, .is_free_to_change = false},
    {"unit", IN_QUALITY, SAQI, .is_free_to_change = false},
    {"meaning", IN_QUALITY, SAQI, .is_free_to_change = false},
    {"file", WITH_SETTINGS, EVERY_DESIGN, .is_free_to_change = false},
    {"sound", WITH_SETTINGS, EVERY_DESIGN, .is_free_to_change = false},
    {"binaural", WITH_SETTINGS, EVERY_DESIGN, .is_free_to_change = false},
    {"ring", WITH_SETTINGS, EVERY_DESIGN, .is_free_to_change = false},
    {"responses", WITH_SETTINGS, EVERY_DESIGN, .is_free_to_change = false},
    {"tracking", WITH_SETTINGS, EVERY_DESIGN, .is_free_to_change = false},
};

static const unsigned DESIGNS_OF_SECTION[] = {
    [SECTION_TOP] = EVERY_DESIGN,       [SECTION_ITEM] = EVERY_DESIGN,
    [SECTION_TRAINING] = EVERY_DESIGN,  [SECTION_FACTOR] = SAQI,
    [SECTION_COMBINATION] = SAQI,       [SECTION_LOUDSPEAKER] = PLAUSIBILITY,
    [SECTION_CONDITION] = EVERY_DESIGN, [SECTION_REFERENCE] = MUSHRA | PLAUSIBILITY | SAQI,
    [SECTION_QUALITY] = SAQI,
};

const char *test_design_name(test_design design) {
    static const char *const names[] = {[TEST_MUSHRA] = "mushra",
                                        [TEST_PLAUSIBILITY] = "plausibility",
                                        [TEST_SAQI] = "saqi",
                                        [TEST_LOCALISATION] = "localisation"};
    return names[design];
}

static const test_key *find_key(const char *name) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (strcmp(name, KEYS[i].name) == 0)
            return &KEYS[i];
    return NULL;
}

bool test_key_is_setting(const char *name) {
    static const char *const others[] = {"start", "duration", "pinna-height", "set-pinna-height"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (strcmp(name, others[i]) == 0)
            return true;

    size_t index = settings_find_row(name);
    if (index == setting_row_count())
        return false;
    return (setting_row_at(index)->info.part & (PINNA_SETTING_SCENE | PINNA_SETTING_SOUND)) != 0;
}

bool test_key_shapes_answers(const char *name) {
    const test_key *key = find_key(name);
    return !key || !key->is_free_to_change;
}

static bool refuse_name(const test_entry *entry, diag *log) {
    if (settings_find_row(entry->name) < setting_row_count())
        return FAIL_AT(log, entry->line, "the setting \"%s\" has no use in a listening test",
                       entry->name);

    nearest best = {.typed = entry->name};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        nearest_try(&best, KEYS[i].name, strlen(KEYS[i].name));
    for (size_t i = 0; i < setting_row_count(); i++) {
        const char *name = setting_row_at(i)->info.name;
        if (test_key_is_setting(name))
            nearest_try(&best, name, strlen(name));
    }
    return FAIL_AT(log, entry->line, "a test has no \"%.60s\"%s", entry->name,
                   nearest_among(entry->name, best.word).text);
}

static bool is_at_home(key_home home, section_kind kind) {
    switch (home) {
    case AT_TOP: return kind == SECTION_TOP;
    case IN_LOUDSPEAKER: return kind == SECTION_LOUDSPEAKER;
    case IN_QUALITY: return kind == SECTION_QUALITY;
    default: return kind != SECTION_QUALITY;
    }
}

static bool check_entry(const test_entry *entry, section_kind kind, test_design design, diag *log) {
    static const char *const homes[] = {[AT_TOP] = "above the first heading",
                                        [IN_LOUDSPEAKER] = "under a [loudspeaker]",
                                        [IN_QUALITY] = "under a [quality]",
                                        [WITH_SETTINGS] =
                                            "with a sound, and not under a [quality]"};

    const test_key *key = find_key(entry->name);
    if (!key && !test_key_is_setting(entry->name))
        return refuse_name(entry, log);
    if (key && !(key->designs & 1U << design))
        return FAIL_AT(log, entry->line, "a %s test has no \"%s\"", test_design_name(design),
                       entry->name);

    key_home home = key ? key->home : WITH_SETTINGS;
    if (!is_at_home(home, kind))
        return FAIL_AT(log, entry->line, "\"%s\" belongs %s", entry->name, homes[home]);
    return true;
}

bool test_keys_check(const test_file *file, test_design design, diag *log) {
    for (size_t i = 0; i < file->section_count; i++) {
        const test_section *section = &file->sections[i];
        if (!(DESIGNS_OF_SECTION[section->kind] & 1U << design))
            return FAIL_AT(log, section->line, "a %s test has no [%s]", test_design_name(design),
                           section_kind_word(section->kind));

        for (size_t k = 0; k < section->entry_count; k++)
            if (!check_entry(&section->entries[k], section->kind, design, log))
                return false;
    }
    return true;
}

static bool is_unsaid(const test_entry *entry) {
    return !entry || entry->value[0] == '\0';
}

const char *test_entry_text(const test_entry *entry, const char *fallback) {
    return is_unsaid(entry) ? fallback : entry->value;
}

static bool read_within(const char *value, double lowest, double highest, double *number) {
    char decimal_mark = 0;
    if (strlen(value) >= CSV_CELL_BYTES || !csv_number(value, number, &decimal_mark))
        return false;
    return *number >= lowest && *number <= highest;
}

bool test_entry_number(const test_entry *entry, double lowest, double highest, double *out,
                       diag *log) {
    if (is_unsaid(entry) || read_within(entry->value, lowest, highest, out))
        return true;
    return FAIL_AT(log, entry->line, "\"%s\" takes a number from %g to %g, not \"%.60s\"",
                   entry->name, lowest, highest, entry->value);
}

bool test_entry_count(const test_entry *entry, size_t lowest, size_t highest, size_t *out,
                      diag *log) {
    if (is_unsaid(entry))
        return true;

    double number = 0;
    if (!read_within(entry->value, (double)lowest, (double)highest, &number) ||
        number != floor(number))
        return FAIL_AT(log, entry->line,
                       "\"%s\" takes a whole number from %zu to %zu, not \"%.60s\"", entry->name,
                       lowest, highest, entry->value);

    *out = (size_t)number;
    return true;
}

bool test_entry_choice(const test_entry *entry, const char *words, int *out, diag *log) {
    if (is_unsaid(entry))
        return true;

    char word[SETTING_WORD_BYTES];
    for (int index = 0; setting_choice_at(words, index, word); index++) {
        if (text_same(entry->value, word)) {
            *out = index;
            return true;
        }
    }
    return FAIL_AT(log, entry->line, "\"%s\" takes %s, not \"%.60s\"%s", entry->name, words,
                   entry->value, nearest_among(entry->value, words).text);
}

bool test_entry_switch(const test_entry *entry, bool *out, diag *log) {
    int choice = *out ? 1 : 0;
    bool is_read = test_entry_choice(entry, "off|on", &choice, log);
    *out = choice == 1;
    return is_read;
}
