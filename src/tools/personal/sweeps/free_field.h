/* Turns responses that were measured in a room into an HRTF set. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_FREE_FIELD_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_FREE_FIELD_H

#include "hrtf/set.h"

/* What take_read() gave for each direction. The reference was taken with no head, and follows the
 * last take. */
typedef struct measured_takes {
    double rate_hz;
    size_t count;           /* without the reference */
    size_t frames;          /* of each response */
    const float *responses; /* [count + 1][left, right][frames] */
} measured_takes;

/* The time from the onset to the room's first echo, or `longest_s` if that is less. */
double free_field_window_s(const measured_takes *takes, double longest_s);

/* Cuts each take `window_s` after its onset, and divides it by the reference. This creates the set
 * and fills its responses, but not its directions. `itds_s` is [count], and gets each take's ITD.
 */
bool free_field_make_set(hrtf_set *set, float *itds_s, const measured_takes *takes, double window_s,
                         diag *log);

#endif
