/* Interleaved PCM to one row a track. Frames are transposed as raw 32-bit words first, and cut
 * into samples afterwards: every lane then needs the same shift, and no byte shuffle is needed. */
#ifndef PINNA_DSP_KERNELS_VECTOR_UNPACK_H
#define PINNA_DSP_KERNELS_VECTOR_UNPACK_H

#include "dsp/kernels/vector.h"

/* Three words hold a whole number of samples of 2, 3 or 4 bytes. */
enum { PANEL_TILES = 3, TILE_BYTES = 4 * LANES, AHEAD_FLOATS = 32 };

INLINE void transpose_tile(vfloat *words, const uint8_t *in, size_t frame_bytes) {
    vfloat rows[LANES];
    UNROLL for (size_t i = 0; i < LANES; i++) rows[i] = load(in + i * frame_bytes);
    UNROLL for (size_t stage = 0; stage < LANE_STAGES; stage++) {
        size_t span = (size_t)1 << stage;
        UNROLL for (size_t i = 0; i < LANES; i++) if (!(i & span))
            exchange(&rows[i], &rows[i | span], span);
    }
    UNROLL for (size_t i = 0; i < LANES; i++) words[i] = rows[i];
}

INLINE vfloat cut_sample(const vfloat *words, size_t first_byte, pcm_format format, size_t bytes) {
    unsigned skipped = (unsigned)(first_byte % 4 * 8), bits = (unsigned)(bytes * 8);
    vuint sample = (vuint)words[first_byte / 4] >> skipped;
    if (format == PCM_F32)
        return (vfloat)sample;
    if (skipped + bits > 32)
        sample |= (vuint)words[first_byte / 4 + 1] << (32 - skipped);
    return __builtin_convertvector((vint)(sample << (32 - bits)), vfloat) * 0x1p-31F;
}

INLINE void unpack_vectors(float *out, size_t stride, const uint8_t *in, pcm_format format,
                           size_t bytes, size_t channels, size_t frames, const bool *skips) {
    size_t frame_bytes = channels * bytes,
           panel_channels = (size_t)PANEL_TILES * TILE_BYTES / bytes;
    vfloat words[PANEL_TILES * LANES] = {0};
    for (size_t first = 0; first < channels; first += panel_channels) {
        size_t count = MIN(panel_channels, channels - first);
        uint8_t wanted[PANEL_TILES * TILE_BYTES];
        size_t wanted_count = 0;
        for (size_t c = 0; c < count; c++)
            if (!skips || !skips[first + c])
                wanted[wanted_count++] = (uint8_t)c;
        for (size_t frame = 0; wanted_count && frame < frames; frame += LANES) {
            const uint8_t *panel = in + frame * frame_bytes + first * bytes;
            for (size_t tile = 0; tile * TILE_BYTES < count * bytes; tile++)
                transpose_tile(words + tile * LANES, panel + tile * TILE_BYTES, frame_bytes);
            float *row = out + first * stride + frame;
            for (size_t i = 0; wanted_count < count && i < wanted_count; i++)
                store(row + wanted[i] * stride,
                      cut_sample(words, wanted[i] * bytes, format, bytes));
            /* Four samples fill whole words, so the shifts are constants. */
            for (size_t c = 0; wanted_count == count && c < count; c += 4) {
                UNROLL for (size_t k = 0; k < 4; k++) if (c + k < count) {
                    /* There are more rows than the processor can follow by itself. */
                    __builtin_prefetch(row + (c + k) * stride + AHEAD_FLOATS, 1);
                    store(row + (c + k) * stride,
                          cut_sample(words + c / 4 * bytes, k * bytes, format, bytes));
                }
            }
        }
    }
}

static void unpack(float *out, size_t stride, const uint8_t *in, pcm_format format, size_t channels,
                   size_t frames, const bool *skips) {
    size_t whole = frames / LANES * LANES;
    switch (format) {
    case PCM_S16: unpack_vectors(out, stride, in, PCM_S16, 2, channels, whole, skips); break;
    case PCM_S24: unpack_vectors(out, stride, in, PCM_S24, 3, channels, whole, skips); break;
    case PCM_S32: unpack_vectors(out, stride, in, PCM_S32, 4, channels, whole, skips); break;
    case PCM_F32: unpack_vectors(out, stride, in, PCM_F32, 4, channels, whole, skips); break;
    default: whole = 0;
    }
    kernels_plain.unpack(out + whole, stride, in + whole * channels * pcm_bytes(format), format,
                         channels, frames - whole, skips);
}

static void gather_bits(uint8_t *bits, const uint8_t *in, size_t frame_bytes, size_t frames) {
    enum { RUN_FRAMES = 16 }; /* so that the memory is read nearly in order */
    memset(bits, 0, frame_bytes);
    for (size_t first = 0; first < frames; first += RUN_FRAMES) {
        for (size_t at = 0; at < frame_bytes; at += TILE_BYTES) {
            vint sum = (vint)load(bits + at);
            for (size_t frame = first; frame < MIN(first + RUN_FRAMES, frames); frame++)
                sum |= (vint)load(in + frame * frame_bytes + at);
            memcpy(bits + at, &sum, sizeof sum);
        }
    }
}

#endif
