/* Built once for each instruction set, with LANES, KERNEL_SET and KERNEL_NAME defined. */
#include "dsp/kernels/vector_arrays.h"
#include "dsp/kernels/vector_fft.h"
#include "dsp/kernels/vector_spectra.h"
#include "dsp/kernels/vector_unpack.h"
#include "dsp/kernels/vector_wave.h"

const kernels KERNEL_SET = {
    .name = KERNEL_NAME,
    .lanes = LANES,
    .fft_forward = fft_forward,
    .fft_inverse = fft_inverse,
    .convolve = convolve,
    .convolve_between = convolve_between,
    .from_polar = from_polar,
    .add_ramp = add_ramp,
    .add_ramps = add_ramps,
    .mix = mix,
    .multiply = multiply,
    .square_root = square_root,
    .peak = peak,
    .true_peak = true_peak,
    .unpack = unpack,
    .gather_bits = gather_bits,
    .logarithm = logarithm,
    .wave_step = wave_step,
    .wave_radiate = wave_radiate,
};
