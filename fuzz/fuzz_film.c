/* What Pinna itself reads of a film: MP4's boxes, Dolby's headers, and the name of a layout. */
#include "formats/audio/film/layouts.h"
#include "formats/audio/film/objects.h"
#include "formats/audio/film/sa3d.h"
#include "hints.h"

static void read_boxes(const hint_reader *reader, const uint8_t *data, size_t size) {
    input_file file;
    if (input_file_open(&file, reader->pool, fuzz_file(data, size), reader->log))
        sa3d_read(reader, &file, 1);
    input_file_close(&file);
}

static void read_layout(const hint_reader *reader, const uint8_t *data, size_t size) {
    char *name = arena_alloc(reader->pool, size + 1, 1);
    memcpy(name, data, size);
    film_read_layout(reader, name);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    eac3_has_objects(data, size);
    truehd_has_objects(data, size);
    fuzz_hints(read_boxes, data, size);
    fuzz_hints(read_layout, data, size);
    return 0;
}
