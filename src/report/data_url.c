/* Data URLs (RFC 2397) in base64 (RFC 4648), and PNG with a palette (ISO/IEC 15948). */
#include "report/data_url.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/numeric.h"

void data_url_add(text *out, const char *media_type, const text *content) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    if (content->failed)
        out->failed = true;

    text_add(out, "data:%s;base64,", media_type);
    for (size_t at = 0; at < content->length; at += 3) {
        size_t count = MIN(content->length - at, 3);
        uint32_t bits = 0;
        for (size_t i = 0; i < count; i++)
            bits |= (uint32_t)(uint8_t)content->data[at + i] << (16 - 8 * i);

        char group[4] = {'=', '=', '=', '='};
        for (size_t i = 0; i <= count; i++)
            group[i] = digits[bits >> (18 - 6 * i) & 63];
        text_add_bytes(out, group, sizeof group);
    }
}

static void add_big_endian(text *out, size_t value) {
    uint8_t bytes[4];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
    text_add_bytes(out, bytes, sizeof bytes);
}

static void add_chunk(text *png, const char name[4], const void *bytes, size_t count) {
    add_big_endian(png, count);
    size_t start = png->length;
    text_add_bytes(png, name, 4);
    text_add_bytes(png, bytes, count);
    if (!png->failed)
        add_big_endian(png, crc32(0, (const Bytef *)png->data + start, (uInt)(count + 4)));
}

static void add_header(text *png, const indexed_image *image) {
    /* Eight bits, with a palette; then the only compression and filtering, and no interlacing. */
    static const uint8_t format[] = {8, 3, 0, 0, 0};
    text header = {0};
    add_big_endian(&header, image->width);
    add_big_endian(&header, image->height);
    text_add_bytes(&header, format, sizeof format);
    if (header.failed)
        png->failed = true;

    add_chunk(png, "IHDR", header.data, header.length);
    text_free(&header);
}

/* Each row starts with its filter. One that repeats the row above is stored as the difference from
 * it, which is all zeros. */
static void add_rows(text *rows, const indexed_image *image) {
    static const uint8_t no_filter = 0;
    static const uint8_t up_filter = 2;
    for (size_t row = 0; row < image->height; row++) {
        const uint8_t *pixels = image->pixels + row * image->width;
        bool repeats = row > 0 && memcmp(pixels, pixels - image->width, image->width) == 0;
        text_add_bytes(rows, repeats ? &up_filter : &no_filter, 1);
        text_add_bytes(rows, pixels, image->width);
        if (repeats && !rows->failed)
            memset(rows->data + rows->length - image->width, 0, image->width);
    }
}

/* The rows are runs of one byte, so deflate need seek nothing else, and is many times faster. */
static bool add_deflated(text *png, const text *rows) {
    enum { MEMORY_LEVEL = 8 };
    z_stream stream = {.next_in = (Bytef *)rows->data, .avail_in = (uInt)rows->length};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, MEMORY_LEVEL, Z_RLE) != Z_OK)
        return false;

    stream.avail_out = (uInt)deflateBound(&stream, stream.avail_in);
    Bytef *packed = malloc(stream.avail_out);
    stream.next_out = packed;
    bool is_packed = packed && deflate(&stream, Z_FINISH) == Z_STREAM_END;
    if (is_packed)
        add_chunk(png, "IDAT", packed, stream.total_out);

    free(packed);
    deflateEnd(&stream);
    return is_packed;
}

static void add_pixels(text *png, const indexed_image *image) {
    text rows = {0};
    add_rows(&rows, image);
    if (rows.failed || !add_deflated(png, &rows))
        png->failed = true;
    text_free(&rows);
}

void data_url_add_png(text *out, const indexed_image *image) {
    static const uint8_t first_opacity = 0;
    text png = {0};
    text_add_bytes(&png, "\x89PNG\r\n\x1A\n", 8);
    add_header(&png, image);
    add_chunk(&png, "PLTE", image->palette, 3 * image->colour_count);
    add_chunk(&png, "tRNS", &first_opacity, 1);
    add_pixels(&png, image);
    add_chunk(&png, "IEND", "", 0);

    data_url_add(out, "image/png", &png);
    text_free(&png);
}
