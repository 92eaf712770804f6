/* What ffprobe answers, which is JSON. */
#ifndef PINNA_FORMATS_AUDIO_FILM_FFPROBE_H
#define PINNA_FORMATS_AUDIO_FILM_FFPROBE_H

#include <jansson.h>

#include "formats/audio/film/ffmpeg.h"

/* Runs a command line and closes it. The caller releases the answer.
 * NULL on failure, with the cause in `run->reason`. */
json_t *ffprobe_ask(ffmpeg_run *run);

/* Empty if it is missing or unknown. */
const char *ffprobe_text(const json_t *object, const char *key);

/* ffprobe writes some numbers as text. NaN if it is missing. */
double ffprobe_number(const json_t *object, const char *key);

/* 0 for what is missing or absurd. */
int ffprobe_count(const json_t *object, const char *key);

/* A tag of a stream or a format, whatever the case of its name. Empty if there is none. */
const char *ffprobe_tag(const json_t *object, const char *name);

#endif
