/* Audio files that hold impulse responses: a measured room, or a headphone filter. */
#ifndef PINNA_TOOLS_INFO_RESPONSES_H
#define PINNA_TOOLS_INFO_RESPONSES_H

#include "formats/scene/scene_file.h"

typedef enum response_kind { RESPONSES_NONE, RESPONSES_ROOM, RESPONSES_FILTER } response_kind;

/* Judges by the sound, since such files do not say what they are. It gives no warnings, and fails
 * only if memory runs out. */
bool responses_recognise(const pinna_scene *input, response_kind *out, diag *log);

#endif
