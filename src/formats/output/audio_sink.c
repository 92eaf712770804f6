#include "formats/output/audio_sink.h"

#include "base/numeric.h"
#include "platform/library_lock.h"

enum { SAVING_STEP_BYTES = 1 << 20 };

static sf_count_t sink_length(void *context) {
    const audio_output *self = context;
    return self->length;
}

static sf_count_t sink_tell(void *context) {
    const audio_output *self = context;
    return self->position;
}

static sf_count_t sink_seek(sf_count_t offset, int whence, void *context) {
    audio_output *self = context;
    if (whence == SEEK_SET)
        self->position = offset;
    else if (whence == SEEK_CUR)
        self->position += offset;
    else
        self->position = self->length + offset;

    if (!self->file.is_in_place && !self->error)
        self->error = file_seek(self->file.fd, self->position);
    return self->position;
}

static sf_count_t sink_read(void *bytes, sf_count_t count, void *context) {
    (void)bytes;
    (void)count;
    (void)context;
    return 0;
}

/* The disk starts on each step as it is passed, so that little is left to wait for at the end. */
static void start_saving(const audio_output *self, int64_t written_bytes) {
    int64_t steps_before = self->position / SAVING_STEP_BYTES;
    int64_t steps_after = (self->position + written_bytes) / SAVING_STEP_BYTES;
    if (steps_after != steps_before)
        file_start_saving(self->file.fd, steps_before * SAVING_STEP_BYTES);
}

static sf_count_t sink_write(const void *bytes, sf_count_t count, void *context) {
    audio_output *self = context;

    /* What has gone down a pipe cannot be corrected. */
    bool rewrites_pipe = self->file.is_in_place && self->position < self->length;
    if (!self->error && !rewrites_pipe)
        self->error = file_write(self->file.fd, bytes, (size_t)count);
    if (!self->file.is_in_place && !self->file.is_temporary)
        start_saving(self, count);

    self->position += count;
    self->length = MAX(self->length, self->position);
    return count;
}

SNDFILE *audio_sink_open_encoder(audio_output *output, SF_INFO *info, diag *log) {
    SF_VIRTUAL_IO calls = {.get_filelen = sink_length,
                           .seek = sink_seek,
                           .read = sink_read,
                           .write = sink_write,
                           .tell = sink_tell};

    /* The cause of a failure is in libsndfile's globals, so it is read under the lock too. */
    library_lock();
    SNDFILE *encoder = sf_open_virtual(&calls, SFM_WRITE, info, output);
    if (!encoder)
        diag_fail(log, PINNA_ERROR_OUTPUT, "cannot start the encoder: %s", sf_strerror(NULL));
    library_unlock();
    return encoder;
}
