/* A small text file, whole. */
#ifndef PINNA_FORMATS_FILE_TEXT_FILE_H
#define PINNA_FORMATS_FILE_TEXT_FILE_H

#include "formats/file/input_file.h"

/* Reads it as UTF-8, from any common encoding. NULL on failure. */
char *text_file_read(const char *path, arena *pool, diag *log);
char *text_file_read_opened(input_file *file, arena *pool, diag *log);

/* The length of the line break at the end of a line: 2 for CR LF, and 0 where the text ends. */
size_t text_file_line_break_bytes(const char *at);

/* Cuts the first line off `*rest` in place, and trims it. NULL at the end. */
char *text_file_next_line(char **rest);

/* A name that the file at `path` gives, made relative to that file's folder. NULL when memory runs
 * out. */
const char *text_file_resolve(const char *path, const char *name, arena *pool);

#endif
