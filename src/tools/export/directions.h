/* Where an export's loudspeakers stand. */
#ifndef PINNA_TOOLS_EXPORT_DIRECTIONS_H
#define PINNA_TOOLS_EXPORT_DIRECTIONS_H

#include <stddef.h>

enum { EXPORT_MOST_DIRECTIONS = 770, HESUVI_CHANNELS = 14 };

typedef struct export_directions {
    size_t count;
    double angles_deg[2 * EXPORT_MOST_DIRECTIONS]; /* [count][azimuth from 0 to 360, elevation] */
} export_directions;

/* Which of directions_of_hesuvi() a channel of the file holds, and for which ear. */
typedef struct hesuvi_channel {
    size_t speaker;
    size_t ear;
} hesuvi_channel;

extern const hesuvi_channel HESUVI_ORDER[HESUVI_CHANNELS];

/* The seven speakers of 7.1, where a render has them. */
void directions_of_hesuvi(export_directions *out);

/* For long responses: the speakers of the usual layouts, and enough between them to pan on. They
 * are few enough that a measured room takes them all. */
void directions_of_room(export_directions *out);

/* For short ones: the whole sphere, with those speakers among its points. */
void directions_of_sphere(export_directions *out);

#endif
