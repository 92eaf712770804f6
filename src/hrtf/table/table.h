/* A set made ready for the audio path: a row (see shaper.h) for any direction and spread. */
#ifndef PINNA_HRTF_TABLE_TABLE_H
#define PINNA_HRTF_TABLE_TABLE_H

#include "hrtf/level_curve.h"
#include "hrtf/table/grid.h"
#include "hrtf/table/shaper.h"
#include "scene/spread.h"

enum { HRTF_CELLS = 128 };

typedef struct near_field near_field;

/* Read-only once built, so that threads can share it. */
typedef struct hrtf_table {
    hrtf_shaper shaper;
    hrtf_grid grid;
    float natural_radius_m;       /* of the sphere whose ITD has the same slope as the set's */
    float itd_scale;              /* by which the rows' ITD differs from the set's */
    float head_radius_m;          /* of the sphere that has the rows' ITD */
    float *rows;                  /* one for each point of the grid */
    const near_field *near_field; /* NULL until near_field_add() */

    /* A point takes the nearest measurement as it is. A listening test's reference sets this. */
    bool takes_nearest;

    /* For wide sources: the sphere in cells of equal area, with powers in place of magnitudes. */
    float cell_x[HRTF_CELLS];
    float cell_y[HRTF_CELLS];
    float cell_z[HRTF_CELLS];
    float *cell_rows;

    level_curve diffuse_field; /* of the set as measured: what equalising takes out */
} hrtf_table;

typedef struct hrtf_tuning {
    bool equalise;
    double head_radius_m;   /* the ITD is scaled to it; 0 keeps the set's own */
    size_t threads;         /* that build it; 0 means every core. They change no value. */
    bool is_for_near_field; /* a near set then keeps its ILD in the bass, even if it is equalised */

    /* If the set is the same head as this table's at another distance, its rows take that table's
     * form and ITD scale, so that the two can be mixed. Otherwise NULL. */
    const hrtf_table *shell_of;
} hrtf_tuning;

/* The set is not needed afterwards. NULL on failure. */
hrtf_table *hrtf_table_build(arena *pool, const hrtf_set *set, const kernels *cpu, int rate_hz,
                             hrtf_tuning tuning, diag *log);

/* Fills the cells from the rows. False when memory runs out. */
bool hrtf_table_fill_cells(hrtf_table *table, arena *pool);

/* The row for these lobes. Their powers add, so a wide source cannot comb. `scratch` is
 * SPREAD_LOBES rows. Real-time safe. */
void hrtf_table_row(const hrtf_table *table, const lobe *lobes, size_t count, float *row,
                    float *scratch);

/* The same for one ear, which is half a row. The left ear is number 0. */
void hrtf_table_ear_row(const hrtf_table *table, size_t ear, const lobe *lobes, size_t count,
                        float *ear_row, float *scratch);

#endif
