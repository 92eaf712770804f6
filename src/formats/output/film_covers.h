/* The cover pictures of a film. ffmpeg reads each as a video stream, and would copy it into
 * Matroska as one, so they are taken out first and then attached. */
#ifndef PINNA_FORMATS_OUTPUT_FILM_COVERS_H
#define PINNA_FORMATS_OUTPUT_FILM_COVERS_H

#include "formats/audio/film/film_track.h"

/* Matroska names four: large and small, upright and on its side. */
enum { MOST_FILM_COVERS = 4 };

/* A zeroed one is empty. */
typedef struct film_covers {
    const film_stream *streams[MOST_FILM_COVERS];
    int files[MOST_FILM_COVERS]; /* temporary ones */
    size_t count;
} film_covers;

/* A cover that cannot be attached is left out with a warning. Close them even if this fails. */
bool film_covers_extract(film_covers *self, const film_track *source, diag *log);

/* Adds them to the command that writes a film, after `stream_count` other streams. */
void film_covers_attach(const film_covers *self, ffmpeg_run *run, size_t stream_count);

void film_covers_close(film_covers *self);

#endif
