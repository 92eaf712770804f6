#include "settings/setting_values.h"

#include <math.h>
#include <string.h>

#include "base/nearest.h"
#include "base/number.h"
#include "dsp/kernels/kernels.h"
#include "formats/mesh/mesh.h"
#include "formats/scene/plain_layout.h"
#include "platform/files.h"
#include "scene/layout.h"

enum { LAYOUT_NAMES_BYTES = 512 };
enum { MOST_AZIMUTH_DEG = 360, MOST_ELEVATION_DEG = 90, MOST_DISTANCE = 10000 };

bool setting_choice_at(const char *words, int index, char out[SETTING_WORD_BYTES]) {
    for (int i = 0; i < index; i++) {
        const char *bar = strchr(words, '|');
        if (!bar)
            return false;
        words = bar + 1;
    }

    text_format(out, SETTING_WORD_BYTES, "%.*s", (int)strcspn(words, "|"), words);
    return true;
}

bool setting_parse_choice(const setting_row *row, const char *value, void *member, diag *log) {
    const char *words = row->info.values ? row->info.values : "off|on";
    char word[SETTING_WORD_BYTES];
    for (int index = 0; setting_choice_at(words, index, word); index++) {
        if (text_same(word, value)) {
            *(int *)member = index;
            return true;
        }
    }
    return FAIL(log, PINNA_ERROR_ARGUMENT, "{%s} takes %s, not \"%s\"%s", row->info.name, words,
                value, nearest_among(value, words).text);
}

static bool is_within_limits(const setting_row *row, double number) {
    return number >= row->lowest && number <= row->highest;
}

bool setting_parse_real(const setting_row *row, const char *value, void *member, diag *log) {
    double number = 0;
    if (!number_parse(value, &number) || !is_within_limits(row, number))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{%s} takes a number from %.10g to %.10g, not \"%s\"", row->info.name,
                    row->lowest, row->highest, value);

    *(double *)member = number;
    return true;
}

bool setting_parse_centimetres(const setting_row *row, const char *value, void *member, diag *log) {
    double number = 0;
    if (number_parse(value, &number) && !is_within_limits(row, number))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "{%s} takes %g to %g centimetres, not %s%s",
                    row->info.name, row->lowest, row->highest, value,
                    number_unit_hint(number, row->lowest, row->highest));
    return setting_parse_real(row, value, member, log);
}

bool setting_parse_whole(const setting_row *row, const char *value, void *member, diag *log) {
    size_t digits = strspn(value, "0123456789");
    if (digits < strlen(value))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{%s} takes a whole number from %g to %g, not \"%s\"", row->info.name,
                    row->lowest, row->highest, value);
    return setting_parse_real(row, value, member, log);
}

bool setting_parse_head_radius(const setting_row *row, const char *value, void *member, diag *log) {
    if (!text_same(value, "own"))
        return setting_parse_centimetres(row, value, member, log);

    *(double *)member = 0;
    return true;
}

bool setting_parse_text(const setting_row *row, const char *value, void *member, diag *log) {
    size_t length = strlen(value);
    if (length == 0 || length >= SETTING_TEXT_BYTES)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "{%s} takes %s, and this one is %s", row->info.name,
                    row->info.values, length == 0 ? "empty" : "too long");

    text_format(member, SETTING_TEXT_BYTES, "%s", value);
    return true;
}

/* A file, or one of the row's words. A value that is no file but nearly such a word is a slip. */
static bool parse_path_or_word(const setting_row *row, const char *value, void *member, diag *log) {
    nearest_hint hint = nearest_among(value, row->info.values);
    bool is_placeholder = strstr(hint.text, "FILE") || strstr(hint.text, "WxDxH");
    bool is_near_word = hint.text[0] != '\0' && !is_placeholder;
    bool looks_like_path = strpbrk(value, "./") != NULL;

    if (is_near_word && !looks_like_path && !file_exists(value))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "{%s} takes %s, and there is no file \"%s\"%s",
                    row->info.name, row->info.values, value, hint.text);
    return setting_parse_text(row, value, member, log);
}

bool setting_parse_optional_path(const setting_row *row, const char *value, void *member,
                                 diag *log) {
    char word_for_no_file[SETTING_WORD_BYTES];
    setting_choice_at(row->info.values, 0, word_for_no_file);
    if (strcmp(value, word_for_no_file) != 0)
        return parse_path_or_word(row, value, member, log);

    *(char *)member = '\0';
    return true;
}

bool setting_parse_layout(const setting_row *row, const char *value, void *member, diag *log) {
    if (plain_layout_exists(value))
        return setting_parse_text(row, value, member, log);

    char names[LAYOUT_NAMES_BYTES];
    plain_layout_names(0, names, sizeof names);
    return FAIL(log, PINNA_ERROR_ARGUMENT, "{layout} takes %s; not \"%s\"%s", names, value,
                nearest_among(value, names).text);
}

bool setting_parse_speakers(const setting_row *row, const char *value, void *member, diag *log) {
    bool looks_like_path =
        strchr(value, '/') || text_ends_with(value, ".csv") || text_ends_with(value, ".json");
    if (layout_named(value) || looks_like_path || file_exists(value))
        return setting_parse_text(row, value, member, log);

    char names[LAYOUT_NAMES_BYTES];
    plain_layout_names(0, names, sizeof names);
    return FAIL(log, PINNA_ERROR_ARGUMENT,
                "{speakers} takes a layout's name, such as 22.2, 7.1.4 or 4+5+0, or a CSV or JSON "
                "file; \"%s\" is neither%s",
                value, nearest_among(value, names).text);
}

bool setting_parse_point(const setting_row *row, const char *value, void *member, diag *log) {
    double point[3];
    bool is_point = number_parse_list(value, point, COUNT_OF(point));
    if (!is_point || fabs(point[0]) + fabs(point[1]) + fabs(point[2]) > MESH_LARGEST_COORDINATE)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{%s} takes X,Y,Z in the mesh's own units, such as 0,68.5,0, not \"%s\"",
                    row->info.name, value);
    return setting_parse_text(row, value, member, log);
}

bool setting_parse_simd(const setting_row *row, const char *value, void *member, diag *log) {
    if (!kernels_find(value))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{simd} takes %s, up to %s on this processor; not \"%s\"%s", row->info.values,
                    kernels_find("auto")->name, value, nearest_among(value, row->info.values).text);
    return setting_parse_text(row, value, member, log);
}

static room_kind room_kind_of(const char *value) {
    if (text_same(value, "modes"))
        return ROOM_MODES;
    if (text_same(value, "off"))
        return ROOM_OFF;
    return shoebox_is_meant(value) ? ROOM_SIMULATED : ROOM_MEASURED;
}

bool setting_parse_room(const setting_row *row, const char *value, void *member, diag *log) {
    room_setting room = {.kind = room_kind_of(value)};

    setting_parser keep_text = room.kind == ROOM_MEASURED ? parse_path_or_word : setting_parse_text;
    if (!keep_text(row, value, room.path, log))
        return false;
    if (room.kind == ROOM_SIMULATED && !shoebox_parse(value, &room.box, log))
        return false;

    *(room_setting *)member = room;
    return true;
}

/* Two or three numbers, with commas between. Spaces may follow a comma. */
static bool scan_position(const char *value, double position[3]) {
    const char *rest = number_scan(value, &position[0]);
    size_t count = 1;
    while (rest && *rest == ',' && count < 3) {
        rest++;
        rest += strspn(rest, " ");
        rest = number_scan(rest, &position[count]);
        count++;
    }
    return rest && *rest == '\0' && count >= 2;
}

static bool is_possible_position(const double position[3]) {
    bool is_direction =
        fabs(position[0]) <= MOST_AZIMUTH_DEG && fabs(position[1]) <= MOST_ELEVATION_DEG;
    return is_direction && position[2] >= 0 && position[2] <= MOST_DISTANCE;
}

bool setting_parse_position(const setting_row *row, const char *value, void *member, diag *log) {
    double position[3] = {0, 0, 1};
    if (!scan_position(value, position) || !is_possible_position(position))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{position} takes %s (azimuth within %d degrees, elevation within %d, "
                    "distance from 0 to %d), not \"%s\"",
                    row->info.values, MOST_AZIMUTH_DEG, MOST_ELEVATION_DEG, MOST_DISTANCE, value);

    memcpy(member, position, sizeof position);
    return true;
}
