#include "tools/directions/set_itds.h"

#include "hrtf/table/analyser.h"

/* By least squares, against the leftward component of the direction. */
static float itd_slope_s(hrtf_analyser *analyser, const coverage *covered) {
    double products = 0;
    double squares = 0;
    for (size_t i = 0; i < covered->count; i++) {
        double leftward = -covered->directions[i].x;
        products += covered->weights[i] * leftward * hrtf_analyse_powers(analyser, i);
        squares += covered->weights[i] * leftward * leftward;
    }

    /* The median plane alone has no slope. */
    return (float)(products / (squares + 1e-9));
}

float *set_itds_us(arena *pool, const hrtf_set *set, const coverage *covered) {
    float *itds_us = ARENA_NEW(pool, float, set->count);
    arena scratch = {0};
    hrtf_analyser analyser;
    if (!itds_us ||
        !hrtf_analyser_init(&analyser, &scratch, set, kernels_find("auto"), set->rate_hz)) {
        arena_free(&scratch);
        return NULL;
    }

    analyser.leftward_itd_s = itd_slope_s(&analyser, covered);
    for (size_t i = 0; i < set->count; i++)
        itds_us[i] = 1e6F * hrtf_analyse_powers(&analyser, i);
    arena_free(&scratch);
    return itds_us;
}
