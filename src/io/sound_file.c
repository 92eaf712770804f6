#include "io/sound_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/library_lock.h"
#include "io/channel_tags.h"

static const char *name_of(arena *pool, int format) {
    SF_FORMAT_INFO info = {.format = format};
    bool named = sf_command(NULL, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0;
    char *name = arena_copy_text(pool, named ? info.name : "unknown");
    char *aside = name ? strstr(name, " (") : NULL;
    if (aside)
        *aside = '\0';
    return name;
}

static void read_apple_layout(audio_input *audio, arena *pool, const char *id) {
    SF_CHUNK_INFO chunk = {.id_size = 4};
    memcpy(chunk.id, id, 4);
    SF_CHUNK_ITERATOR *found = sf_get_chunk_iterator(audio->decoder, &chunk);
    if (!found || sf_get_chunk_size(found, &chunk) != SF_ERR_NO_ERROR || chunk.datalen > 1 << 16)
        return;
    chunk.data = arena_alloc(pool, chunk.datalen, 1);
    if (chunk.data && sf_get_chunk_data(found, &chunk) == SF_ERR_NO_ERROR)
        channel_tags_apple(chunk.data, chunk.datalen, audio->channels, pool, &audio->hints);
}

/* Whether the last page is whole, and closes its stream. */
static bool ogg_is_whole(input_file *file) {
    enum { LONGEST_PAGE = 65307, HEADER = 27, END_OF_STREAM = 4 };
    uint8_t tail[LONGEST_PAGE];
    int64_t count = input_file_read(file, file->size > LONGEST_PAGE ? file->size - LONGEST_PAGE : 0,
                                    tail, sizeof tail);
    for (int64_t at = count - HEADER; at >= 0; at--) {
        if (memcmp(tail + at, "OggS", 5) != 0)
            continue;
        int64_t end = at + HEADER + tail[at + HEADER - 1];
        for (int64_t i = at + HEADER, table_end = end; i < table_end && i < count; i++)
            end += tail[i];
        return tail[at + 5] & END_OF_STREAM && end <= count;
    }
    return false;
}

/* libsndfile quietly shortens such a file, and says so only in its log. */
static void warn_if_cut_short(const audio_input *audio, int container, diag *log) {
    char notes[4096] = "";
    sf_command(audio->decoder, SFC_GET_LOG_INFO, notes, sizeof notes);
    bool cut = container == SF_FORMAT_OGG && !ogg_is_whole(audio->file);
    for (const char *at = notes; (at = strstr(at, " (should be ")); at++) {
        const char *stated = at;
        while (stated > notes && stated[-1] != ' ')
            stated--;
        cut |= strtoll(stated, NULL, 10) > strtoll(at + strlen(" (should be "), NULL, 10) + 64;
    }
    if (cut)
        diag_warn(log,
                  "it is cut short, or its header was never finished; it plays as far as it goes");
}

static bool open_decoder(audio_input *audio, SF_INFO *info, diag *log) {
    /* libsndfile closes the descriptor when it fails, whatever it is told, so it gets its own. */
    int fd = fcntl(audio->file->fd, F_DUPFD_CLOEXEC, 0);
    if (fd < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "open it", errno);
    lseek(fd, 0, SEEK_SET);
    library_lock();
    audio->decoder = sf_open_fd(fd, SFM_READ, info, SF_TRUE);
    if (!audio->decoder && sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT)
        diag_fail(
            log, PINNA_ERROR_INPUT,
            "it is in no audio format that Pinna reads (WAV, RF64, BW64, FLAC, Ogg, CAF, AIFF)");
    else if (!audio->decoder)
        diag_fail(log, PINNA_ERROR_INPUT, "the audio file cannot be opened: %s", sf_strerror(NULL));
    library_unlock();
    return audio->decoder != NULL;
}

bool sound_file_open(audio_input *audio, arena *pool, diag *log) {
    SF_INFO info = {0};
    if (!open_decoder(audio, &info, log))
        return false;
    int container = info.format & SF_FORMAT_TYPEMASK;
    audio->container = name_of(pool, container);
    audio->encoding = name_of(pool, info.format & SF_FORMAT_SUBMASK);
    audio->rate_hz = info.samplerate;
    audio->channels = (size_t)info.channels;
    audio->frames = info.frames == SF_COUNT_MAX ? -1 : info.frames;
    audio->format = PCM_F32;
    if (!audio_input_check(audio, log))
        return false;
    warn_if_cut_short(audio, container, log);
    if (container == SF_FORMAT_OGG)
        channel_tags_ogg(audio->file, &audio->hints);
    if (container == SF_FORMAT_W64)
        audio->hints.mask = channel_tags_wave64_mask(audio->file);
    if (container == SF_FORMAT_FLAC)
        audio->hints.mask = channel_tags_flac_mask(audio->file);
    if (container == SF_FORMAT_CAF || container == SF_FORMAT_AIFF)
        read_apple_layout(audio, pool, container == SF_FORMAT_CAF ? "chan" : "CHAN");
    return !pool->failed || FAIL_MEMORY(log);
}

void sound_file_close(audio_input *audio) {
    if (audio->decoder)
        sf_close(audio->decoder);
    audio->decoder = NULL;
}

int64_t sound_file_read(audio_input *audio, int64_t first, size_t frames, float *out) {
    if (first != audio->decoder_frame && sf_seek(audio->decoder, first, SEEK_SET) != first)
        return audio->frames < 0 ? 0 : -1 - sf_error(audio->decoder);
    sf_count_t got = sf_readf_float(audio->decoder, out, (sf_count_t)frames);
    audio->decoder_frame = first + got;
    return sf_error(audio->decoder) ? -1 - sf_error(audio->decoder) : got;
}

const char *sound_file_error(int64_t result) {
    return sf_error_number((int)(-1 - result));
}
