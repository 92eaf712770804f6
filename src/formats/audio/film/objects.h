/* Whether a compressed stream carries Atmos objects, of which ffmpeg decodes none. ffmpeg 5 does
 * not tell, so the headers are read here. Each function takes one packet. */
#ifndef PINNA_FORMATS_AUDIO_FILM_OBJECTS_H
#define PINNA_FORMATS_AUDIO_FILM_OBJECTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool eac3_has_objects(const uint8_t *packet, size_t size);
bool truehd_has_objects(const uint8_t *packet, size_t size);

#endif
