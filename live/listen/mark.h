/* A mark that changes whenever the bytes that went into it do: the 64-bit FNV-1a hash. */
#ifndef PINNA_LIVE_LISTEN_MARK_H
#define PINNA_LIVE_LISTEN_MARK_H

#include <stdint.h>
#include <string.h>

#define MARK_EMPTY 0xCBF29CE484222325U

static inline uint64_t mark_add(uint64_t mark, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        mark = (mark ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3U;
    return mark;
}

/* With its terminator, so that two texts cannot run together. */
static inline uint64_t mark_add_text(uint64_t mark, const char *words) {
    return mark_add(mark, words, strlen(words) + 1);
}

/* The same on any processor. */
static inline uint64_t mark_add_number(uint64_t mark, uint64_t number) {
    for (int shift = 0; shift < 64; shift += 8)
        mark = mark_add(mark, &(uint8_t){(uint8_t)(number >> shift)}, 1);
    return mark;
}

#endif
