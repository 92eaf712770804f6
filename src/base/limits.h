/* What the library accepts. docs/inputs.md lists these for users. */
#ifndef PINNA_BASE_LIMITS_H
#define PINNA_BASE_LIMITS_H

enum {
    LIMIT_LOWEST_RATE_HZ = 8000,
    LIMIT_HIGHEST_RATE_HZ = 384000,
    LIMIT_TRACKS = 1024,
    LIMIT_SOURCES = 4096,
    LIMIT_THREADS = 64,
    LIMIT_DEPTH = 64,            /* of XML elements, and of nested objects, packs and matrices */
    LIMIT_ADM_ELEMENTS = 100000, /* other than blocks */
    LIMIT_ADM_REFERENCES = 1000000,
    LIMIT_ADM_BLOCKS = 10000000,
    LIMIT_XML_TOKEN_BYTES = 1 << 22,
    LIMIT_AMBISONIC_ORDER = 10,
    LIMIT_FEWEST_MICROPHONES = 4,
    LIMIT_MICROPHONES = 64,
    LIMIT_SMALLEST_RING_CM = 4, /* its radius */
    LIMIT_LARGEST_RING_CM = 13,
    LIMIT_HRTF_DIRECTIONS = 200000,
    LIMIT_HRTF_TAPS = 16384,
    LIMIT_ROOM_S = 30,
    LIMIT_WALK_M = 10000, /* from the seat, along each axis */
    LIMIT_TABLE_BYTES = 1 << 27,
    LIMIT_RESPONSE_VALUES = 1 << 27
};

#define LIMIT_XML_BYTES (1LL << 31)

/* Larger samples (+192 dB) are damage, and would overflow in a transform. */
#define LIMIT_SAMPLE 0x1p32F

#endif
