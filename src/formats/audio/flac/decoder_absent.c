/* Takes the place of decoder.c in a build without libFLAC. */
#include "formats/audio/flac/decoder.h"

audio_decoder *flac_decoder_open(input_file *file, arena *pool) {
    (void)file;
    (void)pool;
    return NULL;
}
