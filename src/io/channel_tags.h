/* The channel layouts of FLAC, CAF and AIFF, which libsndfile reports only in part. */
#ifndef PINNA_IO_CHANNEL_TAGS_H
#define PINNA_IO_CHANNEL_TAGS_H

#include "io/audio_input.h"

/* The WAVEFORMATEXTENSIBLE_CHANNEL_MASK comment, or 0. */
uint32_t channel_tags_flac_mask(input_file *file);

/* A Core Audio AudioChannelLayout. */
void channel_tags_apple(const uint8_t *chunk, size_t size, size_t channels, arena *pool,
                        channel_hints *hints);

#endif
