/* libFLAC hands over a block at a time, with the number of its first frame. The latest is kept, and
 * reads are served from it. Where a damaged block has been lost, they get silence up to the next.
 */
#include "formats/audio/flac/decoder.h"

#include <FLAC/stream_decoder.h>
#include <string.h>

#include "base/numeric.h"
#include "formats/audio/faults.h"

typedef struct flac_decoder {
    audio_decoder base;
    FLAC__StreamDecoder *library;
    input_file *file;
    int64_t offset; /* of the next byte that libFLAC reads */
    char encoding[sizeof "4294967295-bit"];
    fault_record faults;
    bool is_seeking;

    /* Frames from `silent_from` are silent up to the block, which is interleaved. */
    float *block;
    int64_t silent_from;
    int64_t block_first;
    int64_t block_end;
} flac_decoder;

static FLAC__StreamDecoderReadStatus read_bytes(const FLAC__StreamDecoder *library, FLAC__byte *out,
                                                size_t *count, void *context) {
    (void)library;
    flac_decoder *self = context;
    int64_t got = input_file_read(self->file, self->offset, out, *count);
    *count = (size_t)MAX(got, 0);
    self->offset += (int64_t)*count;

    if (got < 0)
        return FLAC__STREAM_DECODER_READ_STATUS_ABORT;
    return got > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                   : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
}

static FLAC__StreamDecoderSeekStatus seek(const FLAC__StreamDecoder *library, FLAC__uint64 offset,
                                          void *context) {
    (void)library;
    flac_decoder *self = context;
    self->offset = (int64_t)MIN(offset, (uint64_t)self->file->size);
    return FLAC__STREAM_DECODER_SEEK_STATUS_OK;
}

static FLAC__StreamDecoderTellStatus tell(const FLAC__StreamDecoder *library, FLAC__uint64 *offset,
                                          void *context) {
    (void)library;
    const flac_decoder *self = context;
    *offset = (uint64_t)self->offset;
    return FLAC__STREAM_DECODER_TELL_STATUS_OK;
}

static FLAC__StreamDecoderLengthStatus tell_size(const FLAC__StreamDecoder *library,
                                                 FLAC__uint64 *size, void *context) {
    (void)library;
    const flac_decoder *self = context;
    *size = (uint64_t)self->file->size;
    return FLAC__STREAM_DECODER_LENGTH_STATUS_OK;
}

static FLAC__bool is_at_end(const FLAC__StreamDecoder *library, void *context) {
    (void)library;
    const flac_decoder *self = context;
    return self->offset >= self->file->size;
}

static void take_format(const FLAC__StreamDecoder *library, const FLAC__StreamMetadata *metadata,
                        void *context) {
    (void)library;
    flac_decoder *self = context;
    const FLAC__StreamMetadata_StreamInfo *format = &metadata->data.stream_info;

    /* After a reset it comes again. */
    if (metadata->type != FLAC__METADATA_TYPE_STREAMINFO || self->base.channels > 0)
        return;

    text_format(self->encoding, sizeof self->encoding, "%u-bit", format->bits_per_sample);
    self->base.rate_hz = (int)format->sample_rate;
    self->base.channels = format->channels;
    self->base.frames = format->total_samples > 0 ? (int64_t)format->total_samples : -1;
}

static FLAC__StreamDecoderWriteStatus take_block(const FLAC__StreamDecoder *library,
                                                 const FLAC__Frame *block,
                                                 const FLAC__int32 *const rows[], void *context) {
    (void)library;
    flac_decoder *self = context;
    const FLAC__FrameHeader *header = &block->header;
    size_t channels = self->base.channels;
    if (header->channels != channels || header->blocksize > FLAC__MAX_BLOCK_SIZE)
        return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;

    float scale = ldexpf(1, 1 - (int)header->bits_per_sample);
    for (size_t channel = 0; channel < channels; channel++)
        for (size_t i = 0; i < header->blocksize; i++)
            self->block[i * channels + channel] = (float)rows[channel][i] * scale;

    self->block_first = (int64_t)header->number.sample_number;
    self->block_end = self->block_first + header->blocksize;
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

static void note_damage(const FLAC__StreamDecoder *library, FLAC__StreamDecoderErrorStatus status,
                        void *context) {
    (void)library;
    (void)status;
    flac_decoder *self = context;

    /* A seek tries places that are inside blocks. */
    if (!self->is_seeking && self->base.rate_hz > 0)
        faults_note(&self->faults, FAULT_DAMAGE, (double)self->block_end / self->base.rate_hz);
}

/* Where a seek fails, as one into damage or past the end does, decoding starts from the top. */
static void go_to(flac_decoder *self, int64_t frame) {
    self->is_seeking = true;
    if (!FLAC__stream_decoder_seek_absolute(self->library, (uint64_t)frame)) {
        FLAC__stream_decoder_reset(self->library);
        self->block_first = 0;
        self->block_end = 0;
    }
    self->is_seeking = false;
    self->silent_from = self->block_first;
}

/* Decodes until the block ends after `frame`. False at the end, and on a failure, which it notes.
 */
static bool reach(flac_decoder *self, int64_t frame) {
    while (self->block_end <= frame) {
        if (FLAC__stream_decoder_get_state(self->library) == FLAC__STREAM_DECODER_END_OF_STREAM)
            return false;

        self->silent_from = self->block_end;
        bool is_decoded = FLAC__stream_decoder_process_single(self->library);
        FLAC__StreamDecoderState state = FLAC__stream_decoder_get_state(self->library);
        if (!is_decoded && state != FLAC__STREAM_DECODER_END_OF_STREAM) {
            self->base.failure = "libFLAC cannot go on";
            return false;
        }
    }
    return true;
}

static int64_t read_frames(audio_decoder *base, int64_t first, size_t frames, float *out) {
    flac_decoder *self = (flac_decoder *)base;
    size_t channels = base->channels;
    base->failure = NULL;
    if (first < MIN(self->silent_from, self->block_first) || first > self->block_end)
        go_to(self, first);

    int64_t end = first + (int64_t)frames;
    int64_t at = first;
    while (at < end && reach(self, at)) {
        float *to = out + (size_t)(at - first) * channels;
        bool is_lost = at < self->block_first;
        int64_t count = MIN(end, is_lost ? self->block_first : self->block_end) - at;
        size_t bytes = (size_t)count * channels * sizeof *out;

        if (is_lost)
            memset(to, 0, bytes);
        else
            memcpy(to, self->block + (size_t)(at - self->block_first) * channels, bytes);
        at += count;
    }
    return base->failure ? -1 : at - first;
}

static void warn_of_faults(const audio_decoder *base, unsigned *told, diag *log) {
    faults_warn(&((const flac_decoder *)base)->faults, told, log);
}

static void close_decoder(audio_decoder *base) {
    FLAC__stream_decoder_delete(((flac_decoder *)base)->library);
}

static bool read_format(flac_decoder *self, arena *pool) {
    FLAC__StreamDecoderInitStatus status =
        FLAC__stream_decoder_init_stream(self->library, read_bytes, seek, tell, tell_size,
                                         is_at_end, take_block, take_format, note_damage, self);
    if (status != FLAC__STREAM_DECODER_INIT_STATUS_OK ||
        !FLAC__stream_decoder_process_until_end_of_metadata(self->library) ||
        self->base.channels == 0)
        return false;

    self->block = arena_alloc(pool, self->base.channels * FLAC__MAX_BLOCK_SIZE, sizeof(float));
    return self->block != NULL;
}

audio_decoder *flac_decoder_open(input_file *file, arena *pool) {
    flac_decoder *self = ARENA_NEW(pool, flac_decoder, 1);
    if (!self)
        return NULL;

    self->file = file;
    self->base = (audio_decoder){.encoding = self->encoding,
                                 .read = read_frames,
                                 .warn = warn_of_faults,
                                 .close = close_decoder};
    self->library = FLAC__stream_decoder_new();
    if (!self->library)
        return NULL;
    if (read_format(self, pool))
        return &self->base;

    close_decoder(&self->base);
    return NULL;
}
