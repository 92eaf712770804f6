/* The settings whose values are times. */
#ifndef PINNA_SETTINGS_TIME_VALUES_H
#define PINNA_SETTINGS_TIME_VALUES_H

#include "settings/setting_table.h"
#include "settings/settings.h"

/* Seconds, "1:30.5" or "1:02:30.5", into a double. */
bool setting_parse_time(const setting_row *row, const char *value, void *member, diag *log);

/* The same, or a timecode: "01:00:07:12", "01:00:07;12" or "@01:00:07.5". Into a start_setting. */
bool setting_parse_start(const setting_row *row, const char *value, void *member, diag *log);

#endif
