/* Audio that is not plain PCM, behind one interface. */
#ifndef PINNA_FORMATS_AUDIO_AUDIO_DECODER_H
#define PINNA_FORMATS_AUDIO_AUDIO_DECODER_H

#include <stddef.h>
#include <stdint.h>

#include "base/diag.h"

/* The first member of each kind of decoder. */
typedef struct audio_decoder {
    int rate_hz;
    size_t channels;
    int64_t frames;        /* negative if unknown */
    int64_t likely_frames; /* if it is unknown, about what it will turn out to be; or 0 */
    const char *encoding;  /* such as "Vorbis" */
    bool is_a_program;     /* then a failure need not be the file's fault */

    /* Gives interleaved floats from any frame on. Returns the frames read, which are fewer only at
     * the end; or -1, and then sets `failure` to a text that lasts until the next read. */
    int64_t (*read)(struct audio_decoder *self, int64_t first, size_t frames, float *out);
    const char *failure;

    /* May be NULL. Warns of the faults that reading has passed over so far. `told` starts at 0, and
     * records which of them this caller has heard of. Another thread may be reading meanwhile. */
    void (*warn)(const struct audio_decoder *self, unsigned *told, diag *log);

    /* Frees what is not in the pool that the decoder was opened in. */
    void (*close)(struct audio_decoder *self);
} audio_decoder;

/* How much less than its stated length a file may decode to, and still count as undamaged. */
static inline int64_t audio_decoder_slack_frames(int rate_hz) {
    return rate_hz / 10;
}

#endif
