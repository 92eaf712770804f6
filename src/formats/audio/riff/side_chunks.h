/* The chunks beside a WAV file's audio that may say what its channels are. */
#ifndef PINNA_FORMATS_AUDIO_RIFF_SIDE_CHUNKS_H
#define PINNA_FORMATS_AUDIO_RIFF_SIDE_CHUNKS_H

#include "formats/audio/channels/hints.h"
#include "formats/audio/riff/riff.h"

/* Reads the file's bext, iXML and INFO list. */
bool side_chunks_read(const hint_reader *reader, input_file *file, const riff_map *map);

/* The payload of a bext chunk (EBU Tech 3285). */
void side_chunks_read_bext(const hint_reader *reader, const uint8_t *bytes, size_t size);

/* The timecode of the first sample, from the bext chunk. 0 if there is none. */
double side_chunks_timecode_s(input_file *file, const riff_map *map, int rate_hz);

/* The payload of a LIST chunk, from its type on. */
void side_chunks_read_info(const hint_reader *reader, const uint8_t *bytes, size_t size);

/* Wave64's channel mask. */
void side_chunks_read_wave64(const hint_reader *reader, input_file *file);

#endif
