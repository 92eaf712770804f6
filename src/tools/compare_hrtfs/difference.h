/* How two HRTF sets differ, over the directions that both cover. A difference is B less A. */
#ifndef PINNA_TOOLS_COMPARE_HRTFS_DIFFERENCE_H
#define PINNA_TOOLS_COMPARE_HRTFS_DIFFERENCE_H

#include "tools/compare_hrtfs/survey.h"

typedef enum compared_side { SET_A, SET_B, COMPARED_SETS } compared_side;

/* The spectral figures are RMS over the bands and both ears. */
typedef struct direction_difference {
    vec3 direction;
    double rms_db;         /* with the sets matched in level */
    double directional_db; /* with each ear's mean spectrum taken out of both */
    double itd_us[COMPARED_SETS];
    double ild_db[COMPARED_SETS];
} direction_difference;

/* Means over directions weigh each by its area. */
typedef struct hrtf_difference {
    size_t bands;                    /* that both sets have */
    double level_db;                 /* the mean over directions, bands and ears */
    double mean_db[2][SURVEY_BANDS]; /* [ear][band]: the mean over directions */

    /* RMS over the directions. */
    double rms_db;
    double directional_db;
    double itd_us;
    double ild_db;
    double deviation_db[2][SURVEY_BANDS]; /* from `mean_db` */

    compared_side grid; /* whose measured directions these are */
    size_t count;       /* 0 if the sets share none */
    direction_difference *directions;
} hrtf_difference;

/* False when memory runs out. */
bool hrtf_difference_measure(hrtf_difference *self, arena *pool,
                             const hrtf_survey sets[COMPARED_SETS]);

/* Both sets' cues for one direction. False if either has a hole there. */
bool hrtf_cues_of_both(const hrtf_survey sets[COMPARED_SETS], vec3 direction,
                       direction_cues cues[COMPARED_SETS]);

/* The difference there, and its directional part in one band, once the whole is measured. */
direction_difference hrtf_difference_at(const hrtf_difference *self, vec3 direction,
                                        const direction_cues cues[COMPARED_SETS]);
double hrtf_directional_db(const hrtf_difference *self, const direction_cues cues[COMPARED_SETS],
                           size_t ear, size_t band);

#endif
