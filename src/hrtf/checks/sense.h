/* Whether measured responses make sense as those of a head. HRTFs and rooms share these tests.
 *
 * Some of the responses are probed, and a straight line is fitted to each cue against how far to
 * the left their sources are. On any head both lines rise, and pass near zero in the middle. */
#ifndef PINNA_HRTF_CHECKS_SENSE_H
#define PINNA_HRTF_CHECKS_SENSE_H

#include "base/diag.h"
#include "hrtf/checks/cues.h"

/* A source is to one side if it is further from the median plane than this (17 degrees). */
#define SENSE_LATERAL 0.3F

/* Smaller cues tell no side. */
#define SENSE_CLEAR_ILD_DB 1.0F
#define SENSE_CLEAR_ITD_S 150e-6F

/* Between the ears, in the median plane. */
#define SENSE_MOST_IMBALANCE_DB 8.0F

/* The cues of one pair of responses, neither of which is silent. */
typedef struct cue_probe {
    float leftward; /* 1 for a source on the left, -1 on the right */
    ear_cues cues;
} cue_probe;

/* All zeros if the probes are too close together to show a trend. */
typedef struct cue_trend {
    bool is_known;
    float ild_db; /* for each unit to the left */
    float itd_s;
    float middle_ild_db; /* in the median plane */
} cue_trend;

cue_trend sense_trend(const cue_probe *probes, size_t count);

/* Warns of each fault that the probes share. Returns whether their cues passed. */
bool sense_judge(const cue_probe *probes, size_t count, diag *log);

#endif
