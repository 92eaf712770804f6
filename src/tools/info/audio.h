/* Describes an audio file: a master, a recording, or impulse responses. */
#ifndef PINNA_TOOLS_INFO_AUDIO_H
#define PINNA_TOOLS_INFO_AUDIO_H

#include "formats/scene/scene_file.h"
#include "report/report.h"

/* It reads some of the input's audio. */
bool describe_audio(pinna_scene *input, pinna_report *draft, diag *log);

#endif
