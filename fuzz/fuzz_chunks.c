/* The small binary parsers, each given the same bytes: chna, dbmd, and the tags of FLAC and Wave64.
 */
#include "formats/audio/flac/tags.h"
#include "formats/audio/riff/side_chunks.h"
#include "formats/scene/adm/adm.h"
#include "formats/scene/adm/dbmd.h"
#include "hints.h"

enum { TRACKS = 6 };

static void read_tags(const hint_reader *reader, const uint8_t *data, size_t size) {
    input_file file;
    if (input_file_open(&file, reader->pool, fuzz_file(data, size), reader->log)) {
        side_chunks_read_wave64(reader, &file);
        if (!reader->hints->maps[HINT_MASK].count)
            REQUIRE(flac_read_tags(reader, &file));
    }
    input_file_close(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    scene model;
    adm_document document = {0};
    diag log = {0};
    REQUIRE(scene_init(&model, 48000, 100, TRACKS, &log));
    dbmd_read_modes(data, size, model.tracks, TRACKS, &log);
    dbmd_read_frame_rate(data, size);
    if (adm_read_chna(&document, data, size, TRACKS, &log) && document.row_count &&
        adm_fill_scene(&document, "", &model, &log))
        fuzz_check_scene(&model);
    arena_free(&model.pool);
    arena_free(&document.pool);

    fuzz_hints(read_tags, data, size);
    return 0;
}
