#include "tools/check/findings/findings.h"

#include <string.h>

#include "base/numeric.h"

enum { MESSAGE_BYTES = WARNING_BYTES + 256, SHOWN_NAME_BYTES = 60 };

const char *severity_name(severity value) {
    static const char *const names[SEVERITY_COUNT] = {
        [SEVERITY_ERROR] = "error", [SEVERITY_WARNING] = "warning", [SEVERITY_NOTE] = "note"};
    return names[value];
}

static const char *keep(const finding_list *self, const char *words) {
    const char *copy = arena_copy_text(self->pool, words);
    return copy ? copy : "";
}

const char *findings_words(const finding_list *self, const char *format, ...) {
    char words[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words, sizeof words, format, arguments);
    va_end(arguments);
    return keep(self, words);
}

void findings_add(finding_list *self, finding item, const char *format, ...) {
    char words[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words, sizeof words, format, arguments);
    va_end(arguments);

    /* A message may start with the name of a track, or with a reader's warning. */
    if (words[0] >= 'a' && words[0] <= 'z')
        words[0] = (char)(words[0] - 'a' + 'A');
    item.message = keep(self, words);

    finding *items = arena_grow(self->pool, self->items, self->count, sizeof *items);
    if (!items)
        return;
    self->items = items;

    size_t place = self->count;
    while (place > 0 && items[place - 1].severity > item.severity)
        place--;
    memmove(items + place + 1, items + place, (self->count - place) * sizeof *items);
    items[place] = item;
    self->count++;
    self->counts[item.severity]++;
}

const char *findings_short_name(const finding_list *self, size_t track) {
    static const char prefix[] = "RoomCentric";
    const char *name = self->measures->input->model.tracks[track].name;
    const char *found = strstr(name, prefix);
    return found && found[strlen(prefix)] ? found + strlen(prefix) : name;
}

const char *findings_name_track(const finding_list *self, size_t track) {
    const char *name = findings_short_name(self, track);
    size_t bytes = strlen(name);
    if (bytes == 0)
        return findings_words(self, "track %zu", track + 1);
    if (bytes <= SHOWN_NAME_BYTES)
        return findings_words(self, "track %zu (%s)", track + 1, name);

    /* The later bytes of a UTF-8 character start with the bits 10. */
    int shown = SHOWN_NAME_BYTES;
    while (shown > 0 && ((unsigned char)name[shown] & 0xC0) == 0x80)
        shown--;
    return findings_words(self, "track %zu (%.*s...)", track + 1, shown, name);
}

const char *findings_name_tracks(const finding_list *self, const track_set *tracks) {
    if (track_set_count(tracks) == 1)
        return findings_name_track(self, track_set_end(tracks) - 1);

    char name[TRACK_SET_NAME_BYTES];
    return keep(self, track_set_name(tracks, name));
}

const char *findings_timecode(const finding_list *self, int64_t frame) {
    const scene *model = &self->measures->input->model;
    char label[TIMECODE_BYTES];
    return keep(self, timecode_format(&model->timecode, (double)frame / model->rate_hz, label));
}

const char *findings_length(const finding_list *self, int64_t frames) {
    double length_ms = 1000 * (double)frames / self->measures->input->model.rate_hz;
    if (length_ms < 10)
        return findings_words(self, "%.2g ms", length_ms);
    if (length_ms < 999)
        return findings_words(self, "%.0f ms", length_ms);
    return findings_words(self, "%.1f s", length_ms / 1000);
}

const char *findings_when(const finding_list *self, int64_t count, int64_t first_frame) {
    const char *timecode = findings_timecode(self, first_frame);
    if (count <= 1)
        return findings_words(self, "at %s", timecode);
    if (count == 2)
        return findings_words(self, "twice, first at %s", timecode);
    return findings_words(self, "%lld times, first at %s", (long long)count, timecode);
}
