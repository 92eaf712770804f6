#include "io/channel_tags.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "io/bytes.h"
#include "scene/layout.h"

enum { FLAC_COMMENTS = 4, FLAC_LAST_BLOCK = 0x80, FLAC_MOST_BLOCKS = 256 };

static uint32_t mask_in_comments(input_file *file, int64_t at, int64_t end) {
    static const char key[] = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=";
    /* The vendor string comes first, then a count, then the comments; each string has a length. */
    for (int index = 0; at + 4 <= end && index < 4096; index++) {
        uint8_t entry[64] = {0};
        if (input_file_read(file, at, entry, sizeof entry - 1) < 4)
            break;
        uint64_t length = bytes_little(entry, 4);
        entry[MIN(4 + length, sizeof entry - 1)] = '\0';
        if (text_contains((char *)entry + 4, key))
            return (uint32_t)strtoul(strrchr((char *)entry + 4, '=') + 1, NULL, 16);
        at += (int64_t)length + (index ? 4 : 8);
    }
    return 0;
}

uint32_t channel_tags_flac_mask(input_file *file) {
    uint8_t header[4];
    if (input_file_read(file, 0, header, 4) != 4 || memcmp(header, "fLaC", 4) != 0)
        return 0;
    int64_t at = 4;
    for (int i = 0; i < FLAC_MOST_BLOCKS && input_file_read(file, at, header, 4) == 4; i++) {
        int64_t end = at + 4 + (int64_t)bytes_big(header + 1, 3);
        if ((header[0] & ~FLAC_LAST_BLOCK) == FLAC_COMMENTS)
            return mask_in_comments(file, at + 4, end);
        if (header[0] & FLAC_LAST_BLOCK)
            break;
        at = end;
    }
    return 0;
}

/* The bytes that follow the first `mark` near the file's start; zeros if there is none. */
static void read_after(input_file *file, const char *mark, uint8_t *out, size_t count) {
    uint8_t head[4096] = {0};
    input_file_read(file, 0, head, sizeof head);
    const uint8_t *found = memmem(head, sizeof head - count, mark, strlen(mark));
    memset(out, 0, count);
    if (found)
        memcpy(out, found + strlen(mark), count);
}

uint32_t channel_tags_wave64_mask(input_file *file) {
    uint8_t rest[40]; /* of the chunk's GUID, its size, and the fields of WAVE's fmt */
    read_after(file, "fmt \xF3\xAC\xD3\x11", rest, sizeof rest);
    return bytes_little(rest + 16, 2) == 0xFFFE ? (uint32_t)bytes_little(rest + 36, 4) : 0;
}

void channel_tags_ogg(input_file *file, channel_hints *hints) {
    uint8_t header[11];
    read_after(file, "OpusHead", header, sizeof header);
    hints->vorbis_order = header[10] <= 1;
    hints->labels = header[10] == 2 || header[10] == 3 ? "ambix" : NULL;
}

enum {
    USE_DESCRIPTIONS = 0,
    USE_BITMAP = 1,
    DISCRETE = 147,
    UNKNOWN = 0xFFFF,
    DESCRIPTION_BYTES = 20
};

static const struct {
    int tag;
    const char *labels;
} APPLE_LAYOUTS[] = {{100, "C"},
                     {101, "L R"},
                     {102, "L R"},
                     {103, "L R"},
                     {106, "LeftEar RightEar"},
                     {107, "fuma"},
                     {108, "M+045 M-045 M+135 M-135"},
                     {113, "L R C"},
                     {114, "C L R"},
                     {115, "L R C M+180"},
                     {116, "C L R M+180"},
                     {117, "L R C Ls Rs"},
                     {118, "L R Ls Rs C"},
                     {119, "L C R Ls Rs"},
                     {120, "C L R Ls Rs"},
                     {121, "L R C LFE Ls Rs"},
                     {122, "L R Ls Rs C LFE"},
                     {123, "L C R Ls Rs LFE"},
                     {124, "C L R Ls Rs LFE"},
                     {125, "L R C LFE Ls Rs M+180"},
                     {126, "L R C LFE Ls Rs M+022 M-022"},
                     {127, "C M+022 M-022 L R Ls Rs LFE"},
                     {128, "L R C LFE Lss Rss Lrs Rrs"},
                     {129, "L R Ls Rs C LFE M+022 M-022"},
                     {131, "L R M+180"},
                     {132, "L R Ls Rs"},
                     {133, "L R LFE"},
                     {136, "L R C LFE"},
                     {140, "L R Lss Rss C Lrs Rrs"},
                     {189, "L R C LFE Lrs Rrs Lss Rss"},
                     {190, "ambix"},
                     {192, "L R C LFE Lss Rss Lrs Rrs Ltf Rtf Ltr Rtr"},
                     {193, "L R C LFE Lss Rss Lrs Rrs Lw Rw Ltf Rtf Ltm Rtm Ltr Rtr"},
                     {194, "L R C LFE Ls Rs Ltm Rtm"},
                     {195, "L R C LFE Ls Rs Ltf Rtf Ltr Rtr"},
                     {196, "L R C LFE Lss Rss Lrs Rrs Ltm Rtm"}};

static const char *label_of_description(uint64_t label, bool has_rears, bool has_sides) {
    static const char *const first[] = {NULL,    "L",     "R",     "C",     "LFE", "Ls",    "Rs",
                                        "M+022", "M-022", "M+180", "Lss",   "Rss", "T+000", "Ltf",
                                        "U+000", "Rtf",   "Ltr",   "U+180", "Rtr"};
    static const char *const later[] = {"Lrs", "Rrs", "Lw", "Rw", "LFE2",
                                        "L",   "R",   NULL, NULL, "C"};
    /* Labels 5 and 6 are "the surrounds", wherever the other pair leaves room for them. */
    if ((label == 5 || label == 6) && (has_rears || has_sides))
        label += has_rears ? 5 : 28;
    if (label < COUNT_OF(first))
        return first[label];
    return label - 33 < COUNT_OF(later) ? later[label - 33] : NULL;
}

static const char *labels_of_descriptions(const uint8_t *descriptions, size_t count, arena *pool) {
    const size_t label_bytes = 8;
    bool has_rears = false, has_sides = false;
    for (size_t i = 0; i < count; i++) {
        has_rears |= bytes_big(descriptions + i * DESCRIPTION_BYTES, 4) == 33;
        has_sides |= bytes_big(descriptions + i * DESCRIPTION_BYTES, 4) == 10;
    }
    char *labels = arena_alloc(pool, count, label_bytes);
    for (size_t i = 0, used = 0; labels && i < count; i++) {
        const char *label = label_of_description(bytes_big(descriptions + i * DESCRIPTION_BYTES, 4),
                                                 has_rears, has_sides);
        if (!label)
            return NULL;
        used += text_format(labels + used, label_bytes, "%s%s", i ? " " : "", label);
    }
    return labels;
}

void channel_tags_apple(const uint8_t *chunk, size_t size, size_t channels, arena *pool,
                        channel_hints *hints) {
    if (size < 12)
        return;
    int tag = (int)bytes_big(chunk, 2);
    if (tag == USE_BITMAP) {
        hints->mask = (uint32_t)bytes_big(chunk + 4, 4);
    } else if (tag == USE_DESCRIPTIONS) {
        if (bytes_big(chunk + 8, 4) == channels && size >= 12 + channels * DESCRIPTION_BYTES)
            hints->labels = labels_of_descriptions(chunk + 12, channels, pool);
    } else if (tag != DISCRETE && tag != UNKNOWN) {
        for (size_t i = 0; i < COUNT_OF(APPLE_LAYOUTS); i++)
            if (APPLE_LAYOUTS[i].tag == tag)
                hints->labels = APPLE_LAYOUTS[i].labels;
        hints->unknown_order = !hints->labels;
    }
}
