#include "engine/spatialisers/room/measured_parts.h"

#include "base/numeric.h"
#include "engine/spatialisers/room/direct_bass.h"

#define EARLY_S 0.08
#define SPLICE_S 0.01

/* So long after a speaker's onset, the head has rung out and no wall has answered. */
#define DIRECT_S 0.004
#define FADES_IN_DIRECT_PART 2.5F /* it fades out over its last 40% */

/* An onset so long after the front speaker's is not taken for a direct sound. */
#define LATEST_DIRECT_S 0.03

typedef struct cutter {
    const brir_set *set;
    size_t lead_frames;
    size_t onset; /* the tap of the responses that goes to `lead_frames` */
    float splice_frames;
    float early_end_frames;
} cutter;

static size_t frontal_onset(const brir_set *set) {
    return brir_onset(set, brir_front_speaker(set));
}

size_t measured_room_lead_frames(const brir_set *set) {
    size_t frontal = frontal_onset(set);
    size_t first = brir_first_sound(set);
    return frontal - MIN(first, frontal);
}

size_t measured_part_count(const brir_set *set) {
    return set->yaws > 1 ? (1 + set->yaws) * set->speakers : set->speakers;
}

/* How much of a tap goes to the early part. The rest goes to the late part. */
static float early_weight(const cutter *self, size_t tap) {
    if (self->set->yaws <= 1)
        return 0;
    return smoothstepf((self->early_end_frames - 1 - (float)tap) / self->splice_frames);
}

/* The caller checks the pool. */
static filter_pair cut_part(const cutter *self, arena *pool, size_t yaw, size_t speaker,
                            bool is_early) {
    size_t lead = self->lead_frames;
    size_t taps = self->set->taps + lead - self->onset;
    if (is_early)
        taps = MIN(taps, (size_t)self->early_end_frames);
    float *samples = ARENA_NEW(pool, float, 2 * taps);
    if (!samples)
        return (filter_pair){0};

    for (size_t ear = 0; ear < 2; ear++) {
        const float *response = brir_response(self->set, yaw, speaker, ear);
        for (size_t tap = lead - MIN(lead, self->onset); tap < taps; tap++) {
            float early = early_weight(self, tap);
            float weight = is_early ? early : 1 - early;
            samples[ear * taps + tap] = response[tap + self->onset - lead] * weight;
        }
    }
    return (filter_pair){.ears = {samples, samples + taps}, .taps = taps};
}

filter_pair *measured_parts_cut(arena *pool, const brir_set *set, size_t lead_frames) {
    filter_pair *parts = ARENA_NEW(pool, filter_pair, measured_part_count(set));
    if (!parts)
        return NULL;

    float splice_frames = (float)(SPLICE_S * set->rate_hz);
    float early_frames = (float)(EARLY_S * set->rate_hz);
    cutter self = {.set = set,
                   .lead_frames = lead_frames,
                   .onset = frontal_onset(set),
                   .splice_frames = splice_frames,
                   .early_end_frames = (float)lead_frames + early_frames + splice_frames};

    size_t front_yaw = brir_front_yaw(set);
    size_t early_yaws = set->yaws > 1 ? set->yaws : 0;
    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        parts[speaker] = cut_part(&self, pool, front_yaw, speaker, false);
        for (size_t yaw = 0; yaw < early_yaws; yaw++)
            parts[measured_early_part(set->speakers, yaw, speaker)] =
                cut_part(&self, pool, yaw, speaker, true);
    }
    return pool->failed ? NULL : parts;
}

/* Copies `taps` of a response, under a fade that ends at tap `end`. */
static void copy_direct_part(float *out, const float *response, size_t taps, size_t end,
                             size_t direct_frames) {
    for (size_t tap = 0; tap < taps; tap++) {
        float fades_left = FADES_IN_DIRECT_PART * (float)(end - tap) / (float)direct_frames;
        out[tap] = response[tap] * smoothstepf(fades_left);
    }
}

/* `direct` and `response` start at the onset, and the first has `taps`. False when memory runs out.
 */
static bool add_bass(float *direct, size_t taps, const float *response, size_t response_taps,
                     double rate_hz) {
    arena scratch = {0};
    float *rest = ARENA_NEW(&scratch, float, taps);
    for (size_t tap = 0; rest && tap < MIN(taps, response_taps); tap++)
        rest[tap] = response[tap] - direct[tap];

    bool is_added = rest && direct_bass_add(direct, rest, taps, rate_hz);
    arena_free(&scratch);
    return is_added;
}

typedef struct direct_cutter {
    const brir_set *set;
    filter_set *out;
    direct_cut cut;
    size_t first; /* the tap of the responses at which the parts start */
    size_t direct_frames;
} direct_cutter;

/* The short part ends at tap `end`. False when memory runs out. */
static bool cut_direct_pair(const direct_cutter *self, size_t yaw, size_t speaker, size_t end) {
    const brir_set *set = self->set;
    size_t response_taps = set->taps - self->first;
    size_t onset = end - self->direct_frames;

    for (size_t ear = 0; ear < 2; ear++) {
        float *direct = filter_set_response(self->out, yaw * set->speakers + speaker, ear);
        const float *response = brir_response(set, yaw, speaker, ear) + self->first;
        copy_direct_part(direct, response, MIN(end, response_taps), end, self->direct_frames);

        if (self->cut == DIRECT_WITH_BASS &&
            !add_bass(direct + onset, self->out->taps - onset, response + onset,
                      response_taps - onset, set->rate_hz))
            return false;
    }
    return true;
}

bool measured_parts_cut_direct(filter_set *out, arena *pool, const brir_set *set, direct_cut cut) {
    size_t lead = measured_room_lead_frames(set);
    size_t frontal = frontal_onset(set);
    size_t first = frontal - lead;
    size_t latest_onset = frontal + (size_t)(LATEST_DIRECT_S * set->rate_hz);
    size_t direct_frames = (size_t)(DIRECT_S * set->rate_hz);

    /* Each speaker's part ends after its own onset. One with no direct sound stays silent. */
    size_t ends[BRIR_MOST_SPEAKERS] = {0};
    size_t taps = 0;
    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        size_t onset = brir_onset(set, speaker);
        if (onset >= first && onset < latest_onset)
            ends[speaker] = onset + direct_frames - first;
        taps = MAX(taps, ends[speaker]);
    }
    if (cut == DIRECT_WITH_BASS)
        taps += (size_t)(DIRECT_BASS_RING_S * set->rate_hz);
    if (!filter_set_init(out, pool, set->yaws * set->speakers, taps, lead))
        return false;

    direct_cutter self = {
        .set = set, .out = out, .cut = cut, .first = first, .direct_frames = direct_frames};
    for (size_t yaw = 0; yaw < set->yaws; yaw++)
        for (size_t speaker = 0; speaker < set->speakers; speaker++)
            if (ends[speaker] > 0 && !cut_direct_pair(&self, yaw, speaker, ends[speaker]))
                return false;
    return true;
}
