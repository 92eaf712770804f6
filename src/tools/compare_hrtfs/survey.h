/* An HRTF set reduced to what is compared: levels and cues, for any direction that it covers. */
#ifndef PINNA_TOOLS_COMPARE_HRTFS_SURVEY_H
#define PINNA_TOOLS_COMPARE_HRTFS_SURVEY_H

#include "tools/directions/coverage.h"
#include "tools/predict/auditory.h"

/* Sixth octaves from 200 Hz to 16 kHz. Below them, many sets hold little but noise. */
enum { SURVEY_BANDS = 39 };

double survey_band_hz(size_t band);

/* A band that the sample rate does not hold is NaN. */
typedef struct direction_cues {
    float levels_db[2][SURVEY_BANDS]; /* [ear][band] */
    auditory_levels auditory;
    float itd_us; /* from 200 to 1500 Hz; positive when the left ear leads */
    float ild_db; /* from 1.5 kHz up; left over right */
} direction_cues;

typedef struct hrtf_survey {
    size_t bands; /* that the sample rate holds */
    coverage covered;
    direction_cues *cues; /* of each measurement */
} hrtf_survey;

/* The ILD is taken up to `top_hz` at most, so that two rates give it over one band. The set is not
 * needed afterwards. */
bool hrtf_survey_init(hrtf_survey *self, arena *pool, const hrtf_set *set, double top_hz,
                      diag *log);

/* Interpolates between the measurements. False in a hole. */
bool hrtf_survey_at(const hrtf_survey *self, vec3 direction, direction_cues *out);

#endif
