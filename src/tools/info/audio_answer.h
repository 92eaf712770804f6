/* What a master or any other recording is, in one sentence and a few figures. */
#ifndef PINNA_TOOLS_INFO_AUDIO_ANSWER_H
#define PINNA_TOOLS_INFO_AUDIO_ANSWER_H

#include "formats/scene/scene_file.h"
#include "report/report.h"
#include "tools/info/sound_search.h"

/* Begins the page. */
void audio_answer_add(const pinna_scene *input, const sound_search *sound, pinna_report *draft,
                      const diag *log);

/* Whether a source is ever anywhere but at its first position. A change of size is no move. */
bool audio_answer_moves(const timeline *line);

#endif
