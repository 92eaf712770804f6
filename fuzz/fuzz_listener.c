/* What describes a listener: settings, headphone EQ and targets, measurements and models. */
#include <zlib.h>

#include "formats/file/bytes.h"
#include "formats/responses/eq/eq_file.h"
#include "formats/responses/eq/levels.h"
#include "settings/settings.h"
#include "support.h"
#include "tools/personal/model/body_table.h"
#include "tools/personal/model/model_file.h"

/* With its checksum put right, or no change would get past that. */
static void read_model(const uint8_t *data, size_t size, arena *pool) {
    hrtf_model model = {0};
    model_errors errors;
    uint8_t *sealed = memcpy(arena_alloc(pool, size + 4, 1), data, size);
    bytes_put_little(sealed + size, crc32_z(0, data, size), 4);
    if (model_file_read(&model, fuzz_file(sealed, size + 4), &(diag){0}))
        model_validate(&model, (double[MODEL_MOST_MEASURES]){0}, &errors, &(diag){0});
    arena_free(&model.pool);
}

/* The file is its own target, if it can be one. */
static void read_headphones(const char *path, arena *pool) {
    enum { RATE_HZ = 8000 };
    level_curve target = {0};
    levels_read_target(&target, path, &(diag){0});

    eq_file file;
    if (!eq_file_load(&file, path, RATE_HZ, pool, &(diag){0}))
        return;
    if (file.kind == EQ_FILE_MEASUREMENT &&
        !headphones_correct(&file.filter, pool, &file.measurement, &target, RATE_HZ, &(diag){0}))
        return;
    REQUIRE(isfinite(kernels_plain.peak(file.filter.filters.ears[1], file.filter.filters.taps)));
}

static void read_settings(const char *path) {
    pinna_settings *settings = pinna_settings_create();
    pinna_settings_set(settings, "method", "speakers", NULL);
    pinna_settings_load(settings, path, NULL);
    REQUIRE(settings->method == METHOD_SPEAKERS && settings->blend_law == BLEND_LAW_MIX);
    pinna_settings_destroy(settings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    arena pool = {0};
    body_table people;
    const char *path = fuzz_file(data, size);
    read_headphones(path, &pool);
    read_settings(path);
    body_table_read_people(&people, path, &pool, &(diag){0});
    body_table_read_listener(path, (const char *[]){"head_width"}, 1, &(double){0}, &(diag){0});
    read_model(data, size, &pool);
    arena_free(&pool);
    return 0;
}
