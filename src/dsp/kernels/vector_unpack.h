/* Interleaved PCM to a row of floats for each channel.
 *
 * The problem. This is a transpose, but of samples that may be three bytes long, and so straddle
 * the lanes of a vector. Not every instruction set can shuffle bytes across a vector.
 *
 * The method. LANES frames at a time are transposed as raw 32-bit words, and only then cut into
 * samples. A vector then holds the same word of each frame, so all its lanes need the same shifts.
 * With 24-bit channels a to d, in four lanes:
 *
 *                word 0  word 1  word 2                      frame 0  1     2     3
 *     frame 0    aaab    bbcc    cddd              words[0]  aaab     aaab  aaab  aaab
 *     frame 1    aaab    bbcc    cddd      -->     words[1]  bbcc     bbcc  bbcc  bbcc
 *     ...                                          words[2]  cddd     cddd  cddd  cddd
 *
 * A *tile* is LANES words of LANES frames, which is what one transpose takes. A *panel* is three
 * tiles side by side. Three words hold a whole number of samples of 2, 3 or 4 bytes, so no sample
 * straddles two panels.
 *
 * A frame's last tile may reach into the next frame, or past the input by less than
 * KERNEL_OVERREAD bytes. No sample is cut from that part. */
#ifndef PINNA_DSP_KERNELS_VECTOR_UNPACK_H
#define PINNA_DSP_KERNELS_VECTOR_UNPACK_H

#include "dsp/kernels/vector.h"

enum {
    WORD_BYTES = 4,
    WORD_BITS = 32,
    TILE_BYTES = WORD_BYTES * LANES, /* of each frame */
    PANEL_TILES = 3,
    PANEL_BYTES = PANEL_TILES * TILE_BYTES
};

INLINE void transpose_tile(vfloat *words, const uint8_t *in, size_t frame_bytes) {
    vfloat rows[LANES];
    UNROLL
    for (size_t i = 0; i < LANES; i++)
        rows[i] = load(in + i * frame_bytes);

    UNROLL
    for (size_t stage = 0; stage < LANE_STAGES; stage++) {
        size_t span = (size_t)1 << stage;
        UNROLL
        for (size_t i = 0; i < LANES; i++)
            if ((i & span) == 0)
                exchange(&rows[i], &rows[i | span], span);
    }

    UNROLL
    for (size_t i = 0; i < LANES; i++)
        words[i] = rows[i];
}

INLINE vuint reverse_bytes(vuint words) {
    vuint pairs_reversed = (words << 8 & 0xFF00FF00) | (words >> 8 & 0x00FF00FF);
    return pairs_reversed << 16 | pairs_reversed >> 16;
}

/* The sample that starts `first_byte` into each of the transposed frames. */
INLINE vfloat cut_sample(const vfloat *words, size_t first_byte, pcm_format format,
                         size_t sample_bytes) {
    size_t word = first_byte / WORD_BYTES;
    unsigned skipped_bits = (unsigned)(first_byte % WORD_BYTES * 8);
    unsigned sample_bits = (unsigned)(sample_bytes * 8);

    vuint sample = (vuint)words[word] >> skipped_bits;
    if (sample_bits < WORD_BITS && skipped_bits + sample_bits > WORD_BITS)
        sample |= (vuint)words[word + 1] << (WORD_BITS - skipped_bits);

    /* The shift drops the next sample's bytes, and puts this one's sign in the top bit. */
    vuint at_full_scale = sample << (WORD_BITS - sample_bits);
    if (pcm_is_big_endian(format))
        at_full_scale = reverse_bytes(at_full_scale) << (WORD_BITS - sample_bits);

    if (pcm_is_float(format))
        return (vfloat)at_full_scale;
    return __builtin_convertvector((vint)at_full_scale, vfloat) * 0x1p-31F;
}

/* It takes four channels at a time. Those fill whole words, so their shifts are constants. */
INLINE void store_all_channels(float *out, size_t stride, const vfloat *words, pcm_format format,
                               size_t sample_bytes, size_t channels) {
    enum { AHEAD_FLOATS = 32, FOR_WRITING = 1 };
    for (size_t first = 0; first < channels; first += 4) {
        const vfloat *first_word = words + first / 4 * sample_bytes;
        UNROLL
        for (size_t k = 0; k < 4; k++) {
            if (first + k >= channels)
                continue;

            /* There are more rows than the processor's own prefetcher can follow. */
            float *row = out + (first + k) * stride;
            __builtin_prefetch(row + AHEAD_FLOATS, FOR_WRITING);
            store(row, cut_sample(first_word, k * sample_bytes, format, sample_bytes));
        }
    }
}

/* Lists the channels of a panel that are not skipped, counting from its first. Returns how many. */
INLINE size_t list_wanted(uint8_t *wanted, const bool *skips, size_t first, size_t channels) {
    size_t count = 0;
    for (size_t channel = 0; channel < channels; channel++) {
        if (skips && skips[first + channel])
            continue;
        wanted[count] = (uint8_t)channel;
        count++;
    }
    return count;
}

/* `frames` is a multiple of LANES. The format and its size are constants. */
INLINE void unpack_panels(float *out, size_t stride, const uint8_t *in, pcm_format format,
                          size_t sample_bytes, size_t channels, size_t frames, const bool *skips) {
    size_t frame_bytes = channels * sample_bytes;
    size_t most_panel_channels = PANEL_BYTES / sample_bytes;
    vfloat words[PANEL_TILES * LANES] = {0};

    for (size_t first = 0; first < channels; first += most_panel_channels) {
        size_t panel_channels = MIN(most_panel_channels, channels - first);
        uint8_t wanted[PANEL_BYTES];
        size_t wanted_count = list_wanted(wanted, skips, first, panel_channels);
        if (wanted_count == 0)
            continue;

        for (size_t frame = 0; frame < frames; frame += LANES) {
            const uint8_t *panel = in + frame * frame_bytes + first * sample_bytes;
            for (size_t tile = 0; tile * TILE_BYTES < panel_channels * sample_bytes; tile++)
                transpose_tile(words + tile * LANES, panel + tile * TILE_BYTES, frame_bytes);

            float *rows = out + first * stride + frame;
            if (wanted_count == panel_channels) {
                store_all_channels(rows, stride, words, format, sample_bytes, panel_channels);
                continue;
            }
            for (size_t i = 0; i < wanted_count; i++) {
                vfloat samples = cut_sample(words, wanted[i] * sample_bytes, format, sample_bytes);
                store(rows + wanted[i] * stride, samples);
            }
        }
    }
}

static void unpack(float *out, size_t stride, const uint8_t *in, pcm_format format, size_t channels,
                   size_t frames, const bool *skips) {
    size_t done = frames / LANES * LANES;
    switch (format) {
    case PCM_S16: unpack_panels(out, stride, in, PCM_S16, 2, channels, done, skips); break;
    case PCM_S24: unpack_panels(out, stride, in, PCM_S24, 3, channels, done, skips); break;
    case PCM_S32: unpack_panels(out, stride, in, PCM_S32, 4, channels, done, skips); break;
    case PCM_F32: unpack_panels(out, stride, in, PCM_F32, 4, channels, done, skips); break;
    case PCM_S16_BE: unpack_panels(out, stride, in, PCM_S16_BE, 2, channels, done, skips); break;
    case PCM_S24_BE: unpack_panels(out, stride, in, PCM_S24_BE, 3, channels, done, skips); break;
    case PCM_S32_BE: unpack_panels(out, stride, in, PCM_S32_BE, 4, channels, done, skips); break;
    case PCM_F32_BE: unpack_panels(out, stride, in, PCM_F32_BE, 4, channels, done, skips); break;
    default: done = 0;
    }

    /* The plain kernel takes the last few frames, and the rare formats. */
    const uint8_t *rest = in + done * channels * pcm_bytes(format);
    kernels_plain.unpack(out + done, stride, rest, format, channels, frames - done, skips);
}

static void gather_bits(uint8_t *bits, const uint8_t *in, size_t frame_bytes, size_t frames) {
    /* A few frames at a time, so that the memory is read nearly in order. */
    enum { BATCH_FRAMES = 16 };
    memset(bits, 0, frame_bytes);

    for (size_t first = 0; first < frames; first += BATCH_FRAMES) {
        size_t end = MIN(first + BATCH_FRAMES, frames);
        for (size_t at = 0; at < frame_bytes; at += sizeof(vint)) {
            vint gathered = (vint)load(bits + at);
            for (size_t frame = first; frame < end; frame++)
                gathered |= (vint)load(in + frame * frame_bytes + at);
            memcpy(bits + at, &gathered, sizeof gathered);
        }
    }
}

#endif
