#include "plugins/field_order.h"

#include "dsp/signal.h"

/* -50 dBFS. Under this, a field's higher orders may be too quiet to find. */
#define QUIETEST_EVIDENCE 3e-3F

#define FALL_S 2.0

static bool has_signal(const float *const *inputs, int order, size_t frames) {
    for (int acn = order * order; acn < (order + 1) * (order + 1); acn++)
        if (signal_exceeds(inputs[acn], frames, QUIETEST_SIGNAL))
            return true;
    return false;
}

void field_order_follow(field_order *self, const float *const *inputs, size_t frames, int rate_hz) {
    int found = HIGHEST_FIELD_ORDER;
    while (found > 1 && !has_signal(inputs, found, frames))
        found--;

    if (found < self->order && signal_exceeds(inputs[0], frames, QUIETEST_EVIDENCE))
        self->missing_s += (double)frames / rate_hz;
    if (found >= self->order || self->missing_s >= FALL_S)
        *self = (field_order){.order = found};
}
