#include "support/files.h"

blob blob_of(const void *data, size_t size) {
    char *copy = arena_alloc(&test_pool, size + 1, 1);
    return (blob){data ? memcpy(copy, data, size) : copy, size};
}

blob blob_text(const char *utf8) {
    return (blob){utf8, strlen(utf8)};
}

static void put_little(char *at, uint64_t value, size_t bytes) {
    for (size_t i = 0; i < bytes; i++)
        at[i] = (char)(value >> 8 * i);
}

blob little(uint64_t value, size_t bytes) {
    char data[8];
    put_little(data, value, bytes);
    return blob_of(data, bytes);
}

blob big(uint64_t value, size_t bytes) {
    return little(__builtin_bswap64(value << (64 - 8 * bytes)), bytes);
}

blob blob_join(const blob *parts, size_t count) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += parts[i].size;
    char *data = arena_alloc(&test_pool, size + 1, 1), *at = data;
    for (size_t i = 0; i < count; i++)
        at = parts[i].size ? mempcpy(at, parts[i].data, parts[i].size) : at;
    return (blob){data, size};
}

blob blob_patched(blob whole, size_t offset, blob patch) {
    size_t rest = offset + patch.size;
    return JOIN({whole.data, offset}, patch, {whole.data + rest, whole.size - rest});
}

const char *save(const char *path, blob content) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(content.data, 1, content.size, file), content.size);
    assert_int_equal(fclose(file), 0);
    return path;
}

blob load_file(const char *path) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    fseek(file, 0, SEEK_END);
    blob content = blob_of(NULL, (size_t)ftell(file));
    rewind(file);
    assert_int_equal(fread((char *)content.data, 1, content.size, file), content.size);
    fclose(file);
    return content;
}

blob riff_chunk(const char *id, blob payload) {
    return JOIN(blob_text(id), little(payload.size, 4), payload, little(0, payload.size % 2));
}

blob riff_file(blob chunks) {
    return JOIN(blob_text("RIFF"), little(chunks.size + 4, 4), blob_text("WAVE"), chunks);
}

static blob format_fields(size_t channels, int rate_hz, size_t bits, int tag) {
    size_t frame_bytes = channels * bits / 8;
    return JOIN(little((uint64_t)tag, 2), little(channels, 2), little((uint64_t)rate_hz, 4),
                little((uint64_t)rate_hz * frame_bytes, 4), little(frame_bytes, 2),
                little(bits, 2));
}

blob format_chunk(size_t channels, int rate_hz, size_t bits, int tag) {
    return riff_chunk("fmt ", format_fields(channels, rate_hz, bits, tag));
}

blob extensible_chunk(size_t channels, uint32_t mask, bool b_format) {
    blob guid = {b_format ? "\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"
                          : "\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71",
                 12};
    return riff_chunk("fmt ", JOIN(format_fields(channels, RATE, 32, 0xFFFE), little(22, 2),
                                   little(32, 2), little(mask, 4), little(3, 4), guid));
}

blob pcm(const float *samples, size_t count, size_t bits, int tag) {
    size_t bytes = bits / 8;
    char *data = arena_alloc(&test_pool, count, bytes);
    for (size_t i = 0; i < count; i++) {
        double wide = samples[i];
        if (tag == 3)
            memcpy(data + i * bytes, bits == 32 ? (const void *)&samples[i] : &wide, bytes);
        else
            put_little(data + i * bytes,
                       (uint64_t)(llround(ldexp(wide, (int)bits - 1)) + (bits == 8 ? 128 : 0)),
                       bytes);
    }
    return (blob){data, count * bytes};
}

static blob float_audio(const float *interleaved, size_t channels, size_t frames, int rate_hz) {
    return JOIN(format_chunk(channels, rate_hz, 32, 3),
                riff_chunk("data", pcm(interleaved, channels * frames, 32, 3)));
}

blob with_bytes_reversed(blob samples, size_t sample_bytes) {
    char *reversed = arena_alloc(&test_pool, samples.size, 1);
    for (size_t first = 0; first < samples.size; first += sample_bytes)
        for (size_t i = 0; i < sample_bytes; i++)
            reversed[first + i] = samples.data[first + sample_bytes - 1 - i];
    return (blob){.data = reversed, .size = samples.size};
}

const char *save_wave(const char *path, const float *interleaved, size_t channels, size_t frames,
                      int rate_hz) {
    return save(path, riff_file(float_audio(interleaved, channels, frames, rate_hz)));
}

blob chna_chunk(const char *rows) {
    blob all = {"", 0};
    for (const char *at = rows; at; at = strchr(at + 1, ';')) {
        char row[41] = "", uid[13] = "", format[15] = "", pack[12] = "", *ids = NULL;
        put_little(row, strtoul(at + (*at == ';'), &ids, 10), 2);
        assert_int_equal(sscanf(ids, "%12s %14s %11[^;]", uid, format, pack), 3);
        memcpy(row + 2, uid, 12);
        memcpy(row + 14, format, 14);
        memcpy(row + 28, pack, *pack == '-' ? 0 : 11);
        all = JOIN(all, {row, 40});
    }
    return riff_chunk("chna", JOIN(little(all.size / 40, 2), little(all.size / 40, 2), all));
}

const char *adm_xml(const char *body) {
    return formatted(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ebuCoreMain><coreMetadata><format>"
        "<audioFormatExtended>\n%s</audioFormatExtended></format></coreMetadata></ebuCoreMain>\n",
        body);
}

const char *adm_object(int n, const char *attributes, const char *content, const char *blocks) {
    return formatted("<audioObject audioObjectID=\"AO_1%03x\" audioObjectName=\"Object %d\" %s>"
                     "<audioTrackUIDRef>ATU_%08x</audioTrackUIDRef>%s</audioObject>\n"
                     "<audioChannelFormat audioChannelFormatID=\"AC_00031%03x\" "
                     "typeDefinition=\"Objects\">%s</audioChannelFormat>\n",
                     n, n, attributes, n, content, n, blocks);
}

const char *adm_object_rows(int count) {
    const char *rows = "";
    for (int n = 1; n <= count; n++)
        rows = formatted("%s%s%d ATU_%08x AC_00031%03x_00 -", rows, n > 1 ? ";" : "", n, n, n);
    return rows;
}

const char *adm_block_at(double start_s, double duration_s, const char *content) {
    return formatted("<audioBlockFormat audioBlockFormatID=\"AB_%.0f\" rtime=\"00:00:%08.5f\" "
                     "duration=\"00:00:%08.5f\">%s</audioBlockFormat>\n",
                     start_s * 1000, start_s, duration_s, content);
}

const char *adm_polar(double azimuth_deg, double elevation_deg) {
    return formatted("<position coordinate=\"azimuth\">%g</position><position "
                     "coordinate=\"elevation\">%g</position>",
                     azimuth_deg, elevation_deg);
}

const char *adm_cube(double x, double y, double z) {
    return formatted("<position coordinate=\"X\">%g</position><position "
                     "coordinate=\"Y\">%g</position><position coordinate=\"Z\">%g</position>",
                     x, y, z);
}

const char *save_adm(const char *path, const char *body, const char *rows, const float *interleaved,
                     size_t channels, size_t frames) {
    blob audio = interleaved ? float_audio(interleaved, channels, frames, RATE)
                             : JOIN(format_chunk(channels, RATE, 16, 1),
                                    riff_chunk("data", blob_of(NULL, 2 * channels * RATE)));
    blob xml = body ? riff_chunk("axml", blob_text(adm_xml(body))) : (blob){"", 0};
    return save(path, riff_file(JOIN(audio, xml, chna_chunk(rows))));
}

const char *save_object(const char *blocks, const float *samples, size_t frames) {
    return save_adm("object.wav", adm_object(1, "", "", blocks), adm_object_rows(1), samples, 1,
                    frames);
}
