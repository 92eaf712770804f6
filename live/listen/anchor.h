/* The low-pass filters of MUSHRA's anchors. */
#ifndef PINNA_LIVE_LISTEN_ANCHOR_H
#define PINNA_LIVE_LISTEN_ANCHOR_H

#include "base/arena.h"

typedef struct anchor_filter {
    const float *taps; /* NULL if memory ran out */
    size_t count;      /* odd; the phase is linear, so the delay is half of it, rounded down */
} anchor_filter;

/* Flat up to `corner_hz`. */
anchor_filter anchor_design(arena *pool, double corner_hz, int rate_hz);

#endif
