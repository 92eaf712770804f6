#ifndef PINNA_BASE_PREFETCH_H
#define PINNA_BASE_PREFETCH_H

#include <stddef.h>

/* Asks for memory that will soon be read, without waiting for it. */
static inline void prefetch(const void *start, size_t bytes) {
    enum { LINE_BYTES = 64 };
    for (size_t at = 0; at < bytes; at += LINE_BYTES)
        __builtin_prefetch((const char *)start + at);
}

#endif
