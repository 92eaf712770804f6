/* A real FFT whose bins lie at (k + 1/2) / size of the sample rate.
 *
 * It takes the signal's first half as real parts and its second half as imaginary parts, and
 * reduces that polynomial modulo z^(size/2) - i. So there is no unpacking pass and no special bin
 * at 0 Hz or at Nyquist. Products of spectra are convolutions whose overflow wraps with its sign
 * changed, which zero padding avoids as usual.
 *
 * Bins are left in "slots", in the order that the kernels produce, and half of them conjugated.
 * Convolution does not care; fft_to_bins() gives the ordinary order. */
#ifndef PINNA_DSP_FFT_H
#define PINNA_DSP_FFT_H

#include "base/arena.h"
#include "dsp/kernels/kernels.h"

enum { FFT_SMALLEST = 128 };

typedef struct fft {
    const kernels *cpu;
    size_t size, bins;
    fft_twiddles twiddles;
    uint32_t *bin_of_slot;
    float *sign_of_slot; /* -1 where the slot holds the conjugate */
} fft;

/* `size` is a power of two, FFT_SMALLEST or more. Read-only afterwards. */
bool fft_init(fft *plan, arena *pool, const kernels *cpu, size_t size);

/* `size` samples to `bins` real parts and `bins` imaginary parts. `out` may be `in`. */
static inline void fft_forward(const fft *plan, const float *in, float *out) {
    plan->cpu->fft_forward(&plan->twiddles, in, plan->size, out);
}

/* The same of `count` samples, and zeros after them. */
static inline void fft_forward_padded(const fft *plan, const float *in, size_t count, float *out) {
    plan->cpu->fft_forward(&plan->twiddles, in, count, out);
}

/* In place. The result is `bins` times too large. */
static inline void fft_inverse(const fft *plan, float *data) {
    plan->cpu->fft_inverse(&plan->twiddles, data);
}

/* Between slots and rising frequency. The arrays must differ. */
void fft_to_bins(const fft *plan, const float *slots, float *bins);
void fft_to_slots(const fft *plan, const float *bins, float *slots);

static inline double fft_bin_hz(const fft *plan, size_t bin, double rate_hz) {
    return ((double)bin + 0.5) * rate_hz / (double)plan->size;
}

/* The phase of the minimum-phase filter with these magnitudes, in turns and unwrapped, by folding
 * the cepstrum. Both are [bins], in rising frequency. `work` is [size]. */
void fft_minimum_phase(const fft *plan, const float *magnitudes, float *phase_turns, float *work);

#endif
