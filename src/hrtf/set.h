/* Head-related impulse responses as measured: any directions, any rate. */
#ifndef PINNA_HRTF_SET_H
#define PINNA_HRTF_SET_H

#include "base/arena.h"
#include "base/diag.h"
#include "base/geometry.h"

typedef struct hrtf_set {
    arena pool;
    double rate_hz;
    size_t count;
    size_t taps;
    vec3 *directions;   /* unit vectors */
    float *responses;   /* [count][left, right][taps] */
    float *extra_itd_s; /* delay that the responses leave out; + when the left ear leads */
    char licence[256];  /* as its file states it, for sets that are made from it */
    float distance_m;   /* of the source from the head's centre; 0 if it is far or not known */

    /* The same head at other distances, if they were asked for. They live in this set's pool, and
     * have its rate and taps. */
    struct hrtf_set *shells;
    size_t shell_count;
} hrtf_set;

bool hrtf_set_init(hrtf_set *set, double rate_hz, size_t count, size_t taps, diag *log);

static inline float *hrtf_set_response(const hrtf_set *set, size_t index, size_t ear) {
    return set->responses + (2 * index + ear) * set->taps;
}

/* Drops the measurements whose `keep` is false. */
void hrtf_set_keep(hrtf_set *set, const bool *keep);

/* Among the measurements that are `wanted`, sets originals[i] to an earlier one in the same
 * direction. For every other it is i. False when memory runs out. */
bool hrtf_set_find_repeats(const hrtf_set *set, const bool *wanted, size_t *originals);

#endif
