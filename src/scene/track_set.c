#include "scene/track_set.h"

#include <string.h>

size_t track_set_count(const track_set *self) {
    size_t count = 0;
    for (size_t track = 0; track < LIMIT_TRACKS; track++)
        if (self->has[track])
            count++;
    return count;
}

size_t track_set_end(const track_set *self) {
    size_t end = LIMIT_TRACKS;
    while (end > 0 && !self->has[end - 1])
        end--;
    return end;
}

static const char *after_spaces(const char *words) {
    return words + strspn(words, " ");
}

/* Returns what follows the number and the spaces round it, or NULL if it is no track's. */
static const char *scan_number(const char *words, size_t *number) {
    const char *at = after_spaces(words);
    *number = 0;
    for (; *at >= '0' && *at <= '9' && *number <= LIMIT_TRACKS; at++)
        *number = 10 * *number + (size_t)(*at - '0');

    if (*number < 1 || *number > LIMIT_TRACKS)
        return NULL;
    return after_spaces(at);
}

static const char *scan_range(track_set *self, const char *words) {
    size_t first = 0;
    const char *rest = scan_number(words, &first);
    size_t last = first;
    if (rest && *rest == '-')
        rest = scan_number(rest + 1, &last);
    if (!rest || last < first)
        return NULL;

    for (size_t number = first; number <= last; number++)
        self->has[number - 1] = true;
    return rest;
}

const char *track_set_scan(track_set *self, const char *words) {
    const char *rest = scan_range(self, words);
    while (rest && *rest == ',')
        rest = scan_range(self, rest + 1);
    return rest;
}

void track_set_write(const track_set *self, const char *separator, text *out) {
    const char *before = "";
    for (size_t track = 0; track < LIMIT_TRACKS; track++) {
        if (!self->has[track])
            continue;

        bool starts_run = track == 0 || !self->has[track - 1];
        bool ends_run = track + 1 == LIMIT_TRACKS || !self->has[track + 1];
        if (starts_run)
            text_add(out, "%s%zu", before, track + 1);
        else if (ends_run)
            text_add(out, "-%zu", track + 1);
        before = separator;
    }
}

const char *track_set_name(const track_set *self, char out[TRACK_SET_NAME_BYTES]) {
    static const char ending[] = ", ...";

    text list = {0};
    track_set_write(self, ", ", &list);
    size_t length = text_format(out, TRACK_SET_NAME_BYTES - strlen(ending), "track%s %s",
                                track_set_count(self) == 1 ? "" : "s", list.data ? list.data : "");
    text_free(&list);

    /* The last number may have lost digits, so it goes. */
    if (length >= TRACK_SET_NAME_BYTES - strlen(ending))
        memcpy(strrchr(out, ','), ending, sizeof ending);
    return out;
}
