/* How loud a montage is through one sound, at every blend.
 *
 * The measure is the K-weighted energy of ITU-R BS.1770, with the room's ring-out. It has no gate,
 * since a montage holds only what would pass one. Under the law "mix" the ears are linear in the
 * blend, so their energy is exactly the parabola through three blends. The spectral law gets two
 * parabolas, through five. */
#ifndef PINNA_LIVE_ANALYSIS_BLEND_CURVE_H
#define PINNA_LIVE_ANALYSIS_BLEND_CURVE_H

#include "live/analysis/montage.h"
#include "settings/settings.h"

enum { BLEND_CURVE_MOST_POINTS = 5 };

typedef struct blend_curve {
    size_t point_count; /* odd; at even steps of the blend, from 0 to 1 */
    double energies[BLEND_CURVE_MOST_POINTS];
} blend_curve;

/* It makes an engine of its own, and renders the montage once for each point. False if the settings
 * give no engine, or if it is cancelled. */
bool blend_curve_measure(blend_curve *out, const montage *material, const pinna_settings *settings,
                         const atomic_bool *is_cancelled);

double blend_curve_energy(const blend_curve *self, double blend);

#endif
