/* The listener's settings file: lines of "name = value". Version 1 held the HRTF, its EQ, the
 * head's radius and the headphones. Version 2 holds any setting of the sound, and is read in the
 * same way.
 *
 * The lines are applied to a copy of the settings, so that a refused file changes nothing. */
#include "settings/settings_file.h"

#include <string.h>

#include "base/arguments.h"
#include "base/nearest.h"
#include "base/numeric.h"
#include "formats/file/text_file.h"
#include "formats/tables/csv_cells.h"
#include "platform/environment.h"
#include "scene/layout.h"
#include "settings/setting_values.h"
#include "settings/track_values.h"

enum { FIRST_VERSION = 1, VERSION = 2, NUMBER_BYTES = 32 };

typedef struct settings_reader {
    arena pool;
    const char *path;
    const settings_filter *filter;
    pinna_settings *draft;
} settings_reader;

/* The text between the quotes, cut in place. NULL if the value is not quoted. */
static char *cut_quotes(char *value) {
    static const struct {
        const char *opening;
        const char *closing;
    } QUOTES[] = {{"\"", "\""}, {"'", "'"}, {"\xE2\x80\x9C", "\xE2\x80\x9D"} /* curly */};

    for (size_t i = 0; i < COUNT_OF(QUOTES); i++) {
        size_t opening_bytes = strlen(QUOTES[i].opening);
        if (strncmp(value, QUOTES[i].opening, opening_bytes) != 0)
            continue;

        char *end = strstr(value + opening_bytes, QUOTES[i].closing);
        if (end) {
            *end = '\0';
            return value + opening_bytes;
        }
    }
    return NULL;
}

static bool is_space_or_end(char character) {
    return (unsigned char)character <= ' ';
}

/* A file's name may hold a '#', so a comment starts only at one that stands alone. */
static void cut_comment(char *value) {
    for (char *at = strchr(value, '#'); at; at = strchr(at + 1, '#')) {
        if (at > value && is_space_or_end(at[-1]) && is_space_or_end(at[1])) {
            *at = '\0';
            return;
        }
    }
}

char *settings_file_tidy_value(char *value) {
    value = text_trim(value);
    char *quoted = cut_quotes(value);
    if (quoted)
        return quoted;

    cut_comment(value);
    return text_trim(value);
}

/* A name may be written with an option's dashes, with underscores or in capitals. */
static char *tidy_name(char *name) {
    name = text_trim(name + strspn(name, "-"));
    for (char *at = name; *at; at++) {
        if (*at == '_')
            *at = '-';
        else if (*at >= 'A' && *at <= 'Z')
            *at = (char)(*at - 'A' + 'a');
    }
    return name;
}

const char *settings_file_resolve(const char *path, const char *value, arena *pool) {
    const char *home = environment_value("HOME");
    if (!home || strncmp(value, "~/", 2) != 0)
        return text_file_resolve(path, value, pool);

    /* With one byte more than a setting has, a path that is too long stays too long. */
    char joined[SETTING_TEXT_BYTES + 1];
    text_format(joined, sizeof joined, "%s%s", home, value + 1);
    return arena_copy_text(pool, joined);
}

/* Whether the value is one of the row's words, such as "sphere". `word` gets it as the row spells
 * it. What stands for any value, such as FILE, has capitals. */
static bool find_word(const setting_row *row, const char *value, char word[SETTING_WORD_BYTES]) {
    for (int index = 0; setting_choice_at(row->info.values, index, word); index++) {
        bool is_placeholder = word[0] >= 'A' && word[0] <= 'Z';
        if (!is_placeholder && text_same(value, word))
            return true;
    }
    return false;
}

/* A simulated room's sizes may have decimal commas. */
static bool take_shoebox(settings_reader *self, char *value, diag *log) {
    for (char *comma = strchr(value, ','); comma; comma = strchr(comma, ','))
        *comma = '.';
    return settings_set_default(self->draft, "room", value, log);
}

static bool take_word_or_path(settings_reader *self, const setting_row *row, char *value,
                              diag *log) {
    const char *name = row->info.name;
    char word[SETTING_WORD_BYTES];
    if (find_word(row, value, word))
        return settings_set_default(self->draft, name, word, log);
    if (row->parse == setting_parse_speakers && layout_named(value))
        return settings_set_default(self->draft, name, value, log);
    if (row->parse == setting_parse_room && shoebox_is_meant(value))
        return take_shoebox(self, value, log);

    const char *path = settings_file_resolve(self->path, value, &self->pool);
    if (!path)
        return FAIL_MEMORY(log);
    if (!file_exists(path))
        return FAIL_INPUT(log, "there is no file %s", path);
    return settings_set_default(self->draft, name, path, log);
}

/* A number may have a decimal comma here, which a setting's parser would refuse. */
static bool read_number(const char *value, double *number) {
    char decimal_mark = 0;
    return csv_number(value, number, &decimal_mark);
}

static bool take_word_or_number(settings_reader *self, const char *name, const char *value,
                                diag *log) {
    double number = 0;
    if (!read_number(value, &number))
        return settings_set_default(self->draft, name, value, log);

    char with_point[NUMBER_BYTES];
    text_format(with_point, sizeof with_point, "%.10g", number);
    return settings_set_default(self->draft, name, with_point, log);
}

static bool check_version(const char *value, diag *log) {
    double number = 0;
    if (!read_number(value, &number) || (number != FIRST_VERSION && number != VERSION))
        return FAIL_INPUT(log, "it is of version %s, and this Pinna reads up to version %d", value,
                          VERSION);
    return true;
}

static bool names_tracks(const setting_row *row) {
    return row->parse == setting_parse_tracks || row->parse == setting_parse_track_modes;
}

static bool may_be_saved(const setting_row *row) {
    return row->info.part == PINNA_SETTING_SOUND && !names_tracks(row);
}

static bool refuse_name(const char *name, diag *log) {
    nearest best = {.typed = name};
    nearest_try(&best, "version", strlen("version"));
    for (size_t i = 0; i < setting_row_count(); i++) {
        const setting_row *row = setting_row_at(i);
        if (may_be_saved(row))
            nearest_try(&best, row->info.name, strlen(row->info.name));
    }

    return FAIL_INPUT(log,
                      "it can hold the settings of the sound, such as hrtf, room and headphone-eq; "
                      "not \"%s\"%s",
                      name, nearest_among(name, best.word).text);
}

static bool is_skipped(const settings_reader *self, size_t index, const char *value) {
    const setting_row *row = setting_row_at(index);
    const bool *skips = self->filter->skips;
    if (value[0] == '\0' || (skips && skips[index]))
        return true;
    if (settings_is_decided(self->draft, row->info.name))
        return true;
    if (row->parse != setting_parse_room || !self->filter->skips_measured_room)
        return false;

    char word[SETTING_WORD_BYTES];
    return !find_word(row, value, word) && !shoebox_is_meant(value);
}

static bool take_value(settings_reader *self, const setting_row *row, char *value, diag *log) {
    /* Only a number has limits. In any other value, a comma parts a list. */
    if (row->highest > row->lowest)
        return take_word_or_number(self, row->info.name, value, log);
    if (row->info.values && strstr(row->info.values, "FILE"))
        return take_word_or_path(self, row, value, log);
    return settings_set_default(self->draft, row->info.name, value, log);
}

static bool take_setting(settings_reader *self, const char *name, char *value, diag *log) {
    if (strcmp(name, "version") == 0)
        return check_version(value, log);

    size_t index = settings_find_row(name);
    if (index < setting_row_count() && names_tracks(setting_row_at(index)))
        return FAIL_INPUT(log, "it is for every file, and \"%s\" names the tracks of one", name);
    if (index == setting_row_count() || !may_be_saved(setting_row_at(index)))
        return refuse_name(name, log);
    if (is_skipped(self, index, value))
        return true;

    text_format(self->draft->loaded_from, sizeof self->draft->loaded_from, "%s", self->path);
    self->draft->saved[index] = true;
    return take_value(self, setting_row_at(index), value, log);
}

bool settings_file_give(pinna_settings *settings, const char *path, const char *name, char *value,
                        diag *log) {
    size_t index = settings_find_row(name);
    settings_reader reader = {.path = path, .draft = settings};
    bool is_taken = take_value(&reader, setting_row_at(index), value, log);
    arena_free(&reader.pool);

    settings->given[index] = is_taken;
    settings_settle(settings, log);
    return is_taken;
}

bool settings_file_split_line(char *line, char **name, char **value, diag *log) {
    *name = NULL;
    if (line[0] == '\0' || line[0] == '#' || line[0] == ';')
        return true;

    char *sign = strchr(line, '=');
    if (!sign)
        return FAIL_INPUT(log, "a line is \"name = value\", and this is \"%.60s\"", line);
    *sign = '\0';
    *name = tidy_name(line);
    *value = text_trim(sign + 1);
    return true;
}

static bool take_line(settings_reader *self, char *line, diag *log) {
    char *name = NULL;
    char *value = NULL;
    if (!settings_file_split_line(line, &name, &value, log))
        return false;
    return !name || take_setting(self, name, settings_file_tidy_value(value), log);
}

static bool take_lines(settings_reader *self, char *rest, diag *log) {
    for (size_t line_number = 1;; line_number++) {
        char *line = text_file_next_line(&rest);
        if (!line)
            return true;

        pinna_error cause;
        diag line_log = {.error = &cause, .dialect = log->dialect};
        if (!take_line(self, line, &line_log))
            return FAIL_INPUT(log, "line %zu: %s", line_number, cause.message);
    }
}

static bool is_empty_file(const char *path) {
    file_status status;
    file_status_of_path(path, &status);
    return status.type == FILE_TYPE_REGULAR && status.bytes == 0;
}

static bool read_into_draft(settings_reader *self, const pinna_settings *settings, diag *log) {
    self->draft = ARENA_NEW(&self->pool, pinna_settings, 1);
    if (!self->draft)
        return FAIL_MEMORY(log);
    *self->draft = *settings;
    text_format(self->draft->file_path, sizeof self->draft->file_path, "%s", self->path);

    /* text_file_read() refuses an empty file, but here one just sets nothing. */
    if (is_empty_file(self->path))
        return true;

    char *content = text_file_read(self->path, &self->pool, log);
    if (!content)
        return false;
    if (!take_lines(self, content, log))
        return false;

    settings_settle(self->draft, log);
    return true;
}

bool settings_file_find(char path[FILE_PATH_BYTES]) {
    const char *folder = environment_value("XDG_CONFIG_HOME");
    const char *home = environment_value("HOME");

    /* The specification says to ignore a relative folder. */
    if (folder && folder[0] == '/')
        text_format(path, FILE_PATH_BYTES, "%s/pinna/settings.conf", folder);
    else if (home)
        text_format(path, FILE_PATH_BYTES, "%s/.config/pinna/settings.conf", home);
    else
        return false;
    return file_exists(path);
}

pinna_status settings_file_load(pinna_settings *settings, const char *path,
                                const settings_filter *filter, pinna_error *error) {
    settings_reader reader = {.path = path, .filter = filter};
    diag log = {.error = error, .file = path, .dialect = settings->dialect};
    if (read_into_draft(&reader, settings, &log))
        *settings = *reader.draft;

    arena_free(&reader.pool);
    return log.status;
}

pinna_status pinna_settings_load(pinna_settings *settings, const char *path, pinna_error *error) {
    if (!IS_GIVEN(settings, error) || !IS_GIVEN(path, error))
        return PINNA_ERROR_ARGUMENT;

    const settings_filter skips_nothing = {0};
    return settings_file_load(settings, path, &skips_nothing, error);
}
