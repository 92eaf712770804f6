/* Finds the sound on a track that no renderer will play, since the metadata leaves it out. */
#ifndef PINNA_TOOLS_CHECK_SURVEY_UNHEARD_H
#define PINNA_TOOLS_CHECK_SURVEY_UNHEARD_H

#include "scene/scene.h"
#include "tools/check/survey/piece.h"

/* What the metadata makes of a track at some moment. Of several sources, the highest counts. */
typedef enum track_cover { COVER_NO_BLOCK, COVER_MUTED, COVER_HEARD } track_cover;

typedef struct unheard_sound {
    occurrences when;
    float peak;
} unheard_sound;

/* A zeroed one is ready. */
typedef struct unheard_finder {
    unheard_sound found[COVER_HEARD]; /* [track_cover] */
    track_cover cover;
    int64_t cover_end;
} unheard_finder;

void unheard_add(unheard_finder *self, const scene *model, size_t track, const track_piece *piece);

#endif
