/* What each kernel means, in ordinary C. The tests hold the vector kernels to these. */
#include "dsp/kernels/kernels.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/kernels/plain_wave.h"

/* The cosine and sine of the node whose 2 * `span` coefficients start at `first`. */
static const float *twiddle_at(const fft_twiddles *twiddles, size_t first, size_t span) {
    size_t node = (twiddles->bins + first) / (2 * span);
    return twiddles->tree + 2 * node;
}

/* Each butterfly takes a and b, which lie `span` apart, to a + w b and a - w b. */
static void fft_forward(const fft_twiddles *twiddles, const float *in, size_t count, float *out) {
    size_t bins = twiddles->bins;
    memmove(out, in, count * sizeof *out);
    memset(out + count, 0, (2 * bins - count) * sizeof *out);

    float *re = out;
    float *im = out + bins;
    for (size_t span = bins / 2; span > 0; span /= 2) {
        for (size_t first = 0; first < bins; first += 2 * span) {
            const float *w = twiddle_at(twiddles, first, span);
            for (size_t a = first; a < first + span; a++) {
                size_t b = a + span;
                float turned_re = re[b] * w[0] - im[b] * w[1];
                float turned_im = re[b] * w[1] + im[b] * w[0];
                re[b] = re[a] - turned_re;
                im[b] = im[a] - turned_im;
                re[a] += turned_re;
                im[a] += turned_im;
            }
        }
    }
}

/* Each butterfly takes a and b to a + b and (a - b) / w, which is twice what they came from. */
static void fft_inverse(const fft_twiddles *twiddles, float *data) {
    size_t bins = twiddles->bins;
    float *re = data;
    float *im = data + bins;
    for (size_t span = 1; span < bins; span *= 2) {
        for (size_t first = 0; first < bins; first += 2 * span) {
            const float *w = twiddle_at(twiddles, first, span);
            for (size_t a = first; a < first + span; a++) {
                size_t b = a + span;
                float difference_re = re[a] - re[b];
                float difference_im = im[a] - im[b];
                re[a] += re[b];
                im[a] += im[b];
                re[b] = difference_re * w[0] + difference_im * w[1];
                im[b] = difference_im * w[0] - difference_re * w[1];
            }
        }
    }
}

static void convolve(float *sums, const float *spectrum, const float *filters, float gain,
                     size_t bins) {
    for (size_t ear = 0; ear < 2; ear++) {
        float *sum = sums + ear * 2 * bins;
        const float *filter = filters + ear * 2 * bins;
        for (size_t re = 0; re < bins; re++) {
            size_t im = bins + re;
            sum[re] += gain * (spectrum[re] * filter[re] - spectrum[im] * filter[im]);
            sum[im] += gain * (spectrum[re] * filter[im] + spectrum[im] * filter[re]);
        }
    }
}

static void convolve_between(float *const sums[2], const float *spectrum,
                             const float *const filters[2], const float weights[2][2], size_t bins,
                             size_t ahead_floats) {
    (void)ahead_floats;
    for (size_t filter = 0; filter < 2; filter++)
        for (size_t sum = 0; sum < 2; sum++)
            convolve(sums[sum], spectrum, filters[filter], weights[filter][sum], bins);
}

static void from_polar(float *data, size_t bins) {
    for (size_t i = 0; i < bins; i++) {
        double magnitude = data[i];
        double angle = 2 * PI * data[bins + i];
        data[i] = (float)(magnitude * cos(angle));
        data[bins + i] = (float)(magnitude * sin(angle));
    }
}

static void add_ramp(float *out, const float *in, float gain, float step, size_t count) {
    for (size_t i = 0; i < count; i++)
        out[i] += in[i] * (gain + (float)i * step);
}

static void add_ramps(float *out, const ramped_row *rows, size_t row_count, size_t count) {
    for (const ramped_row *row = rows; row < rows + row_count; row++)
        add_ramp(out, row->in, row->gain, row->step, count);
}

static void mix(float *out, const float *const *rows, const float *weights, size_t row_count,
                size_t count) {
    for (size_t i = 0; i < count; i++) {
        float sum = 0;
        for (size_t r = 0; r < row_count; r++)
            sum += weights[r] * rows[r][i];
        out[i] = sum;
    }
}

static void multiply(float *out, const float *a, const float *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        out[i] = a[i] * b[i];
}

static void square_root(float *data, size_t count) {
    for (size_t i = 0; i < count; i++)
        data[i] = sqrtf(data[i]);
}

static float peak(const float *in, size_t count) {
    float largest = 0;
    for (size_t i = 0; i < count; i++)
        if (isnan(in[i]) || fabsf(in[i]) > largest)
            largest = fabsf(in[i]);
    return largest;
}

static void true_peak(float *peaks, const float *in, const float *phases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        peaks[i] = fmaxf(peaks[i], fabsf(in[i + TRUE_PEAK_TAPS / 2 - 1]));
        for (size_t phase = 0; phase < TRUE_PEAK_PHASES; phase++) {
            float sum = 0;
            for (size_t tap = 0; tap < TRUE_PEAK_TAPS; tap++)
                sum += phases[tap * TRUE_PEAK_PHASES + phase] * in[i + tap];
            peaks[i] = fmaxf(peaks[i], fabsf(sum));
        }
    }
}

static float sample_of(const uint8_t *in, pcm_format format) {
    /* The sample fills the word from its top, so that every size has the same full scale. */
    size_t count = pcm_bytes(format);
    uint64_t long_word = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = in[pcm_is_big_endian(format) ? count - 1 - i : i];
        long_word = (long_word >> 8) | ((uint64_t)byte << 56);
    }

    if (count == sizeof(double)) {
        double wide;
        memcpy(&wide, &long_word, sizeof wide);
        return (float)wide;
    }

    uint32_t word = (uint32_t)(long_word >> 32);
    if (pcm_is_float(format)) {
        float value;
        memcpy(&value, &word, sizeof value);
        return value;
    }

    /* Flipping the top bit turns offset binary into two's complement. */
    if (format == PCM_U8)
        word ^= 0x80000000U;
    return (float)(int32_t)word * 0x1p-31F;
}

static void unpack(float *out, size_t stride, const uint8_t *in, pcm_format format, size_t channels,
                   size_t frames, const bool *skips) {
    (void)skips;
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t channel = 0; channel < channels; channel++) {
            out[channel * stride + frame] = sample_of(in, format);
            in += pcm_bytes(format);
        }
    }
}

static void gather_bits(uint8_t *bits, const uint8_t *in, size_t frame_bytes, size_t frames) {
    memset(bits, 0, frame_bytes);
    for (size_t frame = 0; frame < frames; frame++)
        for (size_t i = 0; i < frame_bytes; i++)
            bits[i] |= in[frame * frame_bytes + i];
}

static void logarithm(float *data, size_t count) {
    for (size_t i = 0; i < count; i++)
        data[i] = logf(data[i]);
}

const kernels kernels_plain = {
    .name = "plain",
    .lanes = 1,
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
