/* A CAF file's chunks: the channel layout, ambiX's adaptor matrix, and its PCM. */
#include "formats/audio/caf/caf.h"
#include "formats/audio/caf/caf_pcm.h"
#include "hints.h"

static void read_chunks(const hint_reader *reader, const uint8_t *data, size_t size) {
    input_file file;
    if (input_file_open(&file, reader->pool, fuzz_file(data, size), reader->log))
        REQUIRE(caf_read_chunks(reader, &file));
    input_file_close(&file);
}

static bool is_pcm(const char *path) {
    arena pool = {0};
    diag log = {0};
    input_file file;
    bool recognised = input_file_open(&file, &pool, path, &log) && caf_pcm_recognises(&file);
    input_file_close(&file);
    arena_free(&pool);
    return recognised;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_hints(read_chunks, data, size);

    const char *path = fuzz_file(data, size);
    if (is_pcm(path))
        fuzz_open_and_render(path);
    return 0;
}
