/* A .atmos set: its manifest, a form feed, and its events. The audio is made to fit the manifest.
 */
#include <stdio.h>
#include <unistd.h>

#include "support.h"

#include "formats/scene/damf/manifest.h"

enum { FRAMES = 3000 };

static char folder[] = "atmos-XXXXXX";
static const char *const NAMES[] = {"a.atmos", "a.atmos.metadata", "a.atmos.audio"};
static char paths[3][64];

static void remove_files(void) {
    for (size_t i = 0; i < 3; i++)
        (void)remove(paths[i]);
    rmdir(folder);
}

static void make_folder(void) {
    REQUIRE(mkdtemp(folder));
    for (size_t i = 0; i < 3; i++)
        text_format(paths[i], sizeof paths[i], "%s/%s", folder, NAMES[i]);
    atexit(remove_files);
}

static void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static size_t declared_tracks(void) {
    arena pool = {0};
    diag log = {0};
    input_file file;
    damf_manifest manifest = {0};
    bool is_read = input_file_open(&file, &pool, paths[0], &log) &&
                   damf_read_manifest(&manifest, &file, &pool, &log);
    input_file_close(&file);
    arena_free(&pool);
    return is_read ? manifest.track_count : 0;
}

/* Silence, in 16 bits at 48 kHz. */
static void write_audio(size_t channels) {
    enum { FRAME_BYTES_AT = 36, CHANNELS_AT = 44 };
    char header[] = "caff\0\1\0\0desc\0\0\0\0\0\0\0\x20\x40\xE7\x70\0\0\0\0\0lpcm\0\0\0\0"
                    "\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\x10"
                    "data\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\0\0";
    header[FRAME_BYTES_AT + 2] = (char)(2 * channels >> 8);
    header[FRAME_BYTES_AT + 3] = (char)(2 * channels);
    header[CHANNELS_AT + 2] = (char)(channels >> 8);
    header[CHANNELS_AT + 3] = (char)channels;

    write_file(paths[2], header, sizeof header);
    REQUIRE(truncate(paths[2], (off_t)(sizeof header + 2 * channels * FRAMES)) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!paths[0][0])
        make_folder();

    const uint8_t *feed = memchr(data, '\f', size);
    size_t manifest_bytes = feed ? (size_t)(feed - data) : size;
    size_t events_at = feed ? manifest_bytes + 1 : size;
    write_file(paths[0], data, manifest_bytes);
    write_file(paths[1], data + events_at, size - events_at);

    size_t channels = declared_tracks();
    if (channels > 0) {
        write_audio(channels);
        fuzz_open_and_render(paths[0]);
    }
    return 0;
}
