/* The ring's equaliser: the inverse of one capsule's diffuse-field response, compressed 4:1 above
 * 5 dB, and a fourth-order Butterworth high-pass at 40 Hz. */
#ifndef PINNA_RENDER_MTB_EQUALISER_H
#define PINNA_RENDER_MTB_EQUALISER_H

#include "dsp/convolver.h"
#include "io/settings.h"

/* From the settings' measured responses, or else from the sphere's series. */
bool mtb_equaliser_design(filter_pair *out, arena *pool, const pinna_settings *settings,
                          const microphone_ring *ring, int rate_hz, diag *log);

#endif
