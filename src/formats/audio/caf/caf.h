/* What a CAF file says about its channels: its layout, its comment and ambiX's adaptor matrix. */
#ifndef PINNA_FORMATS_AUDIO_CAF_CAF_H
#define PINNA_FORMATS_AUDIO_CAF_CAF_H

#include "formats/audio/channels/hints.h"
#include "formats/file/chunk.h"

typedef struct caf_chunk_header {
    size_t number; /* from 1 */
    char id[4];
    chunk payload; /* its size is as stated, and negative for audio that runs to the file's end */
} caf_chunk_header;

/* Goes on to the next chunk, or from a zeroed header to the first. False after the last. */
bool caf_next_chunk(input_file *file, caf_chunk_header *header);

bool caf_read_chunks(const hint_reader *reader, input_file *file);

#endif
