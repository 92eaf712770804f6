/* The channels of an AmbiX or FuMa file. */
#ifndef PINNA_IO_PLAIN_AMBISONIC_H
#define PINNA_IO_PLAIN_AMBISONIC_H

#include "scene/scene.h"

/* Whether that many channels are a whole order. */
bool plain_ambisonic_fits(size_t channels, bool fuma);

/* A file that is `marked` as Ambisonics by its own format may also have what that format allows:
 * FuMa's mixed orders, or two head-locked channels after AmbiX. */
bool plain_ambisonic_fill(scene *out, bool fuma, bool marked, diag *log);

#endif
