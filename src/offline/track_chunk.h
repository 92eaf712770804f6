/* A stretch of a scene's file as a row for each source. It is cut in time into slices, which
 * several threads may read at once. */
#ifndef PINNA_OFFLINE_TRACK_CHUNK_H
#define PINNA_OFFLINE_TRACK_CHUNK_H

#include "formats/scene/shifter.h"

enum { TRACK_CHUNK_MOST_SLICES = 8 };

typedef struct track_chunk {
    const float **inputs; /* NULL where a source is silent */
    size_t slice_count;

    /* The caller sets these two before the slices are read. */
    int64_t first;
    int64_t input_end;

    pinna_scene *scene;
    const kernels *cpu;
    size_t frames;
    size_t slice_frames;
    size_t stride; /* between rows */
    size_t row_count;
    float *rows; /* the tracks, then the sources that mix several */
    size_t *rows_of_sources;
    bool *blanks;                             /* [slice][track]: it holds only zeros */
    int64_t results[TRACK_CHUNK_MOST_SLICES]; /* of tracks_read() */
    unsigned told_faults;                     /* for audio_input_warn_of_faults() */
} track_chunk;

/* False when memory runs out. */
bool track_chunk_init(track_chunk *self, arena *pool, pinna_scene *input, const kernels *cpu,
                      size_t frames);

/* `scratch` has AUDIO_INPUT_SCRATCH_BYTES. */
void track_chunk_read_slice(track_chunk *self, size_t slice, void *scratch);

/* After all slices: adds the feeds of `shifts`, which may be NULL; sets `inputs`; and lowers
 * `input_end` if the audio ended early. */
bool track_chunk_conclude(track_chunk *self, shifter *shifts, diag *log);

/* After that: the samples of a row, or NULL if it is known to be silent. */
const float *track_chunk_row(const track_chunk *self, size_t row);

#endif
