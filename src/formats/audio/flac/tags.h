/* What a FLAC file says about its channels. */
#ifndef PINNA_FORMATS_AUDIO_FLAC_TAGS_H
#define PINNA_FORMATS_AUDIO_FLAC_TAGS_H

#include "formats/audio/channels/hints.h"
#include "formats/file/input_file.h"

bool flac_recognises(input_file *file);

bool flac_read_tags(const hint_reader *reader, input_file *file);

#endif
