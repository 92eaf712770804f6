#include "formats/audio/sndfile_input.h"

#include <stdlib.h>
#include <string.h>

#include "formats/audio/caf/caf.h"
#include "formats/audio/caf/core_audio.h"
#include "formats/audio/channels/notes.h"
#include "formats/audio/film/film.h"
#include "formats/audio/flac/decoder.h"
#include "formats/audio/flac/tags.h"
#include "formats/audio/riff/side_chunks.h"
#include "formats/audio/sndfile_decoder.h"

static void read_aiff_layout(const hint_reader *reader, SNDFILE *handle) {
    enum { LARGEST_LAYOUT_BYTES = 1 << 16 };

    SF_CHUNK_INFO layout = {.id = "CHAN", .id_size = 4};
    SF_CHUNK_ITERATOR *found = sf_get_chunk_iterator(handle, &layout);
    if (!found || sf_get_chunk_size(found, &layout) != SF_ERR_NO_ERROR)
        return;
    if (layout.datalen > LARGEST_LAYOUT_BYTES)
        return;

    layout.data = arena_alloc(reader->pool, layout.datalen, 1);
    if (layout.data && sf_get_chunk_data(found, &layout) == SF_ERR_NO_ERROR)
        core_audio_read_layout(reader, layout.data, layout.datalen);
}

/* libsndfile reports the hints only in part, so most are read from the file itself. */
static bool read_hints(const hint_reader *reader, const sndfile_decoder *decoder,
                       input_file *file) {
    if (decoder->container == SF_FORMAT_FLAC)
        return flac_read_tags(reader, file);

    const char *comment = sf_get_string(decoder->handle, SF_STR_COMMENT);
    if (comment)
        notes_read_comment(reader, comment);

    if (decoder->container == SF_FORMAT_CAF)
        return caf_read_chunks(reader, file);
    if (decoder->container == SF_FORMAT_AIFF)
        read_aiff_layout(reader, decoder->handle);
    if (decoder->container == SF_FORMAT_W64)
        side_chunks_read_wave64(reader, file);
    return true;
}

/* libsndfile quietly shortens a file that is cut short. Only its log says so, as "9000 (should be
 * 4000)". */
static bool is_cut_short(SNDFILE *handle) {
    static const char correction[] = " (should be ";
    enum { HARMLESS_BYTES = 64 }; /* a size that is out by a header or a pad byte loses no audio */

    char notes[4096] = "";
    sf_command(handle, SFC_GET_LOG_INFO, notes, sizeof notes);
    for (const char *at = strstr(notes, correction); at; at = strstr(at + 1, correction)) {
        const char *stated = at;
        while (stated > notes && stated[-1] != ' ')
            stated--;

        long long true_size = strtoll(at + strlen(correction), NULL, 10);
        if (strtoll(stated, NULL, 10) > true_size + HARMLESS_BYTES)
            return true;
    }
    return false;
}

static bool open_refused(audio_input *audio, const char *refusal, arena *pool, diag *log) {
    audio_decoder *flac =
        flac_recognises(audio->file) ? flac_decoder_open(audio->file, pool) : NULL;
    if (!flac)
        return film_open_refused(audio, refusal, pool, log);
    if (!audio_input_adopt_decoder(audio, flac, "FLAC", log))
        return false;

    hint_reader reader = audio_input_hint_reader(audio, pool, log);
    if (!flac_read_tags(&reader, audio->file))
        return false;
    return pool->failed ? FAIL_MEMORY(log) : true;
}

bool sndfile_input_open(audio_input *audio, arena *pool, diag *log) {
    if (!input_file_make_seekable(audio->file, log))
        return false;

    pinna_error refusal = {.message = ""};
    diag trial = {.error = &refusal};
    sndfile_decoder *decoder = sndfile_decoder_open(audio->file, pool, &trial);
    if (trial.status == PINNA_ERROR_MEMORY)
        return FAIL_MEMORY(log);
    if (!decoder)
        return open_refused(audio, refusal.message, pool, log);

    if (!audio_input_adopt_decoder(audio, &decoder->base, decoder->container_name, log))
        return false;

    hint_reader reader = audio_input_hint_reader(audio, pool, log);
    if (!read_hints(&reader, decoder, audio->file))
        return false;
    if (pool->failed)
        return FAIL_MEMORY(log);

    if (is_cut_short(decoder->handle))
        audio_input_warn_cut_short(log);
    return true;
}
