#include "settings/record.h"

#include <string.h>

#include "settings/setting_values.h"
#include "settings/time_values.h"
#include "settings/track_values.h"

#define NUMBER_FORMAT "%.10g"

static void write_choice(const setting_row *row, int choice, text *out) {
    char word[SETTING_WORD_BYTES];
    setting_choice_at(row->info.values ? row->info.values : "off|on", choice, word);
    text_add(out, "%s", word);
}

/* A member that is empty or 0 stands for the row's first word, such as "default" or "own". */
static bool has_first_word(const setting_row *row, const void *member) {
    if (row->parse == setting_parse_optional_path)
        return *(const char *)member == '\0';
    if (row->parse == setting_parse_room)
        return ((const room_setting *)member)->kind == ROOM_MODES;
    return row->parse == setting_parse_head_radius && *(const double *)member == 0;
}

void record_write_value(const pinna_settings *settings, size_t index, text *out) {
    const setting_row *row = setting_row_at(index);
    const void *member = (const char *)settings + row->offset;
    const double *numbers = member;

    if (has_first_word(row, member))
        write_choice(row, 0, out);
    else if (row->parse == setting_parse_choice)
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

static bool differs_from_default(const pinna_settings *settings, size_t index) {
    text value = {0};
    text usual = {0};
    record_write_value(settings, index, &value);
    record_write_value(settings_or_defaults(NULL), index, &usual);

    bool differs = value.length != usual.length ||
                   (value.length > 0 && memcmp(value.data, usual.data, value.length) != 0);
    text_free(&value);
    text_free(&usual);
    return differs;
}

bool record_has_setting(const pinna_settings *settings, size_t index) {
    const setting_row *row = setting_row_at(index);
    const char *name = row->info.name;
    if (row->info.part == PINNA_SETTING_TOOL || strcmp(name, "threads") == 0 ||
        strcmp(name, "preset") == 0)
        return false;

    /* An option that takes no value cannot be written as off. */
    bool is_stated = settings->given[index] || settings->saved[index];
    if (is_stated && row->info.values)
        return true;
    return differs_from_default(settings, index);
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
    text_add(out, " --%s", info->name);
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

void record_write_options(const pinna_settings *settings, record_paths paths, text *out) {
    for (size_t i = 0; i < setting_row_count(); i++)
        if (record_has_setting(settings, i))
            write_option(settings, i, paths, out);
}
