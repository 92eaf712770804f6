/* Each vector kernel against its plain twin, on every instruction set that this processor has. */
#include "dsp/fft.h"
#include "support/files.h"

#define EACH_VECTOR_SET(cpu) for (size_t set = 1; ((cpu) = kernels_at(set)); set++)

static const kernels *cpu, *const plain = &kernels_plain;

/* Not aligned, on purpose. */
static float *copy_of(const float *samples, size_t count) {
    return memcpy(zeros(count + 1) + 1, samples, count * sizeof *samples);
}

static float *in_order(const fft *plan, const float *slots) {
    float *bins = zeros(plan->size);
    fft_to_bins(plan, slots, bins);
    return bins;
}

TEST(ffts) {
    EACH_VECTOR_SET(cpu) for (size_t size = FFT_SMALLEST; size <= 16384; size *= 2) {
        fft fast, slow;
        assert_true(fft_init(&fast, &test_pool, cpu, size));
        assert_true(fft_init(&slow, &test_pool, plain, size));
        float *signal = noise(size, 1), *got = copy_of(signal, size), *wanted = zeros(size);
        fft_forward(&fast, got, got);
        fft_forward(&slow, signal, wanted);
        assert_below(difference_db(in_order(&fast, got), in_order(&slow, wanted), size), -125);
        fft_inverse(&fast, got);
        fft_inverse(&slow, wanted);
        assert_below(difference_db(got, wanted, size), -125);
    }
}

TEST(padded_ffts) {
    EACH_VECTOR_SET(cpu) for (size_t size = FFT_SMALLEST; size <= 4096; size *= 2) {
        fft plan;
        assert_true(fft_init(&plan, &test_pool, cpu, size));
        const size_t counts[] = {0, 16, 17, size / 4, size / 4 + 16, size / 2, size - 16};
        for (size_t i = 0; i < COUNT_OF(counts); i++) {
            float *signal = noise(size, 1), *got = noise(size, 1), *wanted = zeros(size);
            fft_forward_padded(&plan, signal, counts[i], got);
            fft_forward(&plan, memcpy(wanted, signal, counts[i] * sizeof *signal), wanted);
            for (size_t k = 0; k < size; k++)
                assert_near(got[k], wanted[k], 1e-4);
        }
    }
}

TEST(logarithms_and_gathered_bits) {
    EACH_VECTOR_SET(cpu) {
        float values[160];
        for (size_t i = 0; i < 160; i++)
            values[i] = expf(0.37F * (float)i - 40);
        cpu->logarithm(values, 160);
        for (size_t i = 0; i < 160; i++)
            assert_near(values[i], 0.37 * (double)i - 40, 1e-5);
        uint8_t in[37 * 75 + KERNEL_OVERREAD] = {
            [3] = 1, [75 + 3] = 4, [37 * 75 - 1] = 8, [37 * 75] = 2};
        uint8_t bits[75 + KERNEL_OVERREAD], wanted[75] = {[3] = 5, [74] = 8};
        cpu->gather_bits(bits, in, 75, 37);
        assert_memory_equal(bits, wanted, 75);
    }
}

TEST(spectra) {
    const size_t bins = 80;
    EACH_VECTOR_SET(cpu) {
        float *x = noise(2 * bins, 1), *h = noise(4 * bins, 1), *wanted = noise(4 * bins, 1),
              *got = copy_of(wanted, 4 * bins);
        cpu->convolve(got, x, h, 0.3F, bins);
        plain->convolve(wanted, x, h, 0.3F, bins);
        assert_below(difference_db(got, wanted, 4 * bins), -130);
        const float *filters[] = {h, noise(4 * bins, 1)}, weights[2][2] = {{0.3F, -1}, {2, 0.1F}};
        got = copy_of(wanted = noise(8 * bins, 1), 8 * bins);
        cpu->convolve_between((float *[]){got, got + 4 * bins}, x, filters, weights, bins, 0);
        plain->convolve_between((float *[]){wanted, wanted + 4 * bins}, x, filters, weights, bins,
                                0);
        assert_below(difference_db(got, wanted, 8 * bins), -130);
        wanted = noise(2 * bins, 40);
        got = copy_of(wanted, 2 * bins);
        cpu->from_polar(got, bins);
        plain->from_polar(wanted, bins);
        assert_below(difference_db(got, wanted, 2 * bins), -120);
    }
}

TEST(ramps_and_peaks_of_any_length) {
    EACH_VECTOR_SET(cpu) for (size_t count = 0; count < 70; count++) {
        float *in = noise(count + 1, 1), *wanted = noise(count + 1, 1),
              *got = copy_of(wanted, count + 1);
        cpu->add_ramp(got, in, 0.5F, -0.01F, count);
        plain->add_ramp(wanted, in, 0.5F, -0.01F, count);
        assert_below(difference_db(got, wanted, count + 1), -125);
        assert_true(cpu->peak(in, count) == plain->peak(in, count));
        in[count / 2] = NAN;
        assert_true(isnan(cpu->peak(in, count + 1)) && isnan(plain->peak(in, count + 1)));
    }
}

TEST(several_ramps_of_any_length) {
    EACH_VECTOR_SET(cpu) for (size_t count = 0; count < 300; count += 7) {
        ramped_row rows[] = {{noise(count, 1), 0.5F, -0.01F}, {noise(count, 1), -1, 0.003F}};
        float *wanted = noise(count + 1, 1), *got = copy_of(wanted, count + 1);
        cpu->add_ramps(got, rows, COUNT_OF(rows), count);
        plain->add_ramps(wanted, rows, COUNT_OF(rows), count);
        assert_below(difference_db(got, wanted, count + 1), -120);
    }
}

TEST(whole_vectors) {
    const size_t count = 176;
    EACH_VECTOR_SET(cpu) {
        const float *rows[] = {noise(count + TRUE_PEAK_TAPS, 1), noise(count, 1), noise(count, 1)};
        float *weights = noise((size_t)TRUE_PEAK_TAPS * TRUE_PEAK_PHASES, 1),
              *results[2] = {zeros(4 * count), zeros(4 * count)};
        for (size_t i = 0; i < 2; i++) {
            const kernels *one = i ? plain : cpu;
            one->mix(results[i], rows, weights, 3, count);
            one->multiply(results[i] + count, rows[1], rows[2], count);
            one->multiply(results[i] + 2 * count, rows[1], rows[1], count);
            one->square_root(results[i] + 2 * count, count);
            one->true_peak(results[i] + 3 * count, rows[0], weights, count);
        }
        for (size_t at = 0; at < 4 * count; at += count)
            assert_below(difference_db(results[0] + at, results[1] + at, count), -125);
    }
}

TEST(unpacking_gives_the_samples_that_were_packed) {
    static const size_t channel_counts[] = {1, 2, 3, 5, 21, 22, 64, 65, 128, 131};
    const size_t frames = 37, stride = 41;
    for (size_t set = 0; (cpu = kernels_at(set)); set++) {
        for (size_t i = 0; i < 6 * COUNT_OF(channel_counts); i++) {
            pcm_format format = (pcm_format)(i % 6);
            size_t channels = channel_counts[i / 6], bits = 8 * pcm_bytes(format);
            float *samples = noise(channels * frames, 0.99), *got = zeros(channels * stride);
            for (size_t k = 0; k < channels * frames; k++)
                samples[k] = k ? ldexpf(roundf(ldexpf(samples[k], (int)MIN(bits, 24) - 1)),
                                        1 - (int)MIN(bits, 24))
                               : -1;
            blob packed = JOIN(pcm(samples, channels * frames, bits, format >= PCM_F32 ? 3 : 1),
                               blob_of(NULL, KERNEL_OVERREAD));
            cpu->unpack(got, stride, (const uint8_t *)packed.data, format, channels, frames, NULL);
            for (size_t k = 0; k < channels * stride; k++)
                assert_true(
                    got[k] ==
                    (k % stride < frames ? samples[k % stride * channels + k / stride] : 0));
        }
    }
}

RUN_TESTS(CASE(ffts), CASE(padded_ffts), CASE(logarithms_and_gathered_bits), CASE(spectra),
          CASE(ramps_and_peaks_of_any_length), CASE(several_ramps_of_any_length),
          CASE(whole_vectors), CASE(unpacking_gives_the_samples_that_were_packed))
