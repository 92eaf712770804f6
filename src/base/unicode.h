/* UTF-8, and the other encodings that text files arrive in. */
#ifndef PINNA_BASE_UNICODE_H
#define PINNA_BASE_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Replaces control characters, direction overrides and invalid bytes with '?', in place.
 * Returns the new length. */
size_t unicode_make_printable(char *utf8);

/* The width in a terminal. */
size_t unicode_columns(const char *utf8);

/* Turns a stream of any common encoding into UTF-8. It believes the bytes, not a declaration:
 * UTF-16 and UTF-32 are known by their mark or their zeros, and a byte that is not UTF-8 is taken
 * from a single-byte code page. Byte-order marks and NULs are dropped. A zeroed one is ready. */
typedef struct unicode_decoder {
    size_t unit_bytes; /* 0 until the first call */
    bool big_endian;
    bool has_code_page;
    uint16_t code_page[128]; /* for bytes from 0x80 */
} unicode_decoder;

enum { UNICODE_GROWTH = 3 }; /* output bytes for each input byte, at most */

/* Names the code page, as iconv does. An unknown name, or none, means Windows-1252. */
void unicode_set_code_page(unicode_decoder *decoder, const char *name);

/* Returns the bytes written. Unless `last`, a cut character is left over: `*used` tells. */
size_t unicode_decode(unicode_decoder *decoder, const uint8_t *in, size_t count, bool last,
                      char *out, size_t *used);

#endif
