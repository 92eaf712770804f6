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

enum { OVERHEAD_BYTES = sizeof(arena_piece) + ALIGNMENT - 1 };

/* `base` has room for the piece, its alignment and its bytes. NULL is passed on. */
static void *add_piece(arena *pool, char *base, size_t bytes, bool owns_base) {
    if (!base) {
        pool->failed = true;
        return NULL;
    }
    char *memory = base + sizeof(arena_piece);
    size_t shift = -(uintptr_t)memory % ALIGNMENT;
    memory += shift;
    ASAN_POISON_MEMORY_REGION(memory + bytes, ALIGNMENT - 1 - shift);
    arena_piece *piece = (arena_piece *)(void *)memory - 1;
    *piece = (arena_piece){.next = pool->first, .base = owns_base ? base : NULL, .bytes = bytes};
    if (pool->first)
        pool->first->previous = piece;
    pool->first = piece;
    return memory;
}

/* Its pages are dropped, so that they come back as huge ones. If the system refuses, packing ends.
 */
static void add_slab(arena *pool, size_t least_bytes) {
    size_t bytes = round_up_to(least_bytes, HUGE_PAGE_BYTES);
    char *base = calloc(1, OVERHEAD_BYTES + HUGE_PAGE_BYTES + bytes);
    char *start = base ? base + OVERHEAD_BYTES : NULL;
    start = base ? start + -(uintptr_t)start % HUGE_PAGE_BYTES : NULL;
    pool->packs = base && madvise(start, bytes, MADV_HUGEPAGE) == 0;
    if (!pool->packs) {
        free(base);
        return;
    }
    madvise(start, bytes, MADV_DONTNEED);
    add_piece(pool, base, 0, true);
    pool->spare = start;
    pool->spare_bytes = bytes;
}

void *arena_alloc(arena *pool, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        return add_piece(pool, NULL, 0, false);
    size_t whole = round_up_to(bytes + OVERHEAD_BYTES, sizeof(void *));
    if (pool->packs && whole > pool->spare_bytes)
        add_slab(pool, whole);
    /* calloc rather than aligned_alloc: pages that are never touched then cost nothing. */
    if (!pool->packs)
        return add_piece(pool, calloc(1, bytes + OVERHEAD_BYTES), bytes, true);
    pool->spare += whole;
    pool->spare_bytes -= whole;
    return add_piece(pool, pool->spare - whole, bytes, false);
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
