/* The settings whose values name tracks. */
#ifndef PINNA_SETTINGS_TRACK_VALUES_H
#define PINNA_SETTINGS_TRACK_VALUES_H

#include "settings/setting_table.h"
#include "settings/settings.h"

/* "3,11-14" or "none", into a track_set. */
bool setting_parse_tracks(const setting_row *row, const char *value, void *member, diag *log);

/* "1-2,7=near,11-14=off" or "none", into a track_modes. */
bool setting_parse_track_modes(const setting_row *row, const char *value, void *member, diag *log);

/* These write a value as those read it. */
void setting_write_tracks(const track_set *tracks, text *out);
void setting_write_track_modes(const track_modes *modes, text *out);

/* The tracks that have been given a mode from `lowest` to `highest`. */
track_set track_modes_within(const track_modes *modes, pinna_binaural_mode lowest,
                             pinna_binaural_mode highest);

#endif
