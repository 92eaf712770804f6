/* A film is opened in three steps, each by a program of its own: ffprobe lists the streams, ffprobe
 * decodes the first packets of the chosen track, and ffmpeg decodes it when it is read. */
#include "formats/audio/film/film.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/audio/film/codecs.h"
#include "formats/audio/film/decoder.h"
#include "formats/audio/film/layouts.h"
#include "formats/audio/film/sa3d.h"
#include "formats/audio/film/track_choice.h"
#include "formats/audio/flac/tags.h"
#include "formats/file/bytes.h"

/* The packets of a transport stream, and those of a Blu-ray's, which start with four more bytes. */
enum { TS_PACKET_BYTES = 188, M2TS_PACKET_BYTES = 192, TS_SYNC = 0x47, TS_PACKETS_SEEN = 4 };
enum { HEAD_BYTES = TS_PACKETS_SEEN * M2TS_PACKET_BYTES, LARGEST_DTS_FRAME_BYTES = 16384 };

typedef struct signature {
    size_t offset;
    const char *bytes;
    const char *name;
    const char *reader;     /* of a bare stream, which ffmpeg knows by itself only if it is long */
    bool is_rarely_decoded; /* by ffmpeg */
} signature;

/* These serve to name a format when ffmpeg is missing or refuses it. Any file that libsndfile does
 * not know is shown to ffmpeg too. */
static const signature SIGNATURES[] = {
    {.offset = 0, .bytes = "\x1A\x45\xDF\xA3", .name = "a Matroska or WebM file"},
    {.offset = 4, .bytes = "ftyp", .name = "an MP4 or QuickTime file"},
    {.offset = 0, .bytes = "\x06\x0E\x2B\x34", .name = "an MXF file"},
    {.offset = 0,
     .bytes = "\x0B\x77",
     .name = "Dolby Digital or Digital Plus (AC-3, E-AC-3)",
     .reader = "eac3"},
    {.offset = 4, .bytes = "\xF8\x72\x6F\xBB", .name = "MLP", .reader = "mlp"},
    {.offset = 4, .bytes = "\xF8\x72\x6F\xBA", .name = "Dolby TrueHD", .reader = "truehd"},
    {.offset = 0, .bytes = "\x7F\xFE\x80\x01", .name = "DTS", .reader = "dts"},
    {.offset = 0, .bytes = "wvpk", .name = "WavPack"},
    {.offset = 28, .bytes = "\177FLAC", .name = "FLAC in Ogg"},
    {.offset = 28, .bytes = "\x80theora", .name = "a film in Ogg"},
    {.offset = 0, .bytes = "\xAC\x40", .name = "Dolby AC-4", .is_rarely_decoded = true},
    {.offset = 0, .bytes = "\xAC\x41", .name = "Dolby AC-4", .is_rarely_decoded = true},
    {.offset = 0, .bytes = "\xC0\x01\xA5", .name = "MPEG-H 3D Audio", .is_rarely_decoded = true},
    {.offset = 2, .bytes = "iamf", .name = "IAMF", .is_rarely_decoded = true},
};

static const signature TRANSPORT_STREAM = {.name = "a transport stream (MPEG-TS)"};

static bool has_packets(const uint8_t *first_sync, size_t packet_bytes) {
    for (size_t i = 0; i < TS_PACKETS_SEEN; i++)
        if (first_sync[i * packet_bytes] != TS_SYNC)
            return false;
    return true;
}

static const signature *signature_of(input_file *file) {
    uint8_t head[HEAD_BYTES] = {0};
    input_file_read(file, 0, head, sizeof head);

    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
        if (bytes_start_with(head + SIGNATURES[i].offset, SIGNATURES[i].bytes))
            return &SIGNATURES[i];

    const uint8_t *after_time_code = head + M2TS_PACKET_BYTES - TS_PACKET_BYTES;
    if (has_packets(head, TS_PACKET_BYTES) || has_packets(after_time_code, M2TS_PACKET_BYTES))
        return &TRANSPORT_STREAM;
    return NULL;
}

bool film_recognises(input_file *file) {
    return signature_of(file) != NULL;
}

/* ffmpeg knows DTS that was cut in the middle of a frame only by the file's name. */
static bool has_dts_frame(input_file *file) {
    static const uint8_t sync[] = {0x7F, 0xFE, 0x80, 0x01};
    uint8_t head[LARGEST_DTS_FRAME_BYTES] = {0};
    input_file_read(file, 0, head, sizeof head);

    for (size_t at = 0; at + sizeof sync <= sizeof head; at++)
        if (memcmp(head + at, sync, sizeof sync) == 0)
            return true;
    return false;
}

static bool refuse_by_name(const char *name, diag *log) {
    return FAIL_INPUT(log,
                      "it is %s, which ffmpeg cannot decode; use the master that it was made from, "
                      "or decode it to WAV with another program",
                      name);
}

static bool list_streams(film_track *track, const char *refusal, arena *pool, diag *log) {
    const signature *known = signature_of(track->file);
    char reason[FFMPEG_REASON_BYTES];
    listing_result result = film_list_streams(&track->contents, track->file,
                                              known ? known->reader : NULL, pool, reason);
    if (result == LISTING_REFUSED && !known && has_dts_frame(track->file))
        result = film_list_streams(&track->contents, track->file, "dts", pool, reason);
    if (pool->failed)
        return FAIL_MEMORY(log);

    /* Newer versions show the parts of an IAMF mix as tracks, and do not put them together. */
    if (result == LISTING_DONE && strstr(track->contents.brands, "iamf"))
        return refuse_by_name("IAMF", log);
    if (result == LISTING_DONE)
        return true;

    if (known && known->is_rarely_decoded)
        return refuse_by_name(known->name, log);
    if (known && result == LISTING_NEEDS_FFMPEG)
        return FAIL_INPUT(log,
                          "it is %s, and Pinna reads that through the programs ffprobe and ffmpeg, "
                          "which are not in PATH{+ffmpeg}",
                          known->name);
    if (known)
        return FAIL_INPUT(log, "it starts as %s does, but cannot be read: %s", known->name, reason);

    if (result == LISTING_NEEDS_FFMPEG)
        return FAIL_INPUT(log,
                          "%s; the programs ffprobe and ffmpeg, which read more formats, are "
                          "not in PATH{+ffmpeg}",
                          refusal);
    return FAIL_INPUT(log, "%s", refusal);
}

static bool find_track(film_track *track, const char *wanted, const char *refusal, arena *pool,
                       diag *log) {
    if (!input_file_make_seekable(track->file, log) || !list_streams(track, refusal, pool, log))
        return false;

    track->stream = film_choose_track(&track->contents, wanted, log);
    if (!track->stream)
        return false;
    return film_preview_track(&track->preview, track->file, &track->contents, track->stream, pool,
                              log);
}

const film_track *film_prepare_copy(audio_input *audio, arena *pool, diag *log) {
    if (audio->film) {
        film_decoder_keep_to_copy(audio->decoder);
        return audio->film;
    }

    film_track *track = ARENA_NEW(pool, film_track, 1);
    if (!track) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    /* Pinna's own readers take a file's first track. */
    track->file = audio->file;
    return find_track(track, "1", "its streams cannot be copied", pool, log) ? track : NULL;
}

static bool read_hints(const film_track *track, const hint_reader *reader) {
    /* A FLAC file's own tags say more than ffmpeg passes on. */
    if (film_is_in_format(&track->contents, "flac"))
        return flac_read_tags(reader, track->file);

    if (film_is_in_format(&track->contents, "mov"))
        sa3d_read(reader, track->file, track->stream->id);

    /* A sound field is coded as if it were speakers, so what its stream says then means nothing. */
    if (reader->hints->maps[HINT_FORMAT].count == 0)
        film_read_layout(reader, track->preview.layout);

    reader->hints->is_layout_by_count =
        codec_is_among(track->stream, "aac alac flac opus vorbis wavpack");
    if (strcmp(track->stream->title, FILM_RENDER_TITLE) == 0)
        reader->hints->mark.kind = MARK_BINAURAL;
    return reader->log->status == PINNA_OK;
}

static void warn_of_track(const film_track *track, diag *log) {
    const film_stream *stream = track->stream;
    if (track->preview.has_objects || strstr(stream->profile, "Atmos"))
        diag_warn(log,
                  "its %s track is Dolby Atmos, and ffmpeg decodes only the bed of %zu channels, "
                  "with the objects mixed into it; for the objects and their heights, decode the "
                  "track to a .atmos set and render that",
                  codec_name_of(stream), track->preview.channels);
    if (strstr(stream->profile, "DTS:X"))
        diag_warn(log, "its track is DTS:X, and ffmpeg decodes only the bed of %zu channels",
                  track->preview.channels);

    if (track->preview.fit == TIMESTAMPS_WRONG)
        diag_warn(log,
                  "its audio lasts %.2g times as long as its timestamps say; they are ignored, so "
                  "it may not stay in sync with a picture",
                  track->preview.time_scale);
}

bool film_open_refused(audio_input *audio, const char *refusal, arena *pool, diag *log) {
    film_track *track = ARENA_NEW(pool, film_track, 1);
    if (!track)
        return FAIL_MEMORY(log);

    track->file = audio->file;
    const char *wanted = audio->wanted_track ? audio->wanted_track : "";
    if (!find_track(track, wanted, refusal, pool, log))
        return false;

    audio_decoder *decoder = film_decoder_create(track, pool);
    if (!decoder)
        return FAIL_MEMORY(log);
    audio->film = track;
    if (!audio_input_adopt_decoder(audio, decoder, container_name_of(&track->contents), log))
        return false;

    hint_reader reader = audio_input_hint_reader(audio, pool, log);
    if (!read_hints(track, &reader))
        return false;
    warn_of_track(track, log);
    return pool->failed ? FAIL_MEMORY(log) : true;
}

bool film_open_audio(audio_input *audio, arena *pool, diag *log) {
    return film_open_refused(audio, "ffmpeg cannot read it", pool, log);
}
