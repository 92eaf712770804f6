#include "base/unicode.h"

#include <iconv.h>
#include <string.h>

enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF, LAST_CODE = 0x10FFFF };

static bool is_surrogate(uint32_t code) {
    return code >= 0xD800 && code < 0xE000;
}

/* The length of the character at `in`, or 0 if it is invalid or cut. */
static size_t read_utf8(const uint8_t *in, size_t count, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = in[0];
    if (in[0] < 0x80)
        return 1;
    size_t length = 2 + (size_t)(in[0] >= 0xE0) + (size_t)(in[0] >= 0xF0);
    if (in[0] < 0xC0 || in[0] > 0xF4 || length > count)
        return 0;
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((in[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (in[i] & 0x3FU);
    }
    return *code >= least[length] && *code <= LAST_CODE && !is_surrogate(*code) ? length : 0;
}

static size_t write_utf8(uint32_t code, char *out) {
    size_t length =
        1 + (size_t)(code >= 0x80) + (size_t)(code >= 0x800) + (size_t)(code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(length == 1 ? code : (0xFF00U >> length & 0xFF) | code);
    return length;
}

size_t unicode_make_printable(char *utf8) {
    size_t count = strlen(utf8), written = 0;
    for (size_t at = 0; at < count;) {
        uint32_t code = 0;
        size_t length = read_utf8((const uint8_t *)utf8 + at, count - at, &code);
        bool controls = code < 0x20 || (code >= 0x7F && code < 0xA0) ||
                        (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        if (!length || controls) {
            utf8[written++] = '?';
        } else {
            memmove(utf8 + written, utf8 + at, length);
            written += length;
        }
        at += length ? length : 1;
    }
    utf8[written] = '\0';
    return written;
}

size_t unicode_columns(const char *utf8) {
    size_t count = strlen(utf8), columns = 0;
    for (size_t at = 0; at < count;) {
        uint32_t code = 0;
        size_t length = read_utf8((const uint8_t *)utf8 + at, count - at, &code);
        bool combines = code >= 0x300 && code < 0x370;
        bool wide = (code >= 0x2E80 && code < 0xD7A4) || (code > 0xFF00 && code <= 0xFF60) ||
                    code >= 0x1F300;
        columns += (size_t)!combines + (size_t)wide;
        at += length ? length : 1;
    }
    return columns;
}

static bool fill_code_page(unicode_decoder *decoder, const char *name) {
    iconv_t converter = iconv_open("UTF-32LE", name);
    if ((intptr_t)converter == -1)
        return false;
    bool any = false;
    for (size_t i = 0; i < 128; i++) {
        uint8_t byte = (uint8_t)(0x80 + i), code[4] = {0};
        char *in = (char *)&byte, *out = (char *)code;
        size_t in_left = 1, out_left = sizeof code;
        bool known = iconv(converter, &in, &in_left, &out, &out_left) == 0 && !out_left;
        decoder->code_page[i] = known ? (uint16_t)(code[0] | code[1] << 8) : REPLACEMENT;
        any |= known;
    }
    iconv_close(converter);
    return any;
}

void unicode_set_code_page(unicode_decoder *decoder, const char *name) {
    decoder->has_code_page = true;
    if ((name && fill_code_page(decoder, name)) || fill_code_page(decoder, "WINDOWS-1252"))
        return;
    for (size_t i = 0; i < 128; i++)
        decoder->code_page[i] = (uint16_t)(0x80 + i);
}

static void detect_units(unicode_decoder *decoder, const uint8_t *in, size_t count) {
    decoder->unit_bytes = 1;
    if (count < 4 || !(in[0] | in[1] | in[2] | in[3]))
        return;
    bool marked = (in[0] == 0xFF && in[1] == 0xFE) || (in[0] == 0xFE && in[1] == 0xFF);
    if ((!in[0] && !in[1]) || (!in[2] && !in[3]))
        decoder->unit_bytes = 4;
    else if (marked || !in[0] || !in[1])
        decoder->unit_bytes = 2;
    decoder->big_endian = !in[0] || in[0] == 0xFE;
}

static uint32_t read_unit(const unicode_decoder *decoder, const uint8_t *in) {
    uint32_t unit = 0;
    for (size_t i = 0; i < decoder->unit_bytes; i++)
        unit = unit << 8 | in[decoder->big_endian ? i : decoder->unit_bytes - 1 - i];
    return unit;
}

static size_t read_character(unicode_decoder *decoder, const uint8_t *in, size_t count,
                             uint32_t *code) {
    if (decoder->unit_bytes == 1) {
        size_t length = read_utf8(in, count, code);
        if (length)
            return length;
        if (!decoder->has_code_page)
            unicode_set_code_page(decoder, NULL);
        *code = decoder->code_page[in[0] - 0x80];
        return 1;
    }
    *code = count < decoder->unit_bytes ? 0 : read_unit(decoder, in);
    if (decoder->unit_bytes == 2 && count >= 4 && *code >> 10 == 0x36 &&
        read_unit(decoder, in + 2) >> 10 == 0x37) {
        *code = 0x10000 + ((*code & 0x3FF) << 10 | (read_unit(decoder, in + 2) & 0x3FF));
        return 4;
    }
    if (is_surrogate(*code) || *code > LAST_CODE)
        *code = REPLACEMENT;
    return count < decoder->unit_bytes ? count : decoder->unit_bytes;
}

/* Whether eight bytes are all ASCII and none is NUL. */
static bool is_plain_run(const uint8_t *in) {
    uint64_t word;
    memcpy(&word, in, sizeof word);
    return !((word | (word - 0x0101010101010101U)) & 0x8080808080808080U);
}

size_t unicode_decode(unicode_decoder *decoder, const uint8_t *in, size_t count, bool last,
                      char *out, size_t *used) {
    if (!decoder->unit_bytes && (count >= 4 || last))
        detect_units(decoder, in, count);
    size_t at = 0, written = 0;
    while (at + (last ? 1 : 4) <= count) {
        if (decoder->unit_bytes == 1 && at + 8 <= count && is_plain_run(in + at)) {
            memcpy(out + written, in + at, 8);
            at += 8;
            written += 8;
            continue;
        }
        uint32_t code = 0;
        at += read_character(decoder, in + at, count - at, &code);
        if (code && code != BYTE_ORDER_MARK)
            written += write_utf8(code, out + written);
    }
    *used = at;
    return written;
}
