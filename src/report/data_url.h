/* Files inside a page, which thereby needs no other. */
#ifndef PINNA_REPORT_DATA_URL_H
#define PINNA_REPORT_DATA_URL_H

#include <stdint.h>

#include "base/text.h"

/* `out` takes on a failure of the content. */
void data_url_add(text *out, const char *media_type, const text *content);

/* A picture of one byte a pixel, row by row from the top. Colour 0 is transparent. */
typedef struct indexed_image {
    size_t width;
    size_t height;
    const uint8_t *pixels;
    const uint8_t *palette; /* red, green and blue of each colour */
    size_t colour_count;
} indexed_image;

void data_url_add_png(text *out, const indexed_image *image);

#endif
