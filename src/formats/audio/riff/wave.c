#include "formats/audio/riff/wave.h"

#include <string.h>

#include "formats/audio/film/film.h"
#include "formats/audio/riff/bitstream.h"
#include "formats/audio/sndfile_input.h"
#include "formats/file/sniff.h"

bool wave_recognises(input_file *file) {
    return sniff_kind(file) == FILE_WAVE;
}

static bool find_chunks(input_file *file, riff_map *map, diag *log) {
    if (!riff_scan(file, map, log))
        return false;
    if (!map->needs_seeking)
        return true;

    if (!input_file_make_seekable(file, log))
        return false;
    return riff_scan(file, map, log);
}

static bool open_bitstream(audio_input *audio, arena *pool, diag *log) {
    static const char refusal[] =
        "its samples are a DTS or Dolby bitstream, which is noise until it "
        "is decoded";

    /* What the header says of two channels is not about those that come out. */
    audio->hints = (channel_hints){0};
    if (!film_open_refused(audio, refusal, pool, log))
        return false;
    if (strcmp(audio->encoding, "PCM") == 0)
        return FAIL_INPUT(log, "%s, and ffmpeg does not find it", refusal);
    return true;
}

bool wave_open_audio(audio_input *audio, arena *pool, diag *log) {
    riff_map *map = ARENA_NEW(pool, riff_map, 1);
    if (!map)
        return FAIL_MEMORY(log);
    audio->chunks = map;

    if (!find_chunks(audio->file, map, log))
        return false;
    if (!wave_read_format(audio, map, pool, log))
        return false;

    bool is_pcm = audio->encoding != NULL;
    if (!is_pcm)
        return sndfile_input_open(audio, pool, log);
    if (wave_holds_bitstream(audio))
        return open_bitstream(audio, pool, log);
    return true;
}
