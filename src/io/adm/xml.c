#include "io/adm/xml.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "io/adm/adm.h"

enum { MOST_EXPANSION = 400, FREE_EXPANSION_BYTES = 1 << 24 };

static int64_t read_stored(xml_stream *self, uint8_t *out, size_t room, diag *log) {
    size_t count = MIN(room, (size_t)(self->end - self->offset));
    if (!input_file_read_all(self->file, self->offset, out, count, log))
        return -1;
    self->offset += (int64_t)count;
    return (int64_t)count;
}

static bool inflate_into(xml_stream *self, diag *log) {
    z_stream *zip = &self->zip;
    while (zip->avail_out && !self->finished) {
        if (!zip->avail_in) {
            int64_t got = read_stored(self, self->packed, XML_PIECE_BYTES, log);
            if (got < 0)
                return false;
            zip->next_in = self->packed;
            zip->avail_in = (uInt)got;
        }
        int code = inflate(zip, Z_NO_FLUSH);
        self->finished = code == Z_STREAM_END;
        if (code == Z_MEM_ERROR)
            return FAIL_MEMORY(log);
        if (code != Z_OK && !self->finished)
            return FAIL_INPUT(log, "the compressed XML in its bxml chunk is %s",
                              code == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    if (zip->total_out > FREE_EXPANSION_BYTES && zip->total_out / MOST_EXPANSION > zip->total_in)
        return FAIL_INPUT(log, "the XML in its bxml chunk expands beyond the limit of %d times",
                          MOST_EXPANSION);
    return true;
}

/* Fills `raw` after the `kept` bytes that are there. Returns its length, or -1. */
static int64_t refill(xml_stream *self, size_t kept, diag *log) {
    if (!self->inflating) {
        int64_t got = read_stored(self, self->raw + kept, XML_PIECE_BYTES - kept, log);
        self->finished = self->offset == self->end;
        return got < 0 ? got : got + (int64_t)kept;
    }
    self->zip.next_out = self->raw + kept;
    self->zip.avail_out = (uInt)(XML_PIECE_BYTES - kept);
    return inflate_into(self, log) ? XML_PIECE_BYTES - (int64_t)self->zip.avail_out : -1;
}

/* A declared single-byte code page explains the bytes that are not UTF-8. */
static void heed_declaration(xml_stream *self, size_t count) {
    const uint8_t *found = memmem(self->raw, MIN(count, 256), "encoding=", 9);
    char name[32];
    if (!found || found + 10 + sizeof name > self->raw + count)
        return;
    text_format(name, sizeof name, "%.*s", (int)sizeof name - 1, (const char *)found + 10);
    name[strcspn(name, "\"'/")] = '\0';
    /* What is labelled Latin-1 is nearly always its Windows superset. */
    if (*name && !text_contains(name, "utf") && !text_same(name, "ISO-8859-1"))
        unicode_set_code_page(&self->decoder, name);
}

/* The declaration has done its work, and expat would refuse one that follows a comment. */
static void blank_declaration(char *utf8) {
    for (char *at = utf8; (at = strstr(at, "<?xml")); at++) {
        char *end = strstr(at, "?>");
        if (!end || (unsigned char)at[5] > ' ')
            continue;
        for (; at < end + 2; at++)
            *at = *at == '\n' ? '\n' : ' ';
        return;
    }
}

bool xml_pump(xml_stream *self, int64_t offset, int64_t end, bool is_last) {
    adm_parser *parser = self->parser;
    diag *log = parser->log;
    self->offset = offset;
    self->end = end;
    self->finished = false;
    for (size_t kept = 0; !self->finished && !adm_parser_is_done(parser);) {
        int64_t count = refill(self, kept, log);
        if (count < 0)
            return false;
        if (!self->produced)
            heed_declaration(self, (size_t)count);
        size_t used = 0, length = unicode_decode(&self->decoder, self->raw, (size_t)count,
                                                 self->finished, self->utf8, &used);
        self->utf8[length] = '\0';
        if (!self->produced)
            blank_declaration(self->utf8);
        self->produced += (int64_t)used;
        kept = (size_t)count - used;
        memmove(self->raw, self->raw + used, kept);
        if (self->produced > LIMIT_XML_BYTES)
            return FAIL_INPUT(log, "its XML is larger than the limit of 2 GiB");
        if (!adm_parser_feed(parser, self->utf8, length, self->finished && is_last))
            return false;
    }
    return true;
}

static bool begin_bxml(xml_stream *self, diag *log) {
    uint8_t format[2] = {0};
    if (read_stored(self, format, sizeof format, log) < 0)
        return false;
    if (format[0] > 1 || format[1])
        return FAIL_INPUT(log, "its bxml chunk has the unknown compression %d",
                          format[0] | format[1] << 8);
    self->inflating = format[0] == 1;
    const int gzip_or_zlib = MAX_WBITS + 32;
    return !self->inflating || inflateInit2(&self->zip, gzip_or_zlib) == Z_OK || FAIL_MEMORY(log);
}

xml_stream *xml_open(adm_document *document, input_file *file, diag *log) {
    xml_stream *self = ARENA_NEW(&document->pool, xml_stream, 1);
    if (!self || !(self->parser = adm_parser_create(document, log)))
        return NULL;
    self->file = file;
    return self;
}

void xml_close(xml_stream *self) {
    if (!self)
        return;
    if (self->inflating)
        inflateEnd(&self->zip);
    adm_parser_destroy(self->parser);
    arena_release(&self->parser->document->pool, self);
}

bool adm_read_xml(adm_document *document, input_file *file, int64_t offset, int64_t size,
                  bool packed, size_t threads, diag *log) {
    if (size > LIMIT_XML_BYTES)
        return FAIL_INPUT(log, "its XML is larger than the limit of 2 GiB");
    if (!packed && xml_read_shared(document, file, offset, size, threads))
        return true;
    xml_stream *self = xml_open(document, file, log);
    if (!self)
        return FAIL_MEMORY(log);
    self->offset = offset;
    self->end = offset + size;
    bool read = (!packed || begin_bxml(self, log)) && xml_pump(self, self->offset, self->end, true);
    xml_close(self);
    return read;
}
