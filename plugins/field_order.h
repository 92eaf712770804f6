/* The order of the sound field that a plug-in's inputs hold.
 *
 * A host gives silence on the inputs that a track lacks, so only the signal can tell. It matters
 * because a decoder expects all of its harmonics: the third order's would play a field of the first
 * with too little treble. */
#ifndef PINNA_PLUGINS_FIELD_ORDER_H
#define PINNA_PLUGINS_FIELD_ORDER_H

#include "plugins/ports.h"

typedef struct field_order {
    int order;
    double missing_s; /* of sound since that order last had signal */
} field_order;

#define FIELD_ORDER_INIT ((field_order){.order = 1})

/* Takes the next frames of MOST_INPUTS inputs, any of which may be NULL. The order rises at once,
 * and falls after two seconds of sound without it. Real-time safe. */
void field_order_follow(field_order *self, const float *const *inputs, size_t frames, int rate_hz);

#endif
