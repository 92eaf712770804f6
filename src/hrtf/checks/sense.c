#include "hrtf/checks/sense.h"

#include "base/numeric.h"

#define LEAST_SPREAD 0.2  /* the standard deviation of `leftward` */
#define MEDIAN_PLANE 0.2F /* a head's ITD is about 130 us at this `leftward` */
#define MOST_MEDIAN_ITD_S 350e-6F
#define MOST_ONSET_GAP_S 0.0012F
#define MOST_END_FRACTION 0.01F

cue_trend sense_trend(const cue_probe *probes, size_t count) {
    double mean_leftward = 0;
    double mean_ild_db = 0;
    for (size_t i = 0; i < count; i++) {
        mean_leftward += probes[i].leftward / (double)count;
        mean_ild_db += probes[i].cues.ild_db / (double)count;
    }

    double squares = 0;
    double ild_products = 0;
    double itd_products = 0;
    for (size_t i = 0; i < count; i++) {
        double offset = probes[i].leftward - mean_leftward;
        squares += offset * offset;
        ild_products += offset * probes[i].cues.ild_db;
        itd_products += offset * probes[i].cues.itd_s;
    }
    if (squares <= LEAST_SPREAD * LEAST_SPREAD * (double)count)
        return (cue_trend){.is_known = false};

    double ild_db = ild_products / squares;
    return (cue_trend){.is_known = true,
                       .ild_db = (float)ild_db,
                       .itd_s = (float)(itd_products / squares),
                       .middle_ild_db = (float)(mean_ild_db - ild_db * mean_leftward)};
}

/* How many probes show each symptom. */
typedef struct symptoms {
    size_t same;
    size_t inverted;
    size_t cut;
    size_t late[2]; /* by ear: later than any head would make it */
    size_t median;
    size_t median_with_itd;
} symptoms;

static symptoms count_symptoms(const cue_probe *probes, size_t count) {
    symptoms found = {0};
    for (const cue_probe *probe = probes; probe < probes + count; probe++) {
        const ear_cues *cues = &probe->cues;
        if (cues->are_same)
            found.same++;
        if (cues->is_inverted)
            found.inverted++;
        if (cues->end_fraction > MOST_END_FRACTION)
            found.cut++;
        if (cues->onset_gap_s < -MOST_ONSET_GAP_S)
            found.late[0]++;
        if (cues->onset_gap_s > MOST_ONSET_GAP_S)
            found.late[1]++;

        if (fabsf(probe->leftward) < MEDIAN_PLANE) {
            found.median++;
            if (fabsf(cues->itd_s) > MOST_MEDIAN_ITD_S)
                found.median_with_itd++;
        }
    }
    return found;
}

/* These two return the first fault that they find, or NULL. */
static const char *fault_of_ears(const symptoms *found, size_t count, cue_trend trend) {
    if (trend.is_known && 4 * found->same > 3 * count)
        return "its two ears have the same responses, so nothing is heard to the left or right";
    if (2 * found->inverted > count)
        return "the polarity of one ear looks inverted, so sources will be misplaced";
    if (trend.is_known && 4 * MAX(found->late[0], found->late[1]) > 3 * count)
        return "one ear is over a millisecond later than the other wherever the source is, so "
               "sources will be misplaced";
    if (trend.middle_ild_db > SENSE_MOST_IMBALANCE_DB)
        return "its right ear is much quieter than its left, so sources will lean to the left";
    if (trend.middle_ild_db < -SENSE_MOST_IMBALANCE_DB)
        return "its left ear is much quieter than its right, so sources will lean to the right";
    return NULL;
}

static const char *fault_of_directions(const symptoms *found, cue_trend trend) {
    bool ild_is_reversed = trend.ild_db < -SENSE_CLEAR_ILD_DB;
    bool itd_is_reversed = trend.itd_s < -SENSE_CLEAR_ITD_S;

    if (5 * found->median_with_itd > found->median)
        return "sources straight ahead, above or behind reach one ear well before the other: its "
               "directions look turned or in the wrong unit, or one ear is delayed";
    if (itd_is_reversed && trend.ild_db > SENSE_CLEAR_ILD_DB)
        return "sources on the left are louder in the left ear but reach the right ear first: its "
               "ITD and ILD point to opposite sides";
    if (ild_is_reversed && trend.itd_s > SENSE_CLEAR_ITD_S)
        return "sources on the left reach the left ear first but are louder in the right ear: its "
               "ITD and ILD point to opposite sides";
    if (ild_is_reversed)
        return "sources on the left are louder in its second (right) ear: its ears or azimuths "
               "look swapped";
    if (itd_is_reversed)
        return "sources on the left reach its second (right) ear first: its ears or azimuths look "
               "swapped";
    return NULL;
}

bool sense_judge(const cue_probe *probes, size_t count, diag *log) {
    symptoms found = count_symptoms(probes, count);
    cue_trend trend = sense_trend(probes, count);

    if (4 * found.cut > count)
        diag_warn(log, "its responses are still loud where they end: they look cut short, or "
                       "wrapped round");

    /* A fault of the ears spoils the cues, which then say nothing of the directions. */
    const char *fault = fault_of_ears(&found, count, trend);
    if (!fault)
        fault = fault_of_directions(&found, trend);
    if (fault)
        diag_warn(log, "%s", fault);
    return !fault;
}
