#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "base/numeric.h"

/* The slack that alignment leaves would hide small overruns from AddressSanitizer. */
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) ((void)(start), (void)(bytes))
#endif

enum { ALIGNMENT = 64, HUGE_PAGE_BYTES = 2 << 20 };

/* Sits just before the memory that the caller gets. */
typedef struct arena_piece {
    struct arena_piece *previous, *next;
    void *base; /* NULL in a slab, which is an older piece */
    size_t bytes;
} arena_piece;

/* A slab has its own pages, which are dropped so that they come back as huge ones. */
static bool add_slab(arena *pool, size_t least_bytes) {
    size_t bytes = round_up_to(least_bytes, HUGE_PAGE_BYTES);
    pool->packs = false;
    char *slab = arena_alloc(pool, bytes + HUGE_PAGE_BYTES, 1);
    pool->packs = true;
    if (!slab)
        return false;
    pool->first->bytes = 0; /* only what is handed out of it is to be touched */
    pool->spare = slab + -(uintptr_t)slab % HUGE_PAGE_BYTES;
    pool->spare_bytes = bytes;
    if (!madvise(pool->spare, bytes, MADV_HUGEPAGE))
        madvise(pool->spare, bytes, MADV_DONTNEED);
    return true;
}

static char *take_spare(arena *pool, size_t bytes) {
    if (bytes > pool->spare_bytes && !add_slab(pool, bytes))
        return NULL;
    pool->spare_bytes -= bytes;
    return (pool->spare += bytes) - bytes;
}

void *arena_alloc(arena *pool, size_t count, size_t size) {
    size_t bytes = 0;
    bool too_large = __builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2;
    size_t whole = ALIGNMENT + round_up_to(bytes, ALIGNMENT);
    if (!pool->packs)
        whole = bytes + sizeof(arena_piece) + ALIGNMENT - 1;
    /* calloc rather than aligned_alloc: pages that are never touched then cost nothing. */
    char *base = too_large ? NULL : pool->packs ? take_spare(pool, whole) : calloc(1, whole);
    if (!base) {
        pool->failed = true;
        return NULL;
    }
    char *memory = base + sizeof(arena_piece);
    memory += -(uintptr_t)memory % ALIGNMENT;
    ASAN_POISON_MEMORY_REGION(memory + bytes, (size_t)(base + whole - memory) - bytes);
    arena_piece *piece = (arena_piece *)(void *)memory - 1;
    *piece = (arena_piece){.next = pool->first, .base = pool->packs ? NULL : base, .bytes = bytes};
    if (pool->first)
        pool->first->previous = piece;
    pool->first = piece;
    return memory;
}

void *arena_grow(arena *pool, void *items, size_t count, size_t size) {
    size_t bytes = items ? ((arena_piece *)items - 1)->bytes : 0;
    if ((count + 1) * size <= bytes)
        return items;
    void *larger = arena_alloc(pool, 2 * count + 1, size);
    if (larger && items) {
        memcpy(larger, items, bytes);
        arena_release(pool, items);
    }
    return larger;
}

char *arena_copy_text(arena *pool, const char *text) {
    size_t bytes = strlen(text) + 1;
    char *copy = arena_alloc(pool, bytes, 1);
    return copy ? memcpy(copy, text, bytes) : NULL;
}

void arena_adopt(arena *pool, arena *from) {
    arena_piece *last = from->first;
    while (last && last->next)
        last = last->next;
    if (last && pool->first)
        pool->first->previous = last;
    if (last) {
        last->next = pool->first;
        pool->first = from->first;
    }
    pool->failed |= from->failed;
    *from = (arena){0};
}

void arena_touch(const arena *pool) {
    const size_t smallest_page = 4096;
    for (arena_piece *piece = pool->first; piece; piece = piece->next) {
        volatile char *bytes = (volatile char *)(piece + 1);
        for (size_t at = 0; at < piece->bytes; at += smallest_page)
            bytes[at] = bytes[at];
    }
}

void arena_release(arena *pool, void *memory) {
    if (!memory)
        return;
    arena_piece *piece = (arena_piece *)memory - 1;
    if (piece->previous)
        piece->previous->next = piece->next;
    else
        pool->first = piece->next;
    if (piece->next)
        piece->next->previous = piece->previous;
    free(piece->base);
}

void arena_free(arena *pool) {
    arena_piece *piece = pool->first;
    *pool = (arena){0};
    while (piece) {
        arena_piece *next = piece->next;
        free(piece->base);
        piece = next;
    }
}
