/* An HRTF's directions, at the best of its distances. */
#ifndef PINNA_FORMATS_RESPONSES_SOFA_DIRECTIONS_H
#define PINNA_FORMATS_RESPONSES_SOFA_DIRECTIONS_H

#include "formats/responses/sofa/shape.h"
#include "hrtf/set.h"

/* Fills the set's directions as the listener has them, and drops all measurements but those of the
 * best distance. If it `keeps_shells`, each other distance that has a full grid becomes one of the
 * set's shells, as yet unchecked. */
bool sofa_read_directions(netcdf_file *file, sofa_shape shape, bool keeps_shells, hrtf_set *set);

#endif
