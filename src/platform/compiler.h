/* What GCC and Clang offer beyond ISO C, with a plain form for other compilers. */
#ifndef PINNA_PLATFORM_COMPILER_H
#define PINNA_PLATFORM_COMPILER_H

#include <stddef.h>
#include <stdint.h>

/* To MinGW's GCC, "printf" means Microsoft's old one, which lacks %zu. We use MinGW's own. */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(format_index)                                                                  \
    __attribute__((format(gnu_printf, format_index, (format_index) + 1)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define PRINTF_LIKE(format_index)
#endif

enum { CACHE_LINE_BYTES = 64 };

/* Asks for memory that will soon be read, without waiting for it. */
static inline void prefetch(const void *start, size_t bytes) {
#ifdef __GNUC__
    for (size_t at = 0; at < bytes; at += CACHE_LINE_BYTES)
        __builtin_prefetch((const char *)start + at);
#else
    (void)start;
    (void)bytes;
#endif
}

/* The place of the lowest bit that is set, which for a power of two is its logarithm. The value
 * must not be 0. */
static inline unsigned lowest_set_bit(uint64_t value) {
#ifdef __GNUC__
    return (unsigned)__builtin_ctzll(value);
#else
    unsigned place = 0;
    while (!(value >> place & 1))
        place++;
    return place;
#endif
}

#endif
