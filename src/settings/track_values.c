#include "settings/track_values.h"

#include <string.h>

#define NO_TRACKS "none"

bool setting_parse_tracks(const setting_row *row, const char *value, void *member, diag *log) {
    track_set tracks = {0};
    const char *rest = text_same(value, NO_TRACKS) ? "" : track_set_scan(&tracks, value);
    if (!rest || *rest != '\0')
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{%s} takes the numbers of tracks, from 1 to %d, such as 3,11-14; not \"%s\"",
                    row->info.name, LIMIT_TRACKS, value);

    *(track_set *)member = tracks;
    return true;
}

/* Reads the word up to the next comma. Returns what follows it, or NULL if it is no mode. */
static const char *scan_mode(const char *words, pinna_binaural_mode *mode) {
    size_t length = strcspn(words, ",");
    char word[SETTING_WORD_BYTES];
    text_format(word, sizeof word, "%.*s", (int)length, words);

    for (*mode = PINNA_MODE_OFF; *mode <= PINNA_MODE_FAR; (*mode)++)
        if (text_same(text_trim(word), scene_mode_name(*mode)))
            return words + length;
    return NULL;
}

/* Reads "1-2,7=near". Returns what follows it, or NULL. A later mode replaces an earlier one. */
static const char *scan_assignment(track_modes *modes, const char *words) {
    track_set tracks = {0};
    const char *rest = track_set_scan(&tracks, words);
    if (!rest || *rest != '=')
        return NULL;

    pinna_binaural_mode mode = PINNA_MODE_UNSET;
    rest = scan_mode(rest + 1, &mode);
    for (size_t track = 0; rest && track < LIMIT_TRACKS; track++)
        if (tracks.has[track])
            modes->of_track[track] = (uint8_t)mode;
    return rest;
}

bool setting_parse_track_modes(const setting_row *row, const char *value, void *member, diag *log) {
    track_modes modes = {0};
    const char *rest = text_same(value, NO_TRACKS) ? "" : scan_assignment(&modes, value);
    while (rest && *rest == ',')
        rest = scan_assignment(&modes, rest + 1);
    if (!rest)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{%s} takes tracks and a mode (off, near, mid or far), such as "
                    "3=near,11-14=off; not \"%s\"",
                    row->info.name, value);

    *(track_modes *)member = modes;
    return true;
}

void setting_write_tracks(const track_set *tracks, text *out) {
    if (track_set_count(tracks) == 0)
        text_add(out, NO_TRACKS);
    track_set_write(tracks, ",", out);
}

void setting_write_track_modes(const track_modes *modes, text *out) {
    const char *before = "";
    for (pinna_binaural_mode mode = PINNA_MODE_OFF; mode <= PINNA_MODE_FAR; mode++) {
        track_set tracks = track_modes_within(modes, mode, mode);
        if (track_set_count(&tracks) == 0)
            continue;

        text_add(out, "%s", before);
        track_set_write(&tracks, ",", out);
        text_add(out, "=%s", scene_mode_name(mode));
        before = ",";
    }
    if (before[0] == '\0')
        text_add(out, NO_TRACKS);
}

track_set track_modes_within(const track_modes *modes, pinna_binaural_mode lowest,
                             pinna_binaural_mode highest) {
    track_set tracks;
    for (size_t track = 0; track < LIMIT_TRACKS; track++)
        tracks.has[track] = modes->of_track[track] >= lowest && modes->of_track[track] <= highest;
    return tracks;
}
