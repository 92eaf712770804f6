/* A Matroska file that has all of a film's streams, copied, and a render as a further track.
 *
 * The render goes to a temporary FLAC file first, and ffmpeg then joins that to the film. */
#ifndef PINNA_FORMATS_OUTPUT_FILM_OUTPUT_H
#define PINNA_FORMATS_OUTPUT_FILM_OUTPUT_H

#include "formats/audio/film/film_track.h"
#include "formats/output/audio_output.h"

bool film_output_is_named(const char *path);

/* Reports progress in seconds. False stops the job, and then the cause is in the diag. */
typedef bool (*film_progress_fn)(void *context, double done_s, double total_s);

typedef struct film_output {
    output_file file; /* the caller opens, commits and closes it */
    const film_track *source;
    int64_t first_frame; /* of the source's track, where the render starts */
} film_output;

/* Opens `audio` on the temporary file, ready for the render's first frame. */
bool film_output_begin(const film_output *self, audio_output *audio, int format, diag *log);

/* Once `audio` has ended: writes `self->file`. */
bool film_output_join(const film_output *self, const audio_output *audio,
                      film_progress_fn on_progress, void *context, diag *log);

#endif
