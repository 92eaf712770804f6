/* The table reader, as the head's path uses it. */
#include "io/head_path.h"
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    arena pool = {0};
    head_path path;
    if (head_path_read(&path, fuzz_file(data, size), &pool, &(diag){0}))
        for (int step = -1; step < 4; step++)
            REQUIRE(fabsf(head_path_at(&path, 0.37 * step).w) <= 1.001F);
    arena_free(&pool);
    return 0;
}
