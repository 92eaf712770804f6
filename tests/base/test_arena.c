#include "base/arena.h"
#include "support/check.h"

TEST(allocations_are_zeroed_aligned_and_apart_whether_packed_or_not) {
    enum { COUNT = 60 };
    for (int packs = 0; packs < 2; packs++) {
        arena pool = {.packs = packs};
        unsigned char *pieces[COUNT];
        size_t sizes[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            sizes[i] = (size_t)pow(5e6, uniform(0, 1)) - 1;
            pieces[i] = arena_alloc(&pool, sizes[i], 1);
            assert_true(pieces[i] && (uintptr_t)pieces[i] % 64 == 0);
            for (size_t at = 0; at < sizes[i]; at += 61)
                assert_int_equal(pieces[i][at], 0);
            memset(pieces[i], (int)i + 1, sizes[i]);
            if (i % 3 == 1)
                arena_release(&pool, pieces[i - 1]);
        }
        arena_touch(&pool);
        for (size_t i = 0; i < COUNT; i++)
            if (i % 3 && sizes[i])
                assert_true(pieces[i][0] == i + 1 && pieces[i][sizes[i] - 1] == i + 1);
        assert_null(arena_alloc(&pool, SIZE_MAX / 2, 3));
        assert_true(pool.failed);
        arena_free(&pool);
    }
}

RUN_TESTS(CASE(allocations_are_zeroed_aligned_and_apart_whether_packed_or_not))
