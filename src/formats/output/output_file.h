/* An output that appears whole or not at all, and only where output_rule.h allows it. A regular
 * file is written as a draft (platform/draft.h). A pipe or a device is written in place. */
#ifndef PINNA_FORMATS_OUTPUT_OUTPUT_FILE_H
#define PINNA_FORMATS_OUTPUT_OUTPUT_FILE_H

#include "formats/file/temporary.h"
#include "formats/output/output_rule.h"
#include "platform/draft.h"

/* One whose `fd` is NO_FILE is closed, whatever else it holds. */
typedef struct output_file {
    int fd;            /* where the caller writes */
    bool is_in_place;  /* then it cannot seek, and has no draft */
    bool is_temporary; /* it has no draft either, and is never committed */
    file_draft draft;
} output_file;

/* Fails unless output_rule.h allows the request. Close it even if this fails. */
bool output_file_open(output_file *file, const output_request *request, diag *log);

/* A nameless file in place of an output, for audio that goes on into something else. */
bool output_file_open_temporary(output_file *file, diag *log);

/* Puts the finished file in its place. */
bool output_file_commit(output_file *file, diag *log);

/* Drops the file unless it was committed. */
void output_file_close(output_file *file);

/* A whole file at once. */
bool output_file_save(const output_request *request, const void *bytes, size_t count, diag *log);

#endif
