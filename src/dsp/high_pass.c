#include "dsp/high_pass.h"

#include "base/numeric.h"

void high_pass_design(float *taps, double corner_share_of_rate, size_t reach_frames) {
    size_t count = 2 * reach_frames + 1;
    double corner = 2 * PI * fmin(corner_share_of_rate, 0.5), sum = 0;
    for (size_t i = 0; i < count; i++) {
        double from_centre = (double)i - (double)reach_frames;
        double sinc = i == reach_frames ? corner : sin(corner * from_centre) / from_centre;
        sum += taps[i] = (float)(sinc * (1 + cos(PI * from_centre / (double)(reach_frames + 1))));
    }
    for (size_t i = 0; i < count; i++)
        taps[i] = (float)((i == reach_frames) - taps[i] / sum);
}
