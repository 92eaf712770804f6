#include "formats/scene/damf/bare_names.h"

#include <string.h>

#include "formats/file/text_file.h"

/* Where the value starts in a line such as "  audio: NAME.audio". NULL for any other line. */
static const char *find_name(const char *line, const char *end, const char *key) {
    size_t key_bytes = strlen(key);
    const char *at = line + strspn(line, " -");
    if (strncmp(at, key, key_bytes) != 0 || strncmp(at + key_bytes, ": ", 2) != 0)
        return NULL;

    /* A name that ends as these do has no comment after it, and no closing quote. */
    const char *name = at + key_bytes + 1;
    name += strspn(name, " ");
    if (end - name <= (ptrdiff_t)key_bytes)
        return NULL;
    const char *ending = end - key_bytes;
    return ending[-1] == '.' && strncmp(ending, key, key_bytes) == 0 ? name : NULL;
}

static void add_quoted(const char *name, const char *end, text *out) {
    text_add(out, "'");
    for (const char *at = name; at < end; at++) {
        /* Inside quotes, YAML doubles a quote. */
        if (*at == '\'')
            text_add(out, "'");
        text_add_bytes(out, at, 1);
    }
    text_add(out, "'");
}

static void add_line(const char *line, const char *end, text *out) {
    while (end > line && (end[-1] == ' ' || end[-1] == '\t'))
        end--;

    const char *name = find_name(line, end, "audio");
    if (!name)
        name = find_name(line, end, "metadata");

    text_add_bytes(out, line, (size_t)((name ? name : end) - line));
    if (name)
        add_quoted(name, end, out);
    text_add(out, "\n");
}

void damf_quote_bare_names(const char *manifest, text *out) {
    const char *line = manifest;
    do {
        const char *end = line + strcspn(line, "\r\n");
        add_line(line, end, out);
        line = end + text_file_line_break_bytes(end);
    } while (*line);
}
