/* A scene's samples as rows of floats: its tracks, and then the sources that mix several. */
#ifndef PINNA_FORMATS_SCENE_TRACKS_H
#define PINNA_FORMATS_SCENE_TRACKS_H

#include "formats/scene/scene_file.h"

/* Returns the number of rows. `rows_of_sources` gets each source's. */
size_t tracks_assign_rows(const scene *model, size_t *rows_of_sources);

/* Fills the mixed rows from the tracks, in whole vectors. Feeds that have a delay or a phase shift
 * are left to shifter.h. */
void tracks_mix(const scene *model, const kernels *cpu, float *rows, size_t stride, size_t frames);

/* Reads up to `wanted` frames, pads them with silence to `frames`, and mixes. Returns what
 * audio_input_read() does. */
int64_t tracks_read(pinna_scene *input, const kernels *cpu, int64_t first, size_t wanted,
                    size_t frames, float *rows, size_t stride, bool *blanks, void *scratch);

/* For showing progress: where reading that is to stop at `end` is likely to. It is TIMELINE_FOREVER
 * if nothing tells. */
int64_t tracks_likely_end(const audio_input *audio, int64_t end);

/* Warns or fails, when a read has found the audio's end at `end` and that is before its time. */
bool tracks_judge_early_end(const audio_input *audio, int64_t end, diag *log);

#endif
