/* The channels that a bed of a .atmos set may have. */
#ifndef PINNA_FORMATS_SCENE_DAMF_BED_H
#define PINNA_FORMATS_SCENE_DAMF_BED_H

#include "scene/place.h"

/* The place of a channel in a bed that has rear surrounds, or has none. False for an unknown
 * label. */
bool damf_bed_place(const char *label, bool has_rears, place *out);

bool damf_bed_is_rear(const char *label);

#endif
