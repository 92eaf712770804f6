/* A WAV file may say that it holds 16-bit stereo, and hold DTS or Dolby Digital instead: a DTS CD
 * does, and so does a recording of S/PDIF. Played as PCM, that is loud noise. */
#ifndef PINNA_FORMATS_AUDIO_RIFF_BITSTREAM_H
#define PINNA_FORMATS_AUDIO_RIFF_BITSTREAM_H

#include "formats/audio/audio_input.h"

bool wave_holds_bitstream(const audio_input *audio);

#endif
