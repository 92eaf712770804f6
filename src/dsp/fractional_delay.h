/* Delaying a response by any number of frames, with its spectrum's magnitude kept. */
#ifndef PINNA_DSP_FRACTIONAL_DELAY_H
#define PINNA_DSP_FRACTIONAL_DELAY_H

#include <stdbool.h>
#include <stddef.h>

/* A fraction of a frame is made by a windowed sinc that reaches this far each way. It is flat to
 * 20 kHz at 44.1 kHz. */
enum { FRACTIONAL_DELAY_REACH = 32 };

/* Whether the delay is so near a whole number of frames that it needs no sinc. */
bool fractional_delay_is_whole(double delay_frames);

/* Adds `in` to `out`, that much later. A fraction needs the sinc's reach of space each way. */
void fractional_delay_add(float *out, const float *in, size_t taps, double delay_frames);

#endif
