/* Writes input files byte by byte, so that the tests do not lean on the library's own writers. */
#ifndef PINNA_TESTS_SUPPORT_FILES_H
#define PINNA_TESTS_SUPPORT_FILES_H

#include "support/check.h"

typedef struct blob {
    const char *data;
    size_t size;
} blob;

blob blob_of(const void *data, size_t size);
blob blob_text(const char *utf8);
blob little(uint64_t value, size_t bytes);
blob big(uint64_t value, size_t bytes);
blob blob_join(const blob *parts, size_t count);
#define JOIN(...) blob_join((const blob[]){__VA_ARGS__}, COUNT_OF(((const blob[]){__VA_ARGS__})))

/* A copy with `patch` written over it. */
blob blob_patched(blob whole, size_t offset, blob patch);

const char *save(const char *path, blob content);
blob load_file(const char *path);

/* With its pad byte. */
blob riff_chunk(const char *id, blob payload);
blob riff_file(blob chunks);
blob format_chunk(size_t channels, int rate_hz, size_t bits, int tag);
blob extensible_chunk(size_t channels, uint32_t mask, bool b_format);

/* Interleaved samples, as 8 to 32-bit integers or, with `tag` 3, as floats. */
blob pcm(const float *samples, size_t count, size_t bits, int tag);

/* Turns each sample from one byte order to the other. */
blob with_bytes_reversed(blob samples, size_t sample_bytes);

/* A float WAV with no metadata. */
const char *save_wave(const char *path, const float *interleaved, size_t channels, size_t frames,
                      int rate_hz);

/* Rows are "track uid format pack", with ';' between; the pack may be "-". */
blob chna_chunk(const char *rows);

/* `body` goes inside audioFormatExtended. */
const char *adm_xml(const char *body);

/* Object number `n` on track `n`, with a channel of its own. `attributes` and `content` go on the
 * audioObject. */
const char *adm_object(int n, const char *attributes, const char *content, const char *blocks);
const char *adm_object_rows(int count);
const char *adm_block_at(double start_s, double duration_s, const char *content);
const char *adm_polar(double azimuth_deg, double elevation_deg);
const char *adm_cube(double x, double y, double z);

/* A float file at RATE. With no samples it holds a second of silence. */
const char *save_adm(const char *path, const char *body, const char *rows, const float *interleaved,
                     size_t channels, size_t frames);

/* One object, with these blocks. */
const char *save_object(const char *blocks, const float *samples, size_t frames);

#endif
