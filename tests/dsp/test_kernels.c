/* Each vector kernel against its plain twin, on every instruction set that this processor has. */
#include "dsp/fft.h"
#include "support/files.h"

#define EACH_VECTOR_SET(cpu) for (size_t set = 1; ((cpu) = kernels_at(set)); set++)

static const kernels *cpu;
static const kernels *const plain = &kernels_plain;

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
    EACH_VECTOR_SET(cpu)
    for (size_t size = FFT_SMALLEST; size <= 16384; size *= 2) {
        fft fast;
        fft slow;
        assert_true(fft_init(&fast, &test_pool, cpu, size));
        assert_true(fft_init(&slow, &test_pool, plain, size));
        float *signal = noise(size, 1);
        float *got = copy_of(signal, size);
        float *wanted = zeros(size);
        fft_forward(&fast, got, got);
        fft_forward(&slow, signal, wanted);
        assert_below(difference_db(in_order(&fast, got), in_order(&slow, wanted), size), -125);
        fft_inverse(&fast, got);
        fft_inverse(&slow, wanted);
        assert_below(difference_db(got, wanted, size), -125);
    }
}

TEST(padded_ffts) {
    EACH_VECTOR_SET(cpu)
    for (size_t size = FFT_SMALLEST; size <= 4096; size *= 2) {
        fft plan;
        assert_true(fft_init(&plan, &test_pool, cpu, size));
        const size_t counts[] = {0, 16, 17, size / 4, size / 4 + 16, size / 2, size - 16};
        for (size_t i = 0; i < COUNT_OF(counts); i++) {
            float *signal = noise(size, 1);
            float *got = noise(size, 1);
            float *wanted = zeros(size);
            fft_forward_padded(&plan, signal, counts[i], got);
            memcpy(wanted, signal, counts[i] * sizeof *signal);
            fft_forward(&plan, wanted, wanted);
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
        uint8_t bits[75 + KERNEL_OVERREAD];
        uint8_t wanted[75] = {[3] = 5, [74] = 8};
        cpu->gather_bits(bits, in, 75, 37);
        assert_memory_equal(bits, wanted, 75);
    }
}

TEST(spectra) {
    const size_t bins = 80;
    EACH_VECTOR_SET(cpu) {
        float *x = noise(2 * bins, 1);
        float *h = noise(4 * bins, 1);
        float *wanted = noise(4 * bins, 1);
        float *got = copy_of(wanted, 4 * bins);
        cpu->convolve(got, x, h, 0.3F, bins);
        plain->convolve(wanted, x, h, 0.3F, bins);
        assert_below(difference_db(got, wanted, 4 * bins), -130);

        const float *filters[] = {h, noise(4 * bins, 1)};
        const float weights[2][2] = {{0.3F, -1}, {2, 0.1F}};
        wanted = noise(8 * bins, 1);
        got = copy_of(wanted, 8 * bins);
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
    EACH_VECTOR_SET(cpu)
    for (size_t count = 0; count < 70; count++) {
        float *in = noise(count + 1, 1);
        float *wanted = noise(count + 1, 1);
        float *got = copy_of(wanted, count + 1);
        cpu->add_ramp(got, in, 0.5F, -0.01F, count);
        plain->add_ramp(wanted, in, 0.5F, -0.01F, count);
        assert_below(difference_db(got, wanted, count + 1), -125);
        assert_true(cpu->peak(in, count) == plain->peak(in, count));
        in[count / 2] = NAN;
        assert_true(isnan(cpu->peak(in, count + 1)) && isnan(plain->peak(in, count + 1)));
    }
}

TEST(several_ramps_of_any_length) {
    EACH_VECTOR_SET(cpu)
    for (size_t count = 0; count < 300; count += 7) {
        ramped_row rows[] = {{.in = noise(count, 1), .gain = 0.5F, .step = -0.01F},
                             {.in = noise(count, 1), .gain = -1, .step = 0.003F}};
        float *wanted = noise(count + 1, 1);
        float *got = copy_of(wanted, count + 1);
        cpu->add_ramps(got, rows, COUNT_OF(rows), count);
        plain->add_ramps(wanted, rows, COUNT_OF(rows), count);
        assert_below(difference_db(got, wanted, count + 1), -120);
    }
}

TEST(whole_vectors) {
    const size_t count = 176;
    EACH_VECTOR_SET(cpu) {
        const float *rows[] = {noise(count + TRUE_PEAK_TAPS, 1), noise(count, 1), noise(count, 1)};
        float *weights = noise((size_t)TRUE_PEAK_TAPS * TRUE_PEAK_PHASES, 1);
        float *results[2] = {zeros(4 * count), zeros(4 * count)};
        for (size_t i = 0; i < 2; i++) {
            const kernels *tried = i == 0 ? cpu : plain;
            tried->mix(results[i], rows, weights, 3, count);
            tried->multiply(results[i] + count, rows[1], rows[2], count);
            tried->multiply(results[i] + 2 * count, rows[1], rows[1], count);
            tried->square_root(results[i] + 2 * count, count);
            tried->true_peak(results[i] + 3 * count, rows[0], weights, count);
        }
        for (size_t at = 0; at < 4 * count; at += count)
            assert_below(difference_db(results[0] + at, results[1] + at, count), -125);
    }
}

TEST(unpacking_gives_the_samples_that_were_packed) {
    static const size_t channel_counts[] = {1, 2, 3, 5, 21, 22, 64, 65, 128, 131};
    const size_t frames = 37;
    const size_t stride = 41;
    for (size_t set = 0; kernels_at(set); set++) {
        cpu = kernels_at(set);
        for (size_t i = 0; i < PCM_FORMAT_COUNT * COUNT_OF(channel_counts); i++) {
            pcm_format format = (pcm_format)(i % PCM_FORMAT_COUNT);
            size_t channels = channel_counts[i / PCM_FORMAT_COUNT];
            size_t bits = 8 * pcm_bytes(format);
            float *samples = noise(channels * frames, 0.99);
            float *got = zeros(channels * stride);

            /* The samples are rounded to what the format holds, and the first is at full scale. */
            int fraction_bits = (int)MIN(bits, 24) - 1;
            for (size_t k = 0; k < channels * frames; k++)
                samples[k] = ldexpf(roundf(ldexpf(samples[k], fraction_bits)), -fraction_bits);
            samples[0] = -1;

            blob packed = pcm(samples, channels * frames, bits, pcm_is_float(format) ? 3 : 1);
            if (format >= PCM_S16_BE)
                packed = with_bytes_reversed(packed, bits / 8);
            packed = JOIN(packed, blob_of(NULL, KERNEL_OVERREAD));
            cpu->unpack(got, stride, (const uint8_t *)packed.data, format, channels, frames, NULL);

            for (size_t channel = 0; channel < channels; channel++) {
                for (size_t frame = 0; frame < stride; frame++) {
                    float wanted = frame < frames ? samples[frame * channels + channel] : 0;
                    assert_true(got[channel * stride + frame] == wanted);
                }
            }
        }
    }
}

RUN_TESTS(CASE(ffts), CASE(padded_ffts), CASE(logarithms_and_gathered_bits), CASE(spectra),
          CASE(ramps_and_peaks_of_any_length), CASE(several_ramps_of_any_length),
          CASE(whole_vectors), CASE(unpacking_gives_the_samples_that_were_packed))
