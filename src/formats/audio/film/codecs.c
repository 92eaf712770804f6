#include "formats/audio/film/codecs.h"

#include <string.h>

#include "base/numeric.h"

typedef struct known_name {
    const char *keys; /* ffmpeg's, with spaces between */
    const char *name;
} known_name;

/* By ffmpeg's name, or by the container's tag where ffmpeg has none. In a transport stream the tag
 * is the stream's type, which for MPEG-H is 45. */
static const known_name NEWER_CODECS[] = {
    {"ac4 ac-4 AC-4", "Dolby AC-4"},
    {"mpegh_3d_audio mha1 mha2 mhm1 mhm2 [45][0][0][0]", "MPEG-H 3D Audio"},
    {"iamf", "IAMF"},
};

static const known_name CODECS[] = {
    {"aac aac_latm", "AAC"}, {"ac3", "AC-3"},      {"eac3", "E-AC-3"},     {"truehd", "TrueHD"},
    {"mlp", "MLP"},          {"dts", "DTS"},       {"opus", "Opus"},       {"vorbis", "Vorbis"},
    {"flac", "FLAC"},        {"alac", "ALAC"},     {"wavpack", "WavPack"}, {"mp2", "MP2"},
    {"mp3", "MP3"},          {"wmapro", "WMA Pro"}};

static const known_name CONTAINERS[] = {
    {"matroska", "Matroska"}, {"mov", "MP4"},
    {"mpegts", "MPEG-TS"},    {"mpeg", "MPEG-PS"},
    {"avi", "AVI"},           {"mxf", "MXF"},
    {"ogg", "OGG"},           {"caf", "CAF"},
    {"wav", "WAV"},           {"flac", "FLAC"},
    {"wv", "WavPack"},        {"aac loas ac3 eac3 dts dtshd truehd mlp", BARE_STREAM_NAME}};

/* `word` ends at `word_bytes`. */
static bool is_among(const char *word, size_t word_bytes, const char *words) {
    while (*words) {
        size_t bytes = strcspn(words, " ");
        if (bytes == word_bytes && strncmp(word, words, bytes) == 0)
            return true;
        words += bytes + strspn(words + bytes, " ");
    }
    return false;
}

/* A key ends at a comma, as the first name of a reader does. NULL if it is not there. */
static const char *find_name(const known_name *names, size_t count, const char *key) {
    for (size_t i = 0; i < count; i++)
        if (is_among(key, strcspn(key, ","), names[i].keys))
            return names[i].name;
    return NULL;
}

bool codec_is_among(const film_stream *stream, const char *names) {
    return is_among(stream->codec, strlen(stream->codec), names);
}

static const char *newer_name_of(const film_stream *stream) {
    const char *name = find_name(NEWER_CODECS, COUNT_OF(NEWER_CODECS), stream->codec);
    return name ? name : find_name(NEWER_CODECS, COUNT_OF(NEWER_CODECS), stream->tag);
}

bool codec_is_newer(const film_stream *stream) {
    return newer_name_of(stream) != NULL;
}

const char *codec_name_of(const film_stream *stream) {
    if (codec_is_newer(stream))
        return newer_name_of(stream);
    if (codec_is_among(stream, "dts") && stream->profile[0])
        return stream->profile;
    if (strncmp(stream->codec, "pcm_", strlen("pcm_")) == 0)
        return "PCM";

    const char *name = find_name(CODECS, COUNT_OF(CODECS), stream->codec);
    if (name)
        return name;
    return stream->codec[0] ? stream->codec : "an unknown codec";
}

const char *container_name_of(const film_contents *contents) {
    const char *name = find_name(CONTAINERS, COUNT_OF(CONTAINERS), contents->format);
    return name ? name : contents->format;
}
