/* What any audio file states: its format, and its tracks. */
#ifndef PINNA_TOOLS_INFO_AUDIO_FACTS_H
#define PINNA_TOOLS_INFO_AUDIO_FACTS_H

#include "formats/scene/scene_file.h"
#include "report/report.h"

/* These go on with the list of facts. */
void audio_facts_add_format(const pinna_scene *input, pinna_report *draft);
void audio_facts_add_layout(const scene *model, pinna_report *draft);

void audio_facts_add_track_table(const scene *model, pinna_report *draft);
void audio_facts_set_figures(const pinna_scene *input, pinna_report *draft);

#endif
