#include "formats/file/text_file.h"

#include <string.h>

#include "base/limits.h"
#include "base/unicode.h"

/* Spreadsheets are zip archives. */
static const char ZIP_SIGNATURE[] = "PK\x03\x04";

static bool read_as_utf8(input_file *file, arena *pool, char **utf8, diag *log) {
    if (!input_file_make_seekable(file, log))
        return false;
    if (file->size > LIMIT_TABLE_BYTES)
        return FAIL_INPUT(log, "it is larger than the limit of %d bytes for text",
                          LIMIT_TABLE_BYTES);

    size_t size = (size_t)file->size;
    uint8_t *bytes = arena_alloc(pool, size, 1);
    *utf8 = arena_alloc(pool, size + 1, UNICODE_GROWTH);
    if (!bytes || !*utf8)
        return FAIL_MEMORY(log);
    if (!input_file_read_all(file, 0, bytes, size, log))
        return false;

    unicode_decoder decoder = {0};
    size_t used = 0;
    unicode_decode(&decoder, bytes, size, true, *utf8, &used);
    arena_release(pool, bytes);

    if (strncmp(*utf8, ZIP_SIGNATURE, strlen(ZIP_SIGNATURE)) == 0)
        return FAIL_INPUT(log, "it is a spreadsheet (.xlsx or .ods); save it as CSV");
    return true;
}

char *text_file_read_opened(input_file *file, arena *pool, diag *log) {
    char *utf8 = NULL;
    return read_as_utf8(file, pool, &utf8, log) ? utf8 : NULL;
}

char *text_file_read(const char *path, arena *pool, diag *log) {
    input_file file;
    char *utf8 = NULL;
    if (input_file_open(&file, pool, path, log))
        utf8 = text_file_read_opened(&file, pool, log);
    input_file_close(&file);

    return log->status == PINNA_OK ? utf8 : NULL;
}

size_t text_file_line_break_bytes(const char *at) {
    if (at[0] == '\r' && at[1] == '\n')
        return 2;
    return at[0] == '\0' ? 0 : 1;
}

char *text_file_next_line(char **rest) {
    char *line = *rest;
    if (!*line)
        return NULL;

    char *end = line + strcspn(line, "\r\n");
    *rest = end + text_file_line_break_bytes(end);
    *end = '\0';
    return text_trim(line);
}

/* A table that was made on Windows has backslashes between folders. Here one may also be part of a
 * name, so they are turned one at a time, until the file is found. */
static void turn_backslashes(char *path, size_t first) {
    char *backslash = strchr(path + first, '\\');
    while (backslash && !file_exists(path)) {
        *backslash = '/';
        backslash = strchr(backslash, '\\');
    }
}

const char *text_file_resolve(const char *path, const char *name, arena *pool) {
    const char *last_slash = strrchr(path, '/');
    size_t folder_bytes = 0;
    if (last_slash && name[0] != '/')
        folder_bytes = (size_t)(last_slash - path) + 1;

    size_t size = folder_bytes + strlen(name) + 1;
    char *resolved = arena_alloc(pool, size, 1);
    if (!resolved)
        return NULL;
    text_format(resolved, size, "%.*s%s", (int)folder_bytes, path, name);

    /* In a table, "-" is a file of that name and not standard input. */
    if (strcmp(resolved, "-") == 0)
        return "./-";

    turn_backslashes(resolved, folder_bytes);
    return resolved;
}
