#include "dsp/fractional_delay.h"

#include "base/numeric.h"
#include "dsp/kernels/kernels.h"

#define WHOLE_FRAME_TOLERANCE 0.01

bool fractional_delay_is_whole(double frames) {
    return fabs(frames - round(frames)) < WHOLE_FRAME_TOLERANCE;
}

void fractional_delay_add(float *out, const float *in, size_t taps, double delay_frames) {
    const kernels *cpu = kernels_find("auto");
    if (fractional_delay_is_whole(delay_frames)) {
        cpu->add_ramp(out + lround(delay_frames), in, 1, 0, taps);
        return;
    }

    long whole = (long)floor(delay_frames);
    for (long at = whole - FRACTIONAL_DELAY_REACH + 1; at <= whole + FRACTIONAL_DELAY_REACH; at++) {
        double angle = PI * ((double)at - delay_frames);
        double blackman = 0.42 + 0.5 * cos(angle / FRACTIONAL_DELAY_REACH) +
                          0.08 * cos(2 * angle / FRACTIONAL_DELAY_REACH);
        cpu->add_ramp(out + at, in, (float)(blackman * sin(angle) / angle), 0, taps);
    }
}
