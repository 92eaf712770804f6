/* Nearly all of a master's XML is the blocks of its channels. It is cut where a channel starts, and
 * each run of channels is parsed as a document of its own. */
#include "io/adm/xml.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "base/workers.h"

enum { SMALLEST_SHARE_BYTES = 1 << 19, MOST_SHARES = 8 };

typedef struct share {
    adm_document document;
    diag log;
    xml_stream *stream;
    int64_t offset, end;
    bool is_clean;
} share;

/* The first channel that starts in this range, or the last if `backwards`. Negative if none does.
 */
static int64_t find_channel(xml_stream *with, int64_t first, int64_t end, bool backwards) {
    static const char tag[] = "<audioChannelFormat ";
    const int64_t step = XML_PIECE_BYTES - (int64_t)sizeof tag;
    for (int64_t at = backwards ? MAX(end - XML_PIECE_BYTES, first) : first;
         at >= first && at < end; at += backwards ? -step : step) {
        int64_t got =
            input_file_read(with->file, at, with->packed, (size_t)MIN(XML_PIECE_BYTES, end - at));
        const uint8_t *found = got > 0 ? memmem(with->packed, (size_t)got, tag, strlen(tag)) : NULL;
        if (found)
            return at + (found - with->packed);
    }
    return -1;
}

static void note_warning(void *user, const char *message) {
    (void)message;
    ((share *)user)->is_clean = false;
}

static bool say(const share *part, const char *utf8, bool last) {
    return adm_parser_feed(part->stream->parser, utf8, strlen(utf8), last);
}

/* Whether the parser stands between two of the ADM's elements, and not in a comment, say. */
static bool is_between_elements(const share *part) {
    const adm_parser *parser = part->stream->parser;
    int depth = parser->depth;
    return depth && depth == parser->adm_depth && say(part, "<cut>", false) &&
           parser->depth == depth + 1 && say(part, "</cut>", false) && parser->depth == depth;
}

static void parse_share(void *context, size_t job, size_t thread) {
    (void)thread;
    share *part = (share *)context + job;
    if (!xml_pump(part->stream, part->offset, part->end, false) || !is_between_elements(part))
        part->is_clean = false;
}

/* The first share has read up to the first channel, and so knows what the others must. */
static bool cut(share *parts, size_t count, int64_t offset, int64_t end) {
    xml_stream *first = parts->stream;
    int64_t start = find_channel(first, offset, end, false);
    int64_t tail = start < 0 ? -1 : find_channel(first, start, end, true);
    if (tail <= start || !xml_pump(first, offset, start, false))
        return false;
    parts[0].offset = start;
    parts[count - 1].end = tail;
    for (size_t i = 1; i < count; i++) {
        int64_t at =
            find_channel(first, start + (tail - start) * (int64_t)i / (int64_t)count, end, false);
        if (at < 0 || !say(&parts[i], "<audioFormatExtended>", false))
            return false;
        parts[i - 1].end = parts[i].offset = at;
        parts[i].stream->decoder = first->decoder;
        parts[i].stream->produced = first->produced;
        parts[i].stream->parser->default_divergence_deg = first->parser->default_divergence_deg;
    }
    return true;
}

bool xml_read_shared(adm_document *document, input_file *file, int64_t offset, int64_t size,
                     size_t threads) {
    share parts[MOST_SHARES] = {0};
    size_t most = MIN((size_t)size / SMALLEST_SHARE_BYTES, MOST_SHARES);
    workers *crew = most > 1 && file->size >= 0 ? workers_create_at_most(threads, most) : NULL;
    size_t count = crew ? workers_count(crew) : 0;
    bool clean = count > 1;
    for (share *part = parts; clean && part < parts + count; part++) {
        part->log = (diag){.on_warning = note_warning, .user = part};
        part->is_clean = true;
        clean = (part->stream = xml_open(&part->document, file, &part->log)) != NULL;
    }
    clean = clean && cut(parts, count, offset, offset + size);
    if (clean)
        workers_run(crew, parse_share, parts, count);
    for (size_t i = 1; i < count; i++) {
        xml_close(parts[i].stream);
        clean = clean && parts[i].is_clean && adm_merge(&parts->document, &parts[i].document);
        arena_free(&parts[i].document.pool);
    }
    clean = clean && parts->is_clean &&
            xml_pump(parts->stream, parts[count - 1].end, offset + size, true) && parts->is_clean;
    xml_close(parts->stream);
    clean = clean && !document->element_count && adm_merge(document, &parts->document);
    arena_free(&parts->document.pool);
    workers_destroy(crew);
    return clean;
}
