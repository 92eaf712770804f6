/* What a check has to say of a master, in words that can be sent to whoever made it. */
#ifndef PINNA_TOOLS_CHECK_FINDINGS_FINDINGS_H
#define PINNA_TOOLS_CHECK_FINDINGS_FINDINGS_H

#include "scene/track_set.h"
#include "tools/check/pass.h"
#include "tools/check/profile.h"

/* An error fails the master. A warning asks for a listen, and a note tells of something usual. */
typedef enum severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE, SEVERITY_COUNT } severity;

typedef struct finding {
    const char *rule; /* as in the JSON */
    severity severity;
    track_set tracks; /* empty if it is of the whole */
    bool has_time;
    frame_span time;     /* where it is first met */
    const char *message; /* it may hold the file's own text */
} finding;

typedef struct finding_list {
    arena *pool; /* it has `failed` set if memory runs out */
    const master_measures *measures;
    const delivery_profile *profile;

    finding *items; /* by severity, and then as they were found */
    size_t count;
    size_t counts[SEVERITY_COUNT];
    bool is_silent;
} finding_list;

const char *severity_name(severity value);

/* These are for the rules. Each text lasts as long as the pool. */

void findings_add(finding_list *self, finding item, const char *format, ...) PRINTF_LIKE(3);
const char *findings_words(const finding_list *self, const char *format, ...) PRINTF_LIKE(2);

/* A track's name, without the words with which all of a Dolby bed's names start. */
const char *findings_short_name(const finding_list *self, size_t track);

/* Such as "track 12 (Vocal)" or "tracks 3, 11-14", and "01:00:07:12". */
const char *findings_name_tracks(const finding_list *self, const track_set *tracks);
const char *findings_name_track(const finding_list *self, size_t track);
const char *findings_timecode(const finding_list *self, int64_t frame);

/* Such as "12 ms" or "3.5 s". */
const char *findings_length(const finding_list *self, int64_t frames);

/* Such as "at 01:00:07:12" or "3 times, first at 01:00:07:12". */
const char *findings_when(const finding_list *self, int64_t count, int64_t first_frame);

static inline track_set track_alone(size_t track) {
    track_set tracks = {0};
    tracks.has[track] = true;
    return tracks;
}

#endif
