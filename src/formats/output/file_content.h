/* What an existing file holds, as far as that bears on whether it may be replaced. */
#ifndef PINNA_FORMATS_OUTPUT_FILE_CONTENT_H
#define PINNA_FORMATS_OUTPUT_FILE_CONTENT_H

#include <stddef.h>

typedef enum file_content {
    CONTENT_UNKNOWN,
    CONTENT_TEXT, /* any text that is none of the next three */
    CONTENT_TABLE,
    CONTENT_JSON,
    CONTENT_PAGE,
    CONTENT_AUDIO,        /* WAV or FLAC of one or two channels, or any that Pinna wrote */
    CONTENT_MULTICHANNEL, /* WAV or FLAC of more channels */
    CONTENT_MASTER,       /* WAV with ADM, from another program */
    CONTENT_FILM,         /* Matroska, with no track that Pinna added */
    CONTENT_RENDERED_FILM,
    CONTENT_SOFA,
    CONTENT_MODEL
} file_content;

/* Judges a regular file by its bytes. One that cannot be read is unknown. `*channels` is set
 * for multichannel audio. */
file_content file_content_of(const char *path, size_t *channels);

#endif
