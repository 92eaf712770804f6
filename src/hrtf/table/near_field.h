/* A table's rows at any distance. A *shell* is the measurements at one distance, and most sets have
 * only one. near_sphere.h explains curvature. */
#ifndef PINNA_HRTF_TABLE_NEAR_FIELD_H
#define PINNA_HRTF_TABLE_NEAR_FIELD_H

#include "hrtf/table/near_sphere.h"
#include "hrtf/table/table.h"

enum { NEAR_SCRATCH_ROWS = SPREAD_LOBES + 1 };

/* Gives a table its `near_field`. The set and the tuning are those that it was built from, and the
 * head is a sphere of its `head_radius_m`. The set is not needed afterwards. */
bool near_field_add(hrtf_table *table, arena *pool, const hrtf_set *set, int rate_hz,
                    hrtf_tuning tuning, diag *log);

/* The rest are real-time safe. */

/* That of the table's own measurements. */
float near_field_curvature_per_m(const near_field *self);

/* As hrtf_table_row(), at a distance. The 1/d of the level is left out. `scratch` is
 * NEAR_SCRATCH_ROWS rows. */
void near_field_row(const near_field *self, const lobe *lobes, size_t count, float curvature_per_m,
                    float *row, float *scratch);

/* The near field as one gain for each ear, where the filters are fixed and were measured at
 * `own_curvature_per_m`. The gains are right in the bass. Beyond that distance they are 1. */
void near_field_ear_gains(const near_field *self, const lobe *lobes, size_t count,
                          float curvature_per_m, float own_curvature_per_m, float gains[2]);

#endif
