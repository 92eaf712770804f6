#include "dsp/true_peak.h"

#include <string.h>

#include "base/numeric.h"

void true_peak_init(true_peak *meter, const kernels *cpu) {
    memset(meter, 0, sizeof *meter);
    meter->cpu = cpu;
    for (size_t tap = 0; tap < TRUE_PEAK_TAPS; tap++) {
        for (size_t phase = 0; phase < TRUE_PEAK_PHASES; phase++) {
            double x = PI * ((double)tap - (TRUE_PEAK_DELAY_FRAMES - 1) - (double)(phase + 1) / 4);
            double hann = 0.5 + 0.5 * cos(x / TRUE_PEAK_DELAY_FRAMES);
            meter->phases[tap * TRUE_PEAK_PHASES + phase] = (float)(hann * sin(x) / x);
        }
        meter->most_gain +=
            1.001F * fabsf(meter->phases[tap * TRUE_PEAK_PHASES + 1]); /* the middle one has most */
    }
}

float true_peak_run(true_peak *meter, const float *left, const float *right, size_t frames,
                    float floor) {
    const size_t kept = TRUE_PEAK_TAPS - 1;
    size_t whole = round_up_to(frames, KERNEL_WIDEST);
    memset(meter->peaks, 0, whole * sizeof(float));
    for (size_t ear = 0; ear < 2; ear++) {
        float *history = meter->history[ear];
        memcpy(history + kept, ear ? right : left, frames * sizeof(float));
        if (meter->most_gain * meter->cpu->peak(history, kept + frames) > floor)
            meter->cpu->true_peak(meter->peaks, history, meter->phases, whole);
        memmove(history, history + frames, kept * sizeof(float));
    }
    return meter->cpu->peak(meter->peaks, frames);
}
