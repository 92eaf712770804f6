/* Renders a scene to 5.1, as ITU-R BS.2127 does, a short piece at a time. */
#ifndef PINNA_TOOLS_CHECK_SURROUND_SURROUND_H
#define PINNA_TOOLS_CHECK_SURROUND_SURROUND_H

#include "dsp/kernels/kernels.h"
#include "scene/scene.h"
#include "tools/check/surround/speakers.h"

enum { SURROUND_MOST_FRAMES = 512 };

typedef struct surround_renderer surround_renderer;

/* The scene must outlive it. NULL when memory runs out. */
surround_renderer *surround_create(arena *pool, const kernels *cpu, const scene *model);

/* `inputs` has each source's finite samples from frame `first` on, or NULL for silence. Each piece
 * follows the one before. Returns the six channels, which last until the next call. */
const float *const *surround_render(surround_renderer *self, const float *const *inputs,
                                    int64_t first, size_t frames);

#endif
