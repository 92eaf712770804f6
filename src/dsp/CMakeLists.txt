pinna_layer(dsp
  band_equaliser.c
  band_filter.c
  band_mean.c
  cholesky.c
  convolver.c
  convolver_level.c
  decorrelator.c
  eq.c
  eq_section.c
  fft.c
  fractional_delay.c
  harmonics.c
  high_pass.c
  itd.c
  limiter.c
  overlap.c
  resample.c
  resampler.c
  true_peak.c
  kernels/plain.c
  kernels/select.c
)

# The same kernels, once for each instruction set. The processor picks at run time.
function(pinna_kernels name lanes)
  pinna_objects(pinna_kernels_${name} dsp kernels/vector.c)
  target_compile_definitions(pinna_kernels_${name} PRIVATE LANES=${lanes} KERNEL_SET=kernels_${name}
                             KERNEL_NAME="${name}")
  target_compile_options(pinna_kernels_${name} PRIVATE -ffp-contract=fast ${ARGN})
endfunction()
pinna_kernels(baseline 4)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(pinna_layer_dsp PRIVATE HAVE_AVX_KERNELS)
  pinna_kernels(avx2 8 -mavx2 -mfma)
  pinna_kernels(avx512 16 -mavx512f -mavx512dq -mfma -mprefer-vector-width=512)
endif()
