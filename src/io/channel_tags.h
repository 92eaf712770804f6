/* The channel layouts of FLAC, Wave64, Ogg, CAF and AIFF, which libsndfile reports only in part. */
#ifndef PINNA_IO_CHANNEL_TAGS_H
#define PINNA_IO_CHANNEL_TAGS_H

#include "io/audio_input.h"

/* The WAVEFORMATEXTENSIBLE_CHANNEL_MASK comment, or 0. */
uint32_t channel_tags_flac_mask(input_file *file);

/* Wave64's channel mask, or 0. */
uint32_t channel_tags_wave64_mask(input_file *file);

/* Vorbis's order, unless an Opus header gives another family of mappings. */
void channel_tags_ogg(input_file *file, channel_hints *hints);

/* A Core Audio AudioChannelLayout. */
void channel_tags_apple(const uint8_t *chunk, size_t size, size_t channels, arena *pool,
                        channel_hints *hints);

#endif
