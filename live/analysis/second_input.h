/* A way into the scene that is playing, for a thread other than the feeder's. Plain PCM can be read
 * by many threads at once. A decoder has one position, so its file is opened again. */
#ifndef PINNA_LIVE_ANALYSIS_SECOND_INPUT_H
#define PINNA_LIVE_ANALYSIS_SECOND_INPUT_H

#include "formats/scene/scene_file.h"

/* A zeroed one is closed. */
typedef struct second_input {
    pinna_scene *scene;
    bool is_own;
} second_input;

/* It may take as long as the first opening did. False for a pipe, and for a file that has been
 * moved or replaced since. */
bool second_input_open(second_input *self, pinna_scene *first);
void second_input_close(second_input *self);

#endif
