#include "io/dbmd.h"

#include <string.h>

#include "base/numeric.h"
#include "io/bytes.h"

enum {
    VERSION = 0x01000006,
    SEGMENT_ATMOS = 9,
    SEGMENT_SUPPLEMENT = 10,
    ATMOS_BYTES = 248,
    SUPPLEMENT_HEAD_BYTES = 142, /* then a trim byte for each track, then a mode byte for each */
    MOST_TRACKS = 128
};
#define SUPPLEMENT_SYNC 0xF8726FBDU

/* By the low three bits. Far comes before mid. */
static const pinna_binaural_mode MODES[8] = {PINNA_MODE_OFF, PINNA_MODE_NEAR, PINNA_MODE_FAR,
                                             PINNA_MODE_MID};

static uint8_t checksum_of(const uint8_t *payload, size_t size) {
    size_t sum = size;
    for (size_t i = 0; i < size; i++)
        sum += payload[i];
    return (uint8_t)-sum;
}

/* Returns what is wrong with it, or NULL. */
static const char *read_supplement(const uint8_t *payload, size_t size, pinna_track *tracks,
                                   size_t track_count) {
    if (checksum_of(payload, size) != payload[size])
        return "has a wrong checksum";
    if (size < SUPPLEMENT_HEAD_BYTES || bytes_little(payload, 4) != SUPPLEMENT_SYNC ||
        size != SUPPLEMENT_HEAD_BYTES + 2 * bytes_little(payload + 4, 2))
        return "is not laid out as Dolby's are";
    if (bytes_little(payload + 4, 2) != track_count)
        return "is for another number of tracks";
    for (size_t i = 0; i < track_count; i++)
        tracks[i].binaural_mode = MODES[payload[SUPPLEMENT_HEAD_BYTES + track_count + i] & 7];
    return NULL;
}

void dbmd_read_modes(const uint8_t *bytes, size_t size, pinna_track *tracks, size_t track_count,
                     diag *log) {
    const char *fault = size < 4 ? "is cut short" : NULL;
    for (size_t at = 4; !fault && at < size && bytes[at];) {
        size_t length = at + 3 <= size ? bytes_little(bytes + at + 1, 2) : size;
        if (at + 4 + length > size) {
            fault = "is cut short";
        } else if (bytes[at] == SEGMENT_SUPPLEMENT) {
            fault = read_supplement(bytes + at + 3, length, tracks, track_count);
            break;
        }
        at += 4 + length;
    }
    if (fault)
        diag_warn(log, "its dbmd chunk %s, so Dolby's binaural modes are ignored", fault);
}

static void write_segment(text *out, uint8_t id, const uint8_t *payload, size_t size) {
    uint8_t header[3] = {id}, checksum = checksum_of(payload, size);
    bytes_put_little(header + 1, size, 2);
    text_add_bytes(out, header, sizeof header);
    text_add_bytes(out, payload, size);
    text_add_bytes(out, &checksum, 1);
}

void dbmd_write(text *out, const pinna_binaural_mode *modes, size_t track_count) {
    static const uint8_t codes[] = {[PINNA_MODE_UNSET] = 4,
                                    [PINNA_MODE_OFF] = 0,
                                    [PINNA_MODE_NEAR] = 1,
                                    [PINNA_MODE_MID] = 3,
                                    [PINNA_MODE_FAR] = 2};
    uint8_t version[4], atmos[ATMOS_BYTES] = {0},
                        supplement[SUPPLEMENT_HEAD_BYTES + 2 * MOST_TRACKS] = {0};
    track_count = MIN(track_count, MOST_TRACKS);
    bytes_put_little(version, VERSION, sizeof version);
    text_add_bytes(out, version, sizeof version);

    text_format((char *)atmos, 32, "Created using Pinna");
    text_format((char *)atmos + 32, 64, "Pinna");
    atmos[111] = 2;    /* 24 frames a second */
    atmos[112] = 0xFF; /* no first frame of action */
    atmos[152] = 4;    /* no warp mode */
    write_segment(out, SEGMENT_ATMOS, atmos, sizeof atmos);

    bytes_put_little(bytes_put_little(supplement, SUPPLEMENT_SYNC, 4), track_count, 2);
    for (size_t layout = 0; layout < 9; layout++)
        supplement[7 + 15 * layout] = 1; /* automatic trims */
    for (size_t i = 0; i < track_count; i++)
        supplement[SUPPLEMENT_HEAD_BYTES + track_count + i] = 0x80 | codes[modes[i]];
    write_segment(out, SEGMENT_SUPPLEMENT, supplement, SUPPLEMENT_HEAD_BYTES + 2 * track_count);
    text_add_bytes(out, "", 1);
}
