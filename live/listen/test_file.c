#include "live/listen/test_file.h"

#include <string.h>

#include "base/nearest.h"
#include "base/numeric.h"
#include "base/unicode.h"
#include "formats/file/text_file.h"
#include "settings/settings_file.h"
#include "tools/listen/labels.h"

enum { MOST_ENTRIES = 128 }; /* in one section, which is more than there are names */

static const char *const KIND_WORDS[] = {[SECTION_TOP] = "",
                                         [SECTION_ITEM] = "item",
                                         [SECTION_TRAINING] = "training",
                                         [SECTION_FACTOR] = "factor",
                                         [SECTION_COMBINATION] = "combination",
                                         [SECTION_LOUDSPEAKER] = "loudspeaker",
                                         [SECTION_CONDITION] = "condition",
                                         [SECTION_REFERENCE] = "reference",
                                         [SECTION_QUALITY] = "quality",
                                         [SECTION_DIRECTION] = "direction"};

const char *section_kind_word(section_kind kind) {
    return KIND_WORDS[kind];
}

const test_entry *test_section_find(const test_section *self, const char *name) {
    for (size_t i = 0; i < self->entry_count; i++)
        if (strcmp(self->entries[i].name, name) == 0)
            return &self->entries[i];
    return NULL;
}

void test_section_describe(const test_section *self, text *out) {
    if (self->kind == SECTION_REFERENCE)
        text_add(out, "[reference]");
    else if (self->kind == SECTION_FACTOR)
        text_add(out, "[factor %s: %s]", self->group, self->name);
    else if (self->kind == SECTION_DIRECTION)
        text_add(out, "the direction %s", self->name);
    else
        text_add(out, "[%s %s]", KIND_WORDS[self->kind], self->name);
}

static bool read_kind(const char *word, section_kind *kind, diag *log) {
    static const char words[] =
        "item, training, condition, reference, factor, combination, loudspeaker, quality";

    for (section_kind next = SECTION_ITEM; next < SECTION_DIRECTION; next++) {
        if (text_same(word, KIND_WORDS[next])) {
            *kind = next;
            return true;
        }
    }
    return FAIL_INPUT(log, "a heading starts with one of: %s; not \"%.60s\"%s", words, word,
                      nearest_among(word, words).text);
}

/* A name goes into the table and into files' names, so it is kept plain. */
static bool check_name(const char *name, const char *example, diag *log) {
    if (name[0] == '\0')
        return FAIL_INPUT(log, "this heading needs a name, as in %s", example);
    if (strlen(name) > TEST_NAME_BYTES)
        return FAIL_INPUT(log, "a name can have %d bytes", TEST_NAME_BYTES);

    char printable[TEST_NAME_BYTES + 1];
    text_format(printable, sizeof printable, "%s", name);
    unicode_make_printable(printable);
    if (strcmp(printable, name) != 0)
        return FAIL_INPUT(log, "a name cannot hold a tab or a control character");
    return true;
}

static bool name_factor(test_section *section, char *words, diag *log) {
    static const char example[] = "[factor room: dry]";
    char *colon = strchr(words, ':');
    if (!colon)
        return FAIL_INPUT(log, "a factor's heading has its name and a level, as in %s", example);

    *colon = '\0';
    section->group = text_trim(words);
    section->name = text_trim(colon + 1);
    return check_name(section->group, example, log) && check_name(section->name, example, log);
}

static bool name_section(test_section *section, char *words, diag *log) {
    if (section->kind == SECTION_FACTOR)
        return name_factor(section, words, log);

    if (section->kind == SECTION_REFERENCE) {
        section->group = KIND_WORDS[SECTION_CONDITION];
        section->name = KIND_WORDS[SECTION_REFERENCE];
        return words[0] == '\0' || FAIL_INPUT(log, "[reference] takes no name");
    }

    char example[TEST_NAME_BYTES];
    text_format(example, sizeof example, "[%s first]", KIND_WORDS[section->kind]);
    section->group = KIND_WORDS[section->kind == SECTION_TRAINING ? SECTION_ITEM : section->kind];
    section->name = words;
    if (section->kind == SECTION_CONDITION && labels_are_same(words, KIND_WORDS[SECTION_REFERENCE]))
        return FAIL_INPUT(log, "\"reference\" is the name of [reference], and of no condition");
    return check_name(words, example, log);
}

static bool read_heading(test_section *section, char *line, diag *log) {
    char *end = strchr(line, ']');
    if (!end)
        return FAIL_INPUT(log, "this heading has no closing ]");

    const char *after = text_trim(end + 1);
    if (after[0] != '\0' && after[0] != '#' && after[0] != ';')
        return FAIL_INPUT(log, "a heading stands alone on its line, and \"%.60s\" follows this one",
                          after);
    *end = '\0';

    char *word = text_trim(line + 1);
    char *words = word + strcspn(word, " \t");
    if (*words != '\0') {
        *words = '\0';
        words = text_trim(words + 1);
    }
    return read_kind(word, &section->kind, log) && name_section(section, words, log);
}

static bool add_section(test_file *self, test_section section, arena *pool, diag *log) {
    if (self->section_count > TEST_MOST_SECTIONS)
        return FAIL_INPUT(log, "a test can have %d headings", TEST_MOST_SECTIONS);

    for (size_t i = 1; i < self->section_count; i++) {
        const test_section *earlier = &self->sections[i];
        if (!text_same(earlier->group, section.group))
            continue;

        if (text_same(earlier->name, section.name))
            return FAIL_INPUT(log, "the name \"%s\" is taken, on line %zu", section.name,
                              earlier->line);
        if (labels_are_same(earlier->name, section.name))
            return FAIL_INPUT(
                log, "the analysis would take \"%s\" for \"%s\", of line %zu; choose another name",
                section.name, earlier->name, earlier->line);
    }

    self->sections = arena_grow(pool, self->sections, self->section_count, sizeof section);
    if (!self->sections)
        return FAIL_MEMORY(log);
    self->sections[self->section_count] = section;
    self->section_count++;
    return true;
}

/* Prose may start with a quotation and go on after it, and is then kept whole. */
static const char *tidy(char *value, arena *pool) {
    const char *whole = arena_copy_text(pool, value);
    const char *tidied = settings_file_tidy_value(value);
    if (!whole || tidied == value)
        return tidied;

    static const char curly_quote[] = "\xE2\x80\x9D";
    const char *quote = whole + (tidied - value) + strlen(tidied);
    bool is_curly = strncmp(quote, curly_quote, strlen(curly_quote)) == 0;
    const char *after = quote + (is_curly ? strlen(curly_quote) : 1);
    after += strspn(after, " \t");
    return after[0] == '\0' || after[0] == '#' ? tidied : whole;
}

static bool add_entry(test_section *section, test_entry entry, arena *pool, diag *log) {
    const test_entry *earlier = test_section_find(section, entry.name);
    if (earlier)
        return FAIL_INPUT(log, "\"%.60s\" is given already, on line %zu; is a heading missing?",
                          entry.name, earlier->line);
    if (section->entry_count == MOST_ENTRIES)
        return FAIL_INPUT(log, "a section can have %d lines", MOST_ENTRIES);

    section->entries = arena_grow(pool, section->entries, section->entry_count, sizeof entry);
    if (pool->failed)
        return FAIL_MEMORY(log);
    section->entries[section->entry_count] = entry;
    section->entry_count++;
    return true;
}

static bool take_line(test_file *self, char *line, size_t number, arena *pool, diag *log) {
    if (line[0] == '[') {
        test_section section = {.line = number};
        return read_heading(&section, line, log) && add_section(self, section, pool, log);
    }

    char *name = NULL;
    char *value = NULL;
    if (!settings_file_split_line(line, &name, &value, log))
        return false;
    if (!name)
        return true;

    bool is_only_comment = value[0] == '#' && (value[1] == ' ' || value[1] == '\0');
    test_entry entry = {
        .name = name, .value = is_only_comment ? "" : tidy(value, pool), .line = number};
    return add_entry(&self->sections[self->section_count - 1], entry, pool, log);
}

bool test_file_read(test_file *out, const char *path, arena *pool, diag *log) {
    *out = (test_file){.path = path};
    char *rest = text_file_read(path, pool, log);
    if (!rest)
        return false;

    test_section top = {.kind = SECTION_TOP, .group = "", .name = "", .line = 1};
    if (!add_section(out, top, pool, log))
        return false;

    for (size_t number = 1;; number++) {
        char *line = text_file_next_line(&rest);
        if (!line)
            return true;

        pinna_error cause;
        diag line_log = {.error = &cause};
        if (!take_line(out, line, number, pool, &line_log))
            return FAIL_AT(log, number, "%s", cause.message);
    }
}
