#include "formats/audio/output_mark.h"

#include <string.h>

#include "base/limits.h"
#include "base/number.h"

enum { VERSION = 1 };

/* Ends a text that has been cut, at a space so that no character is left in half. */
static void end_in_dots(char out[OUTPUT_MARK_BYTES]) {
    static const char ending[] = " ...";
    out[OUTPUT_MARK_BYTES - sizeof ending] = '\0';
    memcpy(strrchr(out, ' '), ending, sizeof ending);
}

void output_mark_write(const output_mark *mark, char out[OUTPUT_MARK_BYTES]) {
    *out = '\0';
    if (mark->kind == MARK_NONE)
        return;

    static const char *const words[] = {
        [MARK_BINAURAL] = "binaural", [MARK_RING] = "mtb", [MARK_RESPONSES] = "responses"};
    size_t length = text_format(out, OUTPUT_MARK_BYTES, OUTPUT_MARK_PREFIX "%d: %s", VERSION,
                                words[mark->kind]);

    const ring_shape *ring = &mark->ring;
    if (ring->radius_cm > 0)
        length += text_format(out + length, OUTPUT_MARK_BYTES - length,
                              ", radius %.10g cm, first %.10g, %s", ring->radius_cm,
                              ring->first_deg, ring->is_clockwise ? "clockwise" : "anticlockwise");

    if (mark->record)
        length += text_format(out + length, OUTPUT_MARK_BYTES - length, ", %s", mark->record);
    if (length >= OUTPUT_MARK_BYTES)
        end_in_dots(out);
}

/* What follows the words, or NULL if the text does not start with them or is NULL itself. */
static const char *after_words(const char *at, const char *words) {
    if (!at || strncmp(at, words, strlen(words)) != 0)
        return NULL;
    return at + strlen(words);
}

static const char *after_number(const char *at, double *value) {
    return at ? number_scan(at, value) : NULL;
}

static bool ends_item(const char *at) {
    return at && (!*at || after_words(at, ", "));
}

/* A zeroed shape if the text does not give a whole and possible one. */
static ring_shape read_ring(const char *at) {
    ring_shape ring = {0};
    at = after_words(at, ", radius ");
    at = after_number(at, &ring.radius_cm);
    at = after_words(at, " cm, first ");
    at = after_number(at, &ring.first_deg);
    ring.is_clockwise = ends_item(after_words(at, ", clockwise"));

    bool is_whole = ring.is_clockwise || ends_item(after_words(at, ", anticlockwise"));
    bool is_in_range = ring.radius_cm >= LIMIT_SMALLEST_RING_CM &&
                       ring.radius_cm <= LIMIT_LARGEST_RING_CM && fabs(ring.first_deg) <= 360;
    if (!is_whole || !is_in_range)
        return (ring_shape){0};
    return ring;
}

output_mark output_mark_read(const char *comment) {
    double version = 0;
    const char *at = after_words(comment, OUTPUT_MARK_PREFIX);
    at = after_number(at, &version);
    at = after_words(at, ": ");
    if (ends_item(after_words(at, "binaural")))
        return (output_mark){.kind = MARK_BINAURAL};

    at = after_words(at, "mtb");
    if (!ends_item(at))
        return (output_mark){.kind = MARK_NONE};
    return (output_mark){.kind = MARK_RING, .ring = read_ring(at)};
}
