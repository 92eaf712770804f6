/* Describes an audio file or a master: its format, its layout and its tracks. */
#ifndef PINNA_TOOLS_INFO_AUDIO_H
#define PINNA_TOOLS_INFO_AUDIO_H

#include "pinna/scene.h"
#include "report/report.h"

/* The caller ends the page. */
bool describe_audio(const char *path, const pinna_settings *settings, pinna_report *draft,
                    diag *log);

/* Its part of the JSON, which a check has too. */
void describe_audio_figures(pinna_report *draft, const pinna_scene *input);

#endif
