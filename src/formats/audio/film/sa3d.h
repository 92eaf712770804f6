/* The SA3D box, by which an MP4 file marks a track as Ambisonics for YouTube and for VR players. */
#ifndef PINNA_FORMATS_AUDIO_FILM_SA3D_H
#define PINNA_FORMATS_AUDIO_FILM_SA3D_H

#include "formats/audio/channels/hints.h"
#include "formats/file/input_file.h"

/* Gives the hints a sound field if the track that has this ID has such a box. */
void sa3d_read(const hint_reader *reader, input_file *file, uint32_t track_id);

#endif
