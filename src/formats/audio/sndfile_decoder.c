#include "formats/audio/sndfile_decoder.h"

#include <string.h>

#include "base/numeric.h"
#include "platform/library_lock.h"

static int64_t fail_read(sndfile_decoder *self) {
    int error = sf_error(self->handle);
    self->base.failure = error ? sf_error_number(error) : "that place in it cannot be found";
    return -1;
}

static int64_t read_frames(audio_decoder *base, int64_t first, size_t frames, float *out) {
    sndfile_decoder *self = (sndfile_decoder *)base;

    /* Where the length is unknown, a place that cannot be found is taken to be past the end. */
    if (first != self->next_frame && sf_seek(self->handle, first, SEEK_SET) != first)
        return base->frames < 0 ? 0 : fail_read(self);

    sf_count_t got = sf_readf_float(self->handle, out, (sf_count_t)frames);
    self->next_frame = first + got;
    return sf_error(self->handle) ? fail_read(self) : got;
}

static void close_handle(audio_decoder *base) {
    sf_close(((sndfile_decoder *)base)->handle);
}

static const char *name_of_format(int format, arena *pool) {
    SF_FORMAT_INFO info = {.format = format};
    bool is_named = sf_command(NULL, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0;
    char *name = arena_copy_text(pool, is_named ? info.name : "unknown");

    char *aside = name ? strstr(name, " (") : NULL;
    if (aside)
        *aside = '\0';
    return name;
}

/* Call it under the library lock, since the cause of a failure is in libsndfile's globals. */
static sndfile_decoder *finish_opening(sndfile_decoder *self, const SF_INFO *info, arena *pool,
                                       diag *log) {
    if (!self->handle) {
        if (sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT)
            diag_fail(log, PINNA_ERROR_INPUT, "it is in no audio format that Pinna knows");
        else
            diag_fail(log, PINNA_ERROR_INPUT, "the audio file cannot be opened: %s",
                      sf_strerror(NULL));
        return NULL;
    }

    self->container = info->format & SF_FORMAT_TYPEMASK;
    self->container_name = name_of_format(self->container, pool);
    self->base = (audio_decoder){.rate_hz = info->samplerate,
                                 .channels = (size_t)info->channels,
                                 .frames = info->frames == SF_COUNT_MAX ? -1 : info->frames,
                                 .encoding = name_of_format(info->format & SF_FORMAT_SUBMASK, pool),
                                 .read = read_frames,
                                 .close = close_handle};
    return self;
}

static sndfile_decoder *new_decoder(arena *pool, diag *log) {
    sndfile_decoder *self = ARENA_NEW(pool, sndfile_decoder, 1);
    if (!self)
        (void)FAIL_MEMORY(log);
    return self;
}

sndfile_decoder *sndfile_decoder_open(input_file *file, arena *pool, diag *log) {
    sndfile_decoder *self = new_decoder(pool, log);
    if (!self)
        return NULL;

    /* libsndfile closes the descriptor when it fails, whatever it is told, so it gets its own. */
    int fd = file_duplicate(file->fd);
    if (fd < 0) {
        diag_fail_system(log, PINNA_ERROR_INPUT, "open it", -fd);
        return NULL;
    }
    file_seek(fd, 0);

    SF_INFO info = {0};
    library_lock();
    self->handle = sf_open_fd(fd, SFM_READ, &info, SF_TRUE);
    self = finish_opening(self, &info, pool, log);
    library_unlock();
    return self;
}

static sf_count_t part_size(void *user) {
    return ((sndfile_decoder *)user)->part.size;
}

static sf_count_t part_tell(void *user) {
    return ((sndfile_decoder *)user)->position;
}

static sf_count_t part_seek(sf_count_t offset, int whence, void *user) {
    sndfile_decoder *self = user;
    if (whence == SEEK_CUR)
        offset += self->position;
    else if (whence == SEEK_END)
        offset += self->part.size;

    if (offset < 0)
        return -1;
    self->position = offset;
    return offset;
}

static sf_count_t part_read(void *out, sf_count_t count, void *user) {
    sndfile_decoder *self = user;
    int64_t wanted = MIN(count, self->part.size - self->position);
    if (wanted <= 0)
        return 0;

    int64_t got =
        input_file_read(self->file, self->part.offset + self->position, out, (size_t)wanted);
    got = MAX(got, 0);
    self->position += got;
    return got;
}

sndfile_decoder *sndfile_decoder_open_part(input_file *file, chunk part, arena *pool, diag *log) {
    sndfile_decoder *self = new_decoder(pool, log);
    if (!self)
        return NULL;
    self->file = file;
    self->part = part;

    SF_VIRTUAL_IO calls = {
        .get_filelen = part_size, .seek = part_seek, .read = part_read, .tell = part_tell};
    SF_INFO info = {0};
    library_lock();
    self->handle = sf_open_virtual(&calls, SFM_READ, &info, self);
    self = finish_opening(self, &info, pool, log);
    library_unlock();
    return self;
}
