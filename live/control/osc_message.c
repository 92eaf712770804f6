#include "live/control/osc_message.h"

#include <lo/lo.h>
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "formats/file/bytes.h"

#define ALPHANUMERIC "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { LARGEST_REPLY_BYTES = 1024, MOST_WILDCARDS = 3, LONGEST_PART = 64 };

/* A bundle is this mark with its terminator, a time tag, and then its elements. Each of those is a
 * size of one word, and then a message or another bundle. */
static const char BUNDLE_MARK[] = "#bundle";
enum { BUNDLE_HEADER_BYTES = 16, DEEPEST_BUNDLE = 8 };

/* An argument may be unaligned, so it is copied out. False unless it is a finite number. */
static bool read_number(char type, const void *argument, double *out) {
    lo_arg value = {0};

    switch (type) {
    case LO_TRUE: *out = 1; return true;
    case LO_FALSE: *out = 0; return true;
    case LO_INT32:
    case LO_FLOAT: memcpy(&value, argument, sizeof(int32_t)); break;
    case LO_INT64:
    case LO_DOUBLE: memcpy(&value, argument, sizeof(int64_t)); break;
    default: return false;
    }

    *out = (double)lo_hires_val((lo_type)type, &value);
    return isfinite(*out);
}

/* They must be a few numbers, or one text. */
static bool read_arguments(lo_message parsed, osc_message *out) {
    const char *types = lo_message_get_types(parsed);
    size_t count = strlen(types);
    if (count == 0)
        return true;
    if (count > OSC_MOST_VALUES)
        return false;

    const void *const *arguments = (const void *const *)lo_message_get_argv(parsed);
    if (!arguments)
        return false;
    if (count == 1 && lo_is_string_type((lo_type)types[0])) {
        out->text = arguments[0];
        return true;
    }

    for (size_t i = 0; i < count; i++)
        if (!read_number(types[i], arguments[i], &out->values[i]))
            return false;
    out->count = count;
    return true;
}

static bool read_message(void *packet, size_t bytes, osc_handler handle, void *context) {
    const char *address = packet;
    if (bytes == 0 || bytes % OSC_WORD_BYTES != 0 || address[0] != '/')
        return false;

    /* This also shows that the address ends within the packet. */
    lo_message parsed = lo_message_deserialise(packet, bytes, NULL);
    if (!parsed)
        return false;

    osc_message message = {0};
    size_t length = text_format(message.address, sizeof message.address, "%s", address);
    bool address_fits = length < sizeof message.address - 1;

    bool is_taken = false;
    if (address_fits && read_arguments(parsed, &message))
        is_taken = handle(context, &message);
    lo_message_free(parsed);
    return is_taken;
}

static bool is_bundle(const uint8_t *packet, size_t bytes) {
    return bytes >= BUNDLE_HEADER_BYTES && memcmp(packet, BUNDLE_MARK, sizeof BUNDLE_MARK) == 0;
}

/* A bundle's time tag is not waited for: the newest value wins at once. */
static bool read_element(uint8_t *packet, size_t bytes, osc_handler handle, void *context,
                         int depth) {
    if (!is_bundle(packet, bytes))
        return read_message(packet, bytes, handle, context);
    if (depth >= DEEPEST_BUNDLE)
        return false;

    bool is_all_taken = true;
    size_t at = BUNDLE_HEADER_BYTES;
    while (at < bytes) {
        if (bytes - at < OSC_WORD_BYTES)
            return false;
        size_t size = bytes_big(packet + at, OSC_WORD_BYTES);
        at += OSC_WORD_BYTES;
        if (size % OSC_WORD_BYTES != 0 || size > bytes - at)
            return false;

        if (!read_element(packet + at, size, handle, context, depth + 1))
            is_all_taken = false;
        at += size;
    }
    return is_all_taken;
}

bool osc_packet_read(void *packet, size_t bytes, osc_handler handle, void *context) {
    return read_element(packet, bytes, handle, context, 0);
}

void osc_reply(const osc_replies *replies, const osc_message *answer) {
    lo_message message = lo_message_new();
    if (!message)
        return;

    if (answer->text)
        lo_message_add_string(message, answer->text);
    for (size_t i = 0; i < answer->count; i++) {
        if (answer->has_integers)
            lo_message_add_int32(message, (int32_t)answer->values[i]);
        else
            lo_message_add_float(message, (float)answer->values[i] + 0.0F); /* turns -0 into 0 */
    }

    char packet[LARGEST_REPLY_BYTES];
    size_t bytes = lo_message_length(message, answer->address);
    if (bytes <= sizeof packet && lo_message_serialise(message, answer->address, packet, &bytes))
        replies->send(replies->context, packet, bytes);
    lo_message_free(message);
}

bool osc_pattern_split(osc_pattern *out, const char *address) {
    text_format(out->characters, sizeof out->characters, "%s", address + 1);

    char *part = out->characters;
    for (size_t i = 0; i < OSC_MOST_PARTS; i++) {
        out->parts[i] = part;
        out->count = i + 1;

        char *slash = strchr(part, '/');
        if (!slash)
            return true;
        *slash = '\0';
        part = slash + 1;
    }
    return false;
}

/* Given the '[' of a set of characters or the '{' of a list of words, finds its closing bracket.
 * NULL if it has none, or if it is empty, unfinished or holds strange characters. */
static const char *find_closing_bracket(const char *opening) {
    bool is_set = *opening == '[';
    const char *allowed = is_set ? ALPHANUMERIC "!-" : ALPHANUMERIC ",";
    char closing = is_set ? ']' : '}';

    size_t length = strspn(opening + 1, allowed);
    const char *end = opening + 1 + length;
    if (length == 0 || *end != closing)
        return NULL;

    bool is_unfinished = end[-1] == '!' || end[-1] == '-';
    return is_unfinished ? NULL : end;
}

/* liblo's matcher trusts brackets to be closed, and takes exponential time over many stars. */
static bool is_safe_to_match(const char *part) {
    size_t wildcards = 0;

    for (const char *at = part; *at; at++) {
        if (*at == '*' || *at == '{')
            wildcards++;
        if (*at == '[' || *at == '{')
            at = find_closing_bracket(at);
        if (!at)
            return false;
    }
    return wildcards <= MOST_WILDCARDS && strlen(part) <= LONGEST_PART;
}

bool osc_matches(const char *part, const char *name) {
    if (!strpbrk(part, "*?[{"))
        return strcmp(part, name) == 0;
    if (!is_safe_to_match(part))
        return false;

    /* liblo's matcher steps past the name's end, so zeros must follow it. */
    char padded_name[4 * LONGEST_PART] = "";
    text_format(padded_name, LONGEST_PART, "%s", name);
    return lo_pattern_match(padded_name, part) != 0;
}
