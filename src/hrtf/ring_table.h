/* The sphere as a table whose ears are two opposite microphones of a ring. */
#ifndef PINNA_HRTF_RING_TABLE_H
#define PINNA_HRTF_RING_TABLE_H

#include "hrtf/table/table.h"

/* An HRTF keeps only the delay between its ears. This keeps each ear's delay from the sphere's
 * centre, so that pairs at different angles are in time with one another. NULL on failure. */
const hrtf_table *ring_table_build(arena *pool, const kernels *cpu, int rate_hz, double radius_m,
                                   bool has_near_field, diag *log);

#endif
