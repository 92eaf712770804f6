/* From ffmpeg's name for a layout to the channels that it stands for. */
#ifndef PINNA_FORMATS_AUDIO_FILM_LAYOUTS_H
#define PINNA_FORMATS_AUDIO_FILM_LAYOUTS_H

#include "formats/audio/channels/hints.h"

/* An empty name says nothing. */
void film_read_layout(const hint_reader *reader, const char *name);

/* Whether it is a layout of speakers that has a name of its own, such as "5.1(side)". */
bool film_layout_is_standard(const char *name);

#endif
