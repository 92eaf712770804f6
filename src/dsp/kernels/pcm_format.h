/* The ways in which a file may store a sample. */
#ifndef PINNA_DSP_KERNELS_PCM_FORMAT_H
#define PINNA_DSP_KERNELS_PCM_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Those that end in BE are big-endian, and the others little-endian. */
typedef enum pcm_format {
    PCM_U8,
    PCM_S16,
    PCM_S24,
    PCM_S32,
    PCM_F32,
    PCM_F64,
    PCM_S16_BE,
    PCM_S24_BE,
    PCM_S32_BE,
    PCM_F32_BE,
    PCM_F64_BE
} pcm_format;

enum { PCM_FORMAT_COUNT = PCM_F64_BE + 1 };

static inline size_t pcm_bytes(pcm_format format) {
    static const uint8_t bytes[PCM_FORMAT_COUNT] = {
        [PCM_U8] = 1,     [PCM_S16] = 2,    [PCM_S24] = 3,    [PCM_S32] = 4,
        [PCM_F32] = 4,    [PCM_F64] = 8,    [PCM_S16_BE] = 2, [PCM_S24_BE] = 3,
        [PCM_S32_BE] = 4, [PCM_F32_BE] = 4, [PCM_F64_BE] = 8};
    return bytes[format];
}

static inline bool pcm_is_float(pcm_format format) {
    return format == PCM_F32 || format == PCM_F64 || format == PCM_F32_BE || format == PCM_F64_BE;
}

static inline bool pcm_is_big_endian(pcm_format format) {
    return format >= PCM_S16_BE;
}

/* False if there is no such format. */
static inline bool pcm_find_format(size_t sample_bytes, bool is_float, bool is_big_endian,
                                   pcm_format *out) {
    for (pcm_format format = PCM_U8; format <= PCM_F64_BE; format++) {
        if (pcm_bytes(format) == sample_bytes && pcm_is_float(format) == is_float &&
            pcm_is_big_endian(format) == is_big_endian) {
            *out = format;
            return true;
        }
    }
    return false;
}

#endif
