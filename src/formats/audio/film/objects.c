/* E-AC-3 marks objects in the last field of its bit stream information, so all the optional fields
 * before it must be walked. They are those of ETSI TS 102 366, annex E, whose names the comments
 * give; the mark is flag_ec3_extension_type_a of ETSI TS 103 420. */
#include "formats/audio/film/objects.h"

#include "formats/file/bytes.h"

enum { AC3_SYNC = 0x0B77, AC3_HEADER_BYTES = 6, HIGHEST_AC3_VERSION = 10 };

/* strmtyp */
enum { INDEPENDENT = 0, DEPENDENT = 1, CONVERTED = 2 };

/* acmod. From 3 on, bit 0 says that there is a centre and bit 2 that there are surrounds. */
enum { DUAL_MONO = 0, STEREO = 2, HAS_CENTRE = 1, HAS_SURROUNDS = 4, TWO_SURROUNDS = 6 };

enum { REDUCED_RATE = 3, SIX_BLOCKS = 6 };

/* Past the end it reads zeros. */
typedef struct bit_reader {
    const uint8_t *bytes;
    size_t size;
    size_t position;
} bit_reader;

typedef struct frame_shape {
    unsigned type;
    unsigned rate_code;
    unsigned blocks;
    unsigned channel_mode;
    bool has_lfe;
    unsigned programmes; /* dual mono has two, and repeats many fields */
} frame_shape;

static unsigned take(bit_reader *bits, size_t count) {
    unsigned value = 0;
    for (size_t i = 0; i < count; i++) {
        size_t byte = bits->position / 8;
        unsigned bit = byte < bits->size ? bits->bytes[byte] >> (7 - bits->position % 8) & 1U : 0;
        value = value << 1 | bit;
        bits->position++;
    }
    return value;
}

static void skip(bit_reader *bits, size_t count) {
    bits->position += count;
}

static bool take_flag(bit_reader *bits) {
    return take(bits, 1) != 0;
}

/* A flag, and a field that is there if the flag is set. */
static void skip_optional(bit_reader *bits, size_t count) {
    if (take_flag(bits))
        skip(bits, count);
}

static void skip_mixing_of_programmes(bit_reader *bits, const frame_shape *shape) {
    for (unsigned i = 0; i < shape->programmes; i++)
        skip_optional(bits, 6); /* pgmscl */
    skip_optional(bits, 6);     /* extpgmscl */

    static const size_t fixed_bits[] = {0, 5, 12};
    unsigned definition = take(bits, 2); /* mixdef */
    skip(bits, definition < 3 ? fixed_bits[definition] : 8 * (take(bits, 5) + 2));

    if (shape->channel_mode < STEREO)
        for (unsigned i = 0; i < shape->programmes; i++)
            skip_optional(bits, 14); /* panmean, paninfo */

    if (!take_flag(bits)) /* frmmixcfginfoe */
        return;
    if (shape->blocks == 1)
        skip(bits, 5);
    else
        for (unsigned block = 0; block < shape->blocks; block++)
            skip_optional(bits, 5);
}

static void skip_mixing(bit_reader *bits, const frame_shape *shape) {
    if (shape->channel_mode > STEREO) {
        skip(bits, 2); /* dmixmod */
        if (shape->channel_mode & HAS_CENTRE)
            skip(bits, 6);
        if (shape->channel_mode & HAS_SURROUNDS)
            skip(bits, 6);
    }
    if (shape->has_lfe)
        skip_optional(bits, 5); /* lfemixlevcod */
    if (shape->type == INDEPENDENT)
        skip_mixing_of_programmes(bits, shape);
}

static void skip_information(bit_reader *bits, const frame_shape *shape) {
    skip(bits, 5); /* bsmod, copyrightb, origbs */
    if (shape->channel_mode == STEREO)
        skip(bits, 4); /* dsurmod, dheadphonmod */
    if (shape->channel_mode >= TWO_SURROUNDS)
        skip(bits, 2); /* dsurexmod */
    for (unsigned i = 0; i < shape->programmes; i++)
        skip_optional(bits, 8); /* mixlevel, roomtyp, adconvtyp */
    if (shape->rate_code != REDUCED_RATE)
        skip(bits, 1); /* sourcefscod */
}

static frame_shape read_shape(bit_reader *bits) {
    static const unsigned block_counts[] = {1, 2, 3, SIX_BLOCKS};
    frame_shape shape = {0};

    skip(bits, 16); /* syncword */
    shape.type = take(bits, 2);
    skip(bits, 14); /* substreamid, frmsiz */
    shape.rate_code = take(bits, 2);
    unsigned block_code = take(bits, 2);
    shape.blocks = shape.rate_code == REDUCED_RATE ? SIX_BLOCKS : block_counts[block_code];
    shape.channel_mode = take(bits, 3);
    shape.has_lfe = take_flag(bits);
    skip(bits, 5); /* bsid */

    shape.programmes = shape.channel_mode == DUAL_MONO ? 2 : 1;
    return shape;
}

static bool frame_has_objects(const uint8_t *frame, size_t size) {
    bit_reader bits = {.bytes = frame, .size = size};
    frame_shape shape = read_shape(&bits);

    for (unsigned i = 0; i < shape.programmes; i++) {
        skip(&bits, 5);          /* dialnorm */
        skip_optional(&bits, 8); /* compr */
    }
    if (shape.type == DEPENDENT)
        skip_optional(&bits, 16); /* chanmap */
    if (take_flag(&bits))
        skip_mixing(&bits, &shape);
    if (take_flag(&bits))
        skip_information(&bits, &shape);

    if (shape.type == INDEPENDENT && shape.blocks != SIX_BLOCKS)
        skip(&bits, 1); /* convsync */
    if (shape.type == CONVERTED && (shape.blocks == SIX_BLOCKS || take_flag(&bits)))
        skip(&bits, 6); /* frmsizecod */

    if (!take_flag(&bits)) /* addbsie */
        return false;
    skip(&bits, 6 + 7); /* addbsil, and the reserved bits of the first byte */
    return take_flag(&bits);
}

/* A Blu-ray's packet starts with a frame of plain AC-3, which is at 48 kHz. */
static size_t frame_bytes_of(const uint8_t *header, bool is_enhanced) {
    static const uint16_t kilobits_per_second[] = {32,  40,  48,  56,  64,  80,  96,  112, 128, 160,
                                                   192, 224, 256, 320, 384, 448, 512, 576, 640};
    if (is_enhanced)
        return 2 * ((bytes_big(header + 2, 2) & 0x7FF) + 1);

    size_t bit_rate_code = (header[4] & 0x3FU) / 2;
    bool is_known = bit_rate_code < sizeof kilobits_per_second / sizeof *kilobits_per_second;
    return is_known ? 4 * (size_t)kilobits_per_second[bit_rate_code] : AC3_HEADER_BYTES;
}

bool eac3_has_objects(const uint8_t *packet, size_t size) {
    size_t at = 0;
    while (at + AC3_HEADER_BYTES <= size && bytes_big(packet + at, 2) == AC3_SYNC) {
        const uint8_t *frame = packet + at;
        bool is_enhanced = frame[5] >> 3 > HIGHEST_AC3_VERSION;
        if (is_enhanced && frame_has_objects(frame, size - at))
            return true;
        at += frame_bytes_of(frame, is_enhanced);
    }
    return false;
}

/* A packet that has a major sync lists the stream's presentations there. Objects are in the one of
 * 16 channels, which is the fourth substream. */
bool truehd_has_objects(const uint8_t *packet, size_t size) {
    enum { SYNC_AT = 4, SUBSTREAM_COUNT_AT = 20, PRESENTATIONS_AT = 21, SIXTEEN_CHANNELS = 0x80 };
    if (size <= PRESENTATIONS_AT || bytes_big(packet + SYNC_AT, 4) != 0xF8726FBA)
        return false;

    return packet[SUBSTREAM_COUNT_AT] >> 4 == 4 &&
           (packet[PRESENTATIONS_AT] & SIXTEEN_CHANNELS) != 0;
}
