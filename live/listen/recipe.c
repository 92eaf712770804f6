#include "live/listen/recipe.h"

#include <string.h>

#include "base/limits.h"
#include "base/number.h"
#include "live/listen/mark.h"
#include "settings/settings_file.h"

enum { MOST_STANDING = MOST_SETTINGS + 32 };
enum { SAMPLED_PLACES = 16, SAMPLED_BYTES = 1024 };

/* The lines that no later layer has replaced, in the order of the layers. */
typedef struct standing_entries {
    const test_entry *entries[MOST_STANDING];
    size_t count;
} standing_entries;

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static bool names_source(const char *name) {
    static const char *const names[] = {"file", "sound", "binaural"};
    return is_among(name, names, COUNT_OF(names));
}

/* One source replaces another. A ready-made file is also free of what was said of the other. */
static bool replaces(const test_entry *later, const test_entry *earlier) {
    static const char *const of_source[] = {"layout", "position", "programme", "track", "ring"};

    if (strcmp(later->name, earlier->name) == 0)
        return true;
    if (later->value[0] == '\0')
        return false;
    if (names_source(later->name) && names_source(earlier->name))
        return true;
    return strcmp(later->name, "binaural") == 0 &&
           is_among(earlier->name, of_source, COUNT_OF(of_source));
}

static void add_standing(standing_entries *self, const test_entry *entry) {
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (!replaces(entry, self->entries[i])) {
            self->entries[kept] = self->entries[i];
            kept++;
        }
    }

    self->entries[kept] = entry;
    self->count = entry->value[0] == '\0' ? kept : kept + 1;
}

static bool add_layer(standing_entries *self, const test_section *layer, diag *log) {
    const test_entry *source_entry = NULL;

    for (size_t i = 0; i < layer->entry_count; i++) {
        const test_entry *entry = &layer->entries[i];
        if (names_source(entry->name) && entry->value[0] != '\0') {
            if (source_entry)
                return FAIL_AT(log, entry->line, "line %zu names this section's sound already",
                               source_entry->line);
            source_entry = entry;
        }
        add_standing(self, entry);
    }
    return true;
}

/* NULL if there is none. */
static const test_entry *find_standing(const standing_entries *self, const char *name) {
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->entries[i]->name, name) == 0)
            return self->entries[i];
    return NULL;
}

/* Puts the name of the stimulus's item in the place of "{item}", and so on for each layer. */
static bool fill_in(const test_entry *entry, const layer_list *layers, text *out, diag *log) {
    const char *rest = entry->value;

    for (;;) {
        const char *opening = strchr(rest, '{');
        const char *closing = opening ? strchr(opening, '}') : NULL;
        if (!closing)
            break;

        char group[TEST_NAME_BYTES + 1];
        text_format(group, sizeof group, "%.*s", (int)(closing - opening - 1), opening + 1);
        const test_section *layer = group[0] != '\0' ? layers_find(layers, group) : NULL;
        if (!layer)
            return FAIL_AT(log, entry->line, "%c%s%c is no item, condition or factor of this sound",
                           '{', group, '}');

        text_add(out, "%.*s%s", (int)(opening - rest), rest, layer->name);
        rest = closing + 1;
    }

    text_add(out, "%s", rest);
    return !out->failed || FAIL_MEMORY(log);
}

static bool take_path(char out[FILE_PATH_BYTES], const char *test_path, const char *value,
                      diag *log) {
    arena pool = {0};
    const char *path = settings_file_resolve(test_path, value, &pool);
    if (path)
        text_format(out, FILE_PATH_BYTES, "%s", path);
    arena_free(&pool);
    if (!path)
        return FAIL_MEMORY(log);

    file_status status;
    if (file_status_of_path(out, &status) != 0)
        return FAIL_INPUT(log, "there is no file %s", out);
    if (status.type != FILE_TYPE_REGULAR)
        return FAIL_INPUT(log, "%s is no regular file", out);
    return true;
}

static bool take_ring(recipe *self, const char *test_path, const char *value, diag *log) {
    double count = 0;
    if (!number_parse(value, &count))
        return take_path(self->ring_path, test_path, value, log);

    if (count < LIMIT_FEWEST_MICROPHONES || count > LIMIT_MICROPHONES || count != floor(count))
        return FAIL_INPUT(log, "\"ring\" takes a file, or from %d to %d microphones",
                          LIMIT_FEWEST_MICROPHONES, LIMIT_MICROPHONES);
    self->ring_microphones = (size_t)count;
    return true;
}

/* The names that are not for the sound are passed over. */
static bool take_value(recipe *self, const char *test_path, const char *name, char *value,
                       diag *log) {
    if (strcmp(name, "sound") == 0)
        return sound_choose(&self->sound, value, log);
    if (names_source(name))
        return take_path(self->path, test_path, value, log);
    if (strcmp(name, "ring") == 0)
        return take_ring(self, test_path, value, log);

    if (settings_was_given(&self->settings, name))
        return FAIL_INPUT(log, "\"%s\" is given on the command line too; give it once", name);
    return settings_file_give(&self->settings, test_path, name, value, log);
}

static bool take_entry(recipe *self, const test_plan *plan, const layer_list *layers,
                       const test_entry *entry, diag *log) {
    const char *name = entry->name;
    if (!names_source(name) && strcmp(name, "ring") != 0 && !test_key_is_setting(name))
        return true;

    text value = {0};
    bool is_taken = fill_in(entry, layers, &value, log);

    pinna_error cause;
    diag entry_log = {.error = &cause};
    if (is_taken && !take_value(self, plan->file.path, name, value.data, &entry_log))
        is_taken = FAIL_AT(log, entry->line, "%s", cause.message);
    text_free(&value);
    return is_taken;
}

static bool take_choices(recipe *self, const standing_entries *standing, diag *log) {
    int responses = 0;
    if (!test_entry_choice(find_standing(standing, "responses"), "interpolated|nearest", &responses,
                           log))
        return false;

    self->takes_nearest = responses == 1;
    self->follows_tracker = true;
    return test_entry_switch(find_standing(standing, "tracking"), &self->follows_tracker, log);
}

/* The table names the direction as the target, so the sound must really come from there. */
static bool check_direction(const recipe *self, const standing_entries *standing,
                            const layer_list *layers, diag *log) {
    const test_section *direction = layers_find(layers, "direction");
    if (!direction)
        return true;

    const test_entry *recorded = find_standing(standing, "binaural");
    if (self->ring_path[0] != '\0')
        recorded = find_standing(standing, "ring");
    if (recorded && !text_contains(recorded->value, "{direction}"))
        return FAIL_AT(log, recorded->line, "each direction needs a file of its own, as in %s",
                       "\"take {direction}.wav\"");

    for (size_t i = 0; i < layers->count; i++) {
        const test_entry *position = test_section_find(layers->sections[i], "position");
        if (position && layers->sections[i] != direction)
            return FAIL_AT(log, position->line, "%s",
                           "a localisation test takes its positions from \"directions\"");
    }
    return true;
}

static bool settle_source(recipe *self, const test_plan *plan, const standing_entries *standing,
                          const layer_list *layers, diag *log) {
    if (find_standing(standing, "binaural"))
        return pinna_settings_set(&self->settings, "layout", "binaural", NULL) == PINNA_OK;
    if (find_standing(standing, "file") || find_standing(standing, "sound"))
        return true;
    if (plan->design == TEST_LOCALISATION)
        return sound_choose(&self->sound, "bursts", log);

    const test_section *first = layers->sections[1];
    return FAIL_AT(log, first->line,
                   "nothing says what \"%s\" plays; give a \"file\" or a \"sound\"", first->name);
}

bool recipe_make(recipe *out, const test_plan *plan, const stimulus_plan *stimulus,
                 const pinna_settings *base, diag *log) {
    *out = (recipe){.settings = *base};
    pinna_settings_set_callbacks(&out->settings, NULL, NULL, NULL);
    out->settings.dialect = NULL;

    const layer_list *layers = &stimulus->layers;
    standing_entries standing = {0};
    for (size_t i = 0; i < layers->count; i++)
        if (!add_layer(&standing, layers->sections[i], log))
            return false;

    /* A real loudspeaker has no use for what describes the simulation. */
    for (size_t i = 0; i < standing.count; i++) {
        const char *name = standing.entries[i]->name;
        bool is_of_excerpt = strcmp(name, "start") == 0 || strcmp(name, "duration") == 0;
        if (stimulus->loudspeaker > 0 && !names_source(name) && !is_of_excerpt)
            continue;
        if (!take_entry(out, plan, layers, standing.entries[i], log))
            return false;
    }

    out->offset_db = out->settings.gain_db + stimulus->trim_db;
    out->settings.gain_db = 0;
    if (!take_choices(out, &standing, log) || !settle_source(out, plan, &standing, layers, log))
        return false;
    return check_direction(out, &standing, layers, log);
}

/* A master may have gigabytes, so only some places are read. A word such as "sphere" is no file. */
static uint64_t mark_file(uint64_t mark, const char *path) {
    file_status status;
    if (!path || file_status_of_path(path, &status) != 0 || status.type != FILE_TYPE_REGULAR)
        return mark;

    mark = mark_add_number(mark, (uint64_t)status.bytes);
    int fd = file_open_to_read(path);
    for (int64_t part = 0; fd >= 0 && part < SAMPLED_PLACES; part++) {
        char bytes[SAMPLED_BYTES];
        int64_t count = file_read_at(fd, status.bytes / SAMPLED_PLACES * part, bytes, sizeof bytes);
        mark = mark_add(mark, bytes, (size_t)MAX(count, 0));
    }
    file_close(fd);
    return mark;
}

uint64_t recipe_files_mark(const recipe *self) {
    uint64_t mark = mark_file(mark_file(MARK_EMPTY, self->path), self->ring_path);

    named_files named = settings_files(&self->settings);
    for (size_t i = 0; i < named.count; i++)
        mark = mark_file(mark, named.paths[i]);
    return mark;
}
