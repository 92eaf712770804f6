#include "settings/record.h"

#include <string.h>

#include "base/dialect.h"
#include "base/numeric.h"
#include "settings/scene_conditions.h"
#include "settings/setting_values.h"
#include "settings/time_values.h"
#include "settings/track_values.h"

#define NUMBER_FORMAT "%.10g"

static void write_choice(const setting_row *row, int choice, text *out) {
    char word[SETTING_WORD_BYTES];
    setting_choice_at(row->info.values ? row->info.values : "off|on", choice, word);
    text_add(out, "%s", word);
}

void record_write_value(const pinna_settings *settings, size_t index, text *out) {
    const setting_row *row = setting_row_at(index);
    const void *member = (const char *)settings + row->offset;
    const double *numbers = member;

    if (row->parse == setting_parse_choice)
        write_choice(row, *(const int *)member, out);
    else if (row->parse == setting_parse_tracks)
        setting_write_tracks(member, out);
    else if (row->parse == setting_parse_track_modes)
        setting_write_track_modes(member, out);
    else if (row->parse == setting_parse_start)
        text_add(out, "%s", settings->start.written);
    else if (row->parse == setting_parse_room)
        text_add(out, "%s", settings->room.path);
    else if (row->parse == setting_parse_position)
        text_add(out, NUMBER_FORMAT "," NUMBER_FORMAT "," NUMBER_FORMAT, numbers[0], numbers[1],
                 numbers[2]);
    else if (row->highest > row->lowest)
        text_add(out, NUMBER_FORMAT, numbers[0]);
    else
        text_add(out, "%s", (const char *)member);
}

/* NaN stands for a number that is not given, and so equals itself here. */
static bool is_same_number(const double *a, const double *b) {
    return *a == *b || (isnan(*a) && isnan(*b));
}

static bool has_default(const pinna_settings *settings, const setting_row *row) {
    const void *member = (const char *)settings + row->offset;
    const void *usual = (const char *)settings_or_defaults(NULL) + row->offset;

    if (row->parse == setting_parse_choice)
        return *(const int *)member == *(const int *)usual;
    if (row->parse == setting_parse_tracks)
        return track_set_count(member) == 0;
    if (row->parse == setting_parse_track_modes)
        return memcmp(member, usual, sizeof(track_modes)) == 0;
    if (row->parse == setting_parse_start)
        return settings->start.label.clock_s == 0 && settings->start.label.frames == 0;
    if (row->parse == setting_parse_room)
        return settings->room.kind == ROOM_MODES;
    if (row->parse == setting_parse_position || row->highest > row->lowest)
        return is_same_number(member, usual);
    return strcmp(member, usual) == 0;
}

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

bool record_has_setting(const pinna_settings *settings, const scene *model, size_t index) {
    static const char *const never[] = {"threads", "preset"};

    /* Even at their defaults, these replace what a file or a measured room would imply. */
    static const char *const whenever_stated[] = {"order", "compensation", "mtb-radius",
                                                  "mtb-first", "mtb-direction"};

    const setting_row *row = setting_row_at(index);
    const char *name = row->info.name;
    if (strcmp(name, "microphones") == 0)
        return settings->given[index];
    if (row->info.part == PINNA_SETTING_TOOL || is_among(name, never, COUNT_OF(never)))
        return false;
    if (row->parse == setting_parse_room && settings_pass_saved_room(settings, model))
        return false;

    if (is_among(name, whenever_stated, COUNT_OF(whenever_stated)))
        return settings_was_stated(settings, name);
    return !has_default(settings, row);
}

static void write_quoted(const char *foreign, text *out) {
    static const char plain_characters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                           "0123456789+,-./:=@_";
    if (foreign[strspn(foreign, plain_characters)] == '\0') {
        text_add(out, "%s", foreign);
        return;
    }

    text printable = {0};
    text_add_printable(&printable, foreign, 0);
    text_add(out, "'");
    for (size_t i = 0; i < printable.length; i++) {
        if (printable.data[i] == '\'')
            text_add(out, "'\\''");
        else
            text_add_bytes(out, &printable.data[i], 1);
    }
    text_add(out, "'");

    if (printable.failed)
        out->failed = true;
    text_free(&printable);
}

static void write_option(const pinna_settings *settings, size_t index, record_paths paths,
                         text *out) {
    const pinna_setting_info *info = &setting_row_at(index)->info;
    text_add(out, " %s%s", OPTIONS_DIALECT.before_name, info->name);
    if (!info->values)
        return;

    text value = {0};
    record_write_value(settings, index, &value);
    if (!value.data || value.failed) {
        out->failed = true;
    } else {
        const char *slash = strrchr(value.data, '/');
        bool loses_folder = slash && paths == RECORD_FILE_NAMES && strstr(info->values, "FILE");
        text_add(out, " ");
        write_quoted(loses_folder ? slash + 1 : value.data, out);
    }
    text_free(&value);
}

void record_write_options(const pinna_settings *settings, const scene *model, record_paths paths,
                          text *out) {
    for (size_t i = 0; i < setting_row_count(); i++)
        if (record_has_setting(settings, model, i))
            write_option(settings, i, paths, out);
}
