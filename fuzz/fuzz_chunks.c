/* The small binary parsers, each given the same bytes: chna, dbmd, and CAF's and FLAC's layouts. */
#include "io/adm/adm.h"
#include "io/channel_tags.h"
#include "io/dbmd.h"
#include "io/plain_layout.h"
#include "support.h"

enum { TRACKS = 6 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    scene model;
    adm_document document = {0};
    diag log = {0};
    REQUIRE(scene_init(&model, 48000, 100, TRACKS, &log));
    dbmd_read_modes(data, size, model.tracks, TRACKS, &log);
    if (adm_read_chna(&document, data, size, TRACKS, &log) && document.row_count &&
        adm_fill_scene(&document, "", &model, &log))
        fuzz_check_scene(&model);
    arena_free(&model.pool);

    channel_hints hints = {0};
    input_file file;
    log = (diag){0};
    channel_tags_apple(data, size, TRACKS, &document.pool, &hints);
    if (input_file_open(&file, &document.pool, fuzz_file(data, size), &log))
        hints.mask |= channel_tags_flac_mask(&file) | channel_tags_wave64_mask(&file);
    if (size % 2)
        channel_tags_ogg(&file, &hints);
    input_file_close(&file);
    if (scene_init(&model, 48000, 100, TRACKS, &log) &&
        plain_layout_fill(&model, &hints, settings_or_defaults(NULL), &log))
        fuzz_check_scene(&model);
    arena_free(&model.pool);
    arena_free(&document.pool);
    return 0;
}
