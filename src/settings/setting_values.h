/* Reading one setting's value. Each function but the first is a setting_parser. */
#ifndef PINNA_SETTINGS_SETTING_VALUES_H
#define PINNA_SETTINGS_SETTING_VALUES_H

#include "settings/setting_table.h"
#include "settings/settings.h"

/* Word number `index` of a list such as "auto|none". False past the last. */
bool setting_choice_at(const char *words, int index, char out[SETTING_WORD_BYTES]);

/* Into an int: the word's place among the row's values. A row with none takes "off" or "on". */
bool setting_parse_choice(const setting_row *row, const char *value, void *member, diag *log);

/* Into a double, within the row's limits. A time is in seconds, with minutes and hours before
 * colons if there are any. A head's radius may also be "own", which is 0. */
bool setting_parse_real(const setting_row *row, const char *value, void *member, diag *log);
bool setting_parse_centimetres(const setting_row *row, const char *value, void *member, diag *log);
bool setting_parse_whole(const setting_row *row, const char *value, void *member, diag *log);
bool setting_parse_head_radius(const setting_row *row, const char *value, void *member, diag *log);

/* Into a text of SETTING_TEXT_BYTES. An optional path is empty for the row's first value. */
bool setting_parse_text(const setting_row *row, const char *value, void *member, diag *log);
bool setting_parse_optional_path(const setting_row *row, const char *value, void *member,
                                 diag *log);
bool setting_parse_layout(const setting_row *row, const char *value, void *member, diag *log);
bool setting_parse_speakers(const setting_row *row, const char *value, void *member, diag *log);
bool setting_parse_point(const setting_row *row, const char *value, void *member, diag *log);
bool setting_parse_simd(const setting_row *row, const char *value, void *member, diag *log);

/* Into a room_setting. */
bool setting_parse_room(const setting_row *row, const char *value, void *member, diag *log);

/* Into three doubles. */
bool setting_parse_position(const setting_row *row, const char *value, void *member, diag *log);

#endif
