#include "engine/spatialisers/room/measured_direct.h"

/* The caller checks the pool. */
static filter_pair delayed_pair(arena *pool, const filter_set *direct, size_t index,
                                size_t lead_frames, float right_sign) {
    size_t delay_frames = lead_frames - direct->lead_frames;
    size_t taps = delay_frames + direct->taps;
    float *left = ARENA_NEW(pool, float, 2 * taps);
    if (!left)
        return (filter_pair){0};

    float *right = left + taps;
    for (size_t tap = 0; tap < direct->taps; tap++) {
        left[delay_frames + tap] = filter_set_response(direct, index, 0)[tap];
        right[delay_frames + tap] = right_sign * filter_set_response(direct, index, 1)[tap];
    }
    return (filter_pair){.ears = {left, right}, .taps = taps};
}

filter_pair *measured_term_parts(measured_term term, arena *pool, const brir_set *set,
                                 size_t lead_frames) {
    if (term == TERM_WHOLE)
        return measured_parts_cut(pool, set, lead_frames);

    size_t count = measured_part_count(set);
    filter_pair *parts = ARENA_NEW(pool, filter_pair, count);
    filter_set direct;
    if (!parts || !measured_parts_cut_direct(&direct, pool, set, DIRECT_WITH_BASS))
        return NULL;

    /* With several yaws the direct sound is all in the early parts, which come last. */
    static const float silence = 0;
    size_t first_direct = count - direct.count;
    for (size_t i = 0; i < first_direct; i++)
        parts[i] = (filter_pair){.ears = {&silence, &silence}, .taps = 1};

    float right_sign = term == TERM_DIRECT_SIDE ? -1.0F : 1.0F;
    for (size_t i = 0; i < direct.count; i++)
        parts[first_direct + i] = delayed_pair(pool, &direct, i, lead_frames, right_sign);
    return pool->failed ? NULL : parts;
}

float measured_term_gain(measured_term term, const routing *route) {
    switch (term) {
    case TERM_DIRECT_MEAN: return route->distance_gain * routing_near_mean(route) - 1;
    case TERM_DIRECT_SIDE: return route->distance_gain * routing_near_side(route);
    case TERM_WHOLE:
    default: return 1;
    }
}
