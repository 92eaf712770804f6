/* Feeds a chunk's bytes to expat: unpacked, in UTF-8, and a piece at a time. */
#ifndef PINNA_IO_ADM_XML_H
#define PINNA_IO_ADM_XML_H

#include <zlib.h>

#include "base/unicode.h"
#include "io/adm/parser.h"
#include "io/input_file.h"

enum { XML_PIECE_BYTES = 1 << 16 };

typedef struct xml_stream {
    input_file *file;
    adm_parser *parser;
    int64_t offset, end, produced;
    bool inflating, finished;
    z_stream zip;
    unicode_decoder decoder;
    uint8_t packed[XML_PIECE_BYTES], raw[XML_PIECE_BYTES];
    char utf8[UNICODE_GROWTH * XML_PIECE_BYTES + 1];
} xml_stream;

/* NULL when memory runs out, which may also be closed. */
xml_stream *xml_open(adm_document *document, input_file *file, diag *log);
void xml_close(xml_stream *self);

/* Parses the file's bytes from `offset` to `end`, which fall between characters. */
bool xml_pump(xml_stream *self, int64_t offset, int64_t end, bool is_last);

/* Shares a large, plain chunk among threads. If anything at all is odd about it, returns false and
 * has changed nothing, so that one thread can read it and say where. */
bool xml_read_shared(adm_document *document, input_file *file, int64_t offset, int64_t size,
                     size_t threads);

#endif
