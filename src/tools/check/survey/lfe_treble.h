/* Measures how much of an LFE track lies far above the 120 Hz that the channel is meant for. */
#ifndef PINNA_TOOLS_CHECK_SURVEY_LFE_TREBLE_H
#define PINNA_TOOLS_CHECK_SURVEY_LFE_TREBLE_H

#include "tools/check/meter/energy_pair.h"
#include "tools/check/survey/piece.h"

enum { LFE_TREBLE_HZ = 300 };

typedef struct band_energies {
    double whole;
    double treble;
} band_energies;

typedef struct lfe_treble {
    energy_pair filters;
    int64_t window_frames;
    frame_span window;

    band_energies total;
    band_energies rich; /* of the windows that are rich in treble */
    occurrences rich_windows;
    int rich_in_a_row;
    bool has_rich_passage;
} lfe_treble;

void lfe_treble_init(lfe_treble *self, int rate_hz);

/* Silence before the first sound may be left out. */
void lfe_treble_add(lfe_treble *self, const track_piece *piece);

/* After the last piece. Returns the treble's share of the energy where it is rich, which is at
 * `rich_windows`; or 0 if the track has no more of it than a low-pass filter leaves. */
double lfe_treble_finish(lfe_treble *self);

#endif
