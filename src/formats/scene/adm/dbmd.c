/* The chunk is a version and then segments. Each is an ID, a size, a payload and a checksum, and an
 * ID of 0 ends them. The binaural modes are in the segment that supplements the Atmos one. */
#include "formats/scene/adm/dbmd.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/file/bytes.h"

enum {
    VERSION = 0x01000006,
    NEWEST_VERSION = 0x01000007,
    VERSION_BYTES = 4,
    SEGMENT_HEADER_BYTES = 3,
    SEGMENT_ATMOS = 9,
    SEGMENT_SUPPLEMENT = 10,
    ATMOS_BYTES = 248,
    SUPPLEMENT_HEAD_BYTES = 142, /* then a trim byte for each track, then a mode byte for each */
    MOST_TRACKS = 128
};
#define SUPPLEMENT_SYNC 0xF8726FBDU

/* The fields of the Atmos segment that are used. */
enum {
    MAKER_BYTES = 32,
    TOOL_AT = 32,
    TOOL_BYTES = 64,
    FRAME_RATE_AT = 111,
    FIRST_ACTION_AT = 112,
    WARP_MODE_AT = 152
};
enum { FRAME_RATE_MASK = 0xF, NO_FIRST_ACTION = 0xFF, NO_WARP_MODE = 4 };

/* The supplement's head: a sync word, the count of tracks, and trims for several layouts. */
enum { SYNC_BYTES = 4, TRACK_COUNT_BYTES = 2, TRIMS_AT = 7, TRIM_BYTES = 15, TRIM_LAYOUTS = 9 };
enum { AUTOMATIC_TRIM = 1 };

/* The parts of a track's mode byte. */
enum { MODE_MASK = 7, MODE_NOT_INDICATED = 4, HEAD_TRACKING_SHIFT = 6, USUAL_HEAD_TRACKING = 2 };

/* By the low three bits. Far comes before mid. */
static const pinna_binaural_mode MODES[8] = {PINNA_MODE_OFF, PINNA_MODE_NEAR, PINNA_MODE_FAR,
                                             PINNA_MODE_MID};

static uint8_t checksum_of(const uint8_t *payload, size_t size) {
    size_t sum = size;
    for (size_t i = 0; i < size; i++)
        sum += payload[i];
    return (uint8_t)-sum;
}

/* The tracks whose mode byte holds something that is not applied: the first, and how many. */
typedef struct odd_tracks {
    size_t first;
    size_t count;
} odd_tracks;

static void add_odd_track(odd_tracks *self, size_t track) {
    if (self->count == 0)
        self->first = track;
    self->count++;
}

static void warn_of_tracks(const odd_tracks *odd, const char *what, diag *log) {
    if (odd->count == 1)
        diag_warn(log, "its dbmd chunk gives track %zu %s", odd->first + 1, what);
    else if (odd->count > 1)
        diag_warn(log, "its dbmd chunk gives track %zu and %zu more %s", odd->first + 1,
                  odd->count - 1, what);
}

static void read_modes(const uint8_t *codes, pinna_track *tracks, size_t track_count, diag *log) {
    odd_tracks unknown = {0};
    odd_tracks head_tracked = {0};

    for (size_t track = 0; track < track_count; track++) {
        unsigned mode = codes[track] & MODE_MASK;
        tracks[track].binaural_mode = MODES[mode];
        if (mode > MODE_NOT_INDICATED)
            add_odd_track(&unknown, track);

        /* Ordinary masters have 0 or 2 here. Dolby has not published what the others mean. */
        unsigned head_tracking = codes[track] >> HEAD_TRACKING_SHIFT;
        if (head_tracking != 0 && head_tracking != USUAL_HEAD_TRACKING)
            add_odd_track(&head_tracked, track);
    }

    warn_of_tracks(&unknown, "an unknown binaural mode, which is taken as not indicated", log);
    warn_of_tracks(&head_tracked, "a head-tracking mode, which is not applied", log);
}

/* What is wrong with it, or NULL. Its checksum follows the payload. */
static const char *fault_of_supplement(const uint8_t *payload, size_t size, size_t track_count) {
    if (checksum_of(payload, size) != payload[size])
        return "has a wrong checksum";
    if (size < SUPPLEMENT_HEAD_BYTES || bytes_little(payload, SYNC_BYTES) != SUPPLEMENT_SYNC)
        return "is not laid out as Dolby's are";

    size_t stated_count = bytes_little(payload + SYNC_BYTES, TRACK_COUNT_BYTES);
    if (size != SUPPLEMENT_HEAD_BYTES + 2 * stated_count)
        return "is not laid out as Dolby's are";
    return stated_count == track_count ? NULL : "is for another number of tracks";
}

/* Leaves `*payload` NULL if there is no such segment. False if the chunk is cut short. */
static bool find_segment(const uint8_t *bytes, size_t size, uint8_t id, const uint8_t **payload,
                         size_t *payload_size) {
    size_t at = VERSION_BYTES;
    while (at < size && bytes[at]) {
        if (at + SEGMENT_HEADER_BYTES > size)
            return false;
        size_t length = bytes_little(bytes + at + 1, 2);
        size_t end = at + SEGMENT_HEADER_BYTES + length + 1;
        if (end > size)
            return false;

        if (bytes[at] == id) {
            *payload = bytes + at + SEGMENT_HEADER_BYTES;
            *payload_size = length;
            return true;
        }
        at = end;
    }
    return size >= VERSION_BYTES;
}

void dbmd_read_modes(const uint8_t *bytes, size_t size, pinna_track *tracks, size_t track_count,
                     diag *log) {
    const uint8_t *payload = NULL;
    size_t payload_size = 0;
    const char *fault = NULL;
    if (!find_segment(bytes, size, SEGMENT_SUPPLEMENT, &payload, &payload_size))
        fault = "is cut short";
    else if (payload)
        fault = fault_of_supplement(payload, payload_size, track_count);

    if (fault) {
        diag_warn(log, "its dbmd chunk %s, so Dolby's binaural modes are ignored", fault);
        return;
    }

    unsigned version = (unsigned)bytes_little(bytes, VERSION_BYTES);
    if (version > NEWEST_VERSION)
        diag_warn(log,
                  "its dbmd chunk has the version %u.%u.%u.%u, which is newer than 1.0.0.7; "
                  "what that version adds or changes is not applied",
                  version >> 24, version >> 16 & 0xFF, version >> 8 & 0xFF, version & 0xFF);
    if (payload)
        read_modes(payload + SUPPLEMENT_HEAD_BYTES + track_count, tracks, track_count, log);
}

frame_rate dbmd_read_frame_rate(const uint8_t *bytes, size_t size) {
    const uint8_t *payload = NULL;
    size_t payload_size = 0;
    find_segment(bytes, size, SEGMENT_ATMOS, &payload, &payload_size);
    if (payload_size <= FRAME_RATE_AT ||
        checksum_of(payload, payload_size) != payload[payload_size])
        return FRAME_RATE_UNSTATED;

    unsigned code = payload[FRAME_RATE_AT] & FRAME_RATE_MASK;
    return code < FRAME_RATE_COUNT ? (frame_rate)code : FRAME_RATE_UNSTATED;
}

static void write_segment(text *out, uint8_t id, const uint8_t *payload, size_t size) {
    uint8_t header[SEGMENT_HEADER_BYTES] = {id};
    bytes_put_little(header + 1, size, 2);
    uint8_t checksum = checksum_of(payload, size);

    text_add_bytes(out, header, sizeof header);
    text_add_bytes(out, payload, size);
    text_add_bytes(out, &checksum, 1);
}

static void write_atmos_segment(text *out) {
    uint8_t payload[ATMOS_BYTES] = {[FRAME_RATE_AT] = FRAME_RATE_24,
                                    [FIRST_ACTION_AT] = NO_FIRST_ACTION,
                                    [WARP_MODE_AT] = NO_WARP_MODE};
    text_format((char *)payload, MAKER_BYTES, DBMD_MADE_BY_PINNA);
    text_format((char *)payload + TOOL_AT, TOOL_BYTES, "Pinna");
    write_segment(out, SEGMENT_ATMOS, payload, sizeof payload);
}

static void write_supplement(text *out, const pinna_binaural_mode *modes, size_t track_count) {
    static const uint8_t codes[] = {[PINNA_MODE_UNSET] = MODE_NOT_INDICATED,
                                    [PINNA_MODE_OFF] = 0,
                                    [PINNA_MODE_NEAR] = 1,
                                    [PINNA_MODE_MID] = 3,
                                    [PINNA_MODE_FAR] = 2};

    uint8_t payload[SUPPLEMENT_HEAD_BYTES + 2 * MOST_TRACKS] = {0};
    bytes_put_little(payload, SUPPLEMENT_SYNC, SYNC_BYTES);
    bytes_put_little(payload + SYNC_BYTES, track_count, TRACK_COUNT_BYTES);
    for (size_t layout = 0; layout < TRIM_LAYOUTS; layout++)
        payload[TRIMS_AT + TRIM_BYTES * layout] = AUTOMATIC_TRIM;

    uint8_t *mode_bytes = payload + SUPPLEMENT_HEAD_BYTES + track_count;
    for (size_t track = 0; track < track_count; track++)
        mode_bytes[track] = USUAL_HEAD_TRACKING << HEAD_TRACKING_SHIFT | codes[modes[track]];

    write_segment(out, SEGMENT_SUPPLEMENT, payload, SUPPLEMENT_HEAD_BYTES + 2 * track_count);
}

void dbmd_write(text *out, const pinna_binaural_mode *modes, size_t track_count) {
    uint8_t version[VERSION_BYTES];
    bytes_put_little(version, VERSION, sizeof version);
    text_add_bytes(out, version, sizeof version);

    write_atmos_segment(out);
    write_supplement(out, modes, MIN(track_count, MOST_TRACKS));

    const uint8_t end_of_segments = 0;
    text_add_bytes(out, &end_of_segments, 1);
}
