/* Built once for each instruction set, with LANES, KERNEL_SET and KERNEL_NAME defined. */
#include "dsp/kernels/vector_arrays.h"
#include "dsp/kernels/vector_fft.h"
#include "dsp/kernels/vector_spectra.h"
#include "dsp/kernels/vector_unpack.h"

const kernels KERNEL_SET = {KERNEL_NAME,      LANES,       fft_forward, fft_inverse, convolve,
                            convolve_between, from_polar,  add_ramp,    add_ramps,   mix,
                            multiply,         square_root, peak,        true_peak,   unpack,
                            gather_bits,      logarithm};
