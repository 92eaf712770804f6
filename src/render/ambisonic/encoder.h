/* Objects and beds as Ambisonic gains. The head's turn is in their directions, which gives the
 * same field as turning it afterwards. */
#ifndef PINNA_RENDER_AMBISONIC_ENCODER_H
#define PINNA_RENDER_AMBISONIC_ENCODER_H

#include "base/arena.h"
#include "render/panning.h"

/* Up to order 7. NULL when memory runs out. */
const panning *encoder_create(arena *pool, int order);

#endif
