/* An impulse response from a spectrum that was simulated only up to some frequency. */
#ifndef PINNA_TOOLS_SIMULATE_SOLVER_RESPONSE_H
#define PINNA_TOOLS_SIMULATE_SOLVER_RESPONSE_H

#include <complex.h>

#include "dsp/fft.h"
#include "tools/simulate/solver/plan.h"

/* The first `known_bins` are filled, with no delay for the head's centre. The rest are made here.
 * The plan's size, and that of `taps`, is SIMULATED_TAPS. */
void response_from_spectrum(const fft *plan, double complex spectrum[SIMULATED_BINS],
                            size_t known_bins, float *taps);

#endif
