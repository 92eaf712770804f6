/* Head-related impulse responses as measured: any directions, any rate. */
#ifndef PINNA_HRTF_SET_H
#define PINNA_HRTF_SET_H

#include "base/arena.h"
#include "base/diag.h"
#include "base/geometry.h"

typedef struct hrtf_set {
    arena pool;
    double rate_hz;
    size_t count, taps;
    vec3 *directions;   /* unit vectors */
    float *responses;   /* [count][left, right][taps] */
    float *extra_itd_s; /* delay that the responses leave out; + when the left ear leads */
    char licence[256];  /* as its file states it, for sets that are made from it */
} hrtf_set;

bool hrtf_set_init(hrtf_set *set, double rate_hz, size_t count, size_t taps, diag *log);

static inline float *hrtf_set_response(const hrtf_set *set, size_t index, size_t ear) {
    return set->responses + (2 * index + ear) * set->taps;
}

/* Drops the measurements whose `keep` is false. */
void hrtf_set_keep(hrtf_set *set, const bool *keep);

/* Of `directions` still kept, clears `keep` for each that repeats an earlier one. */
bool hrtf_mark_repeats(const vec3 *directions, size_t count, bool *keep, diag *log);

#endif
