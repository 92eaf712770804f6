/* ffmpeg goes on past damage and ends as if all were well, so only its log tells of it. Any error
 * in that counts as damage. The other kinds are known by their words, and a version that words them
 * otherwise still gives the same sound. */
#include "formats/audio/film/log_faults.h"

#include <string.h>

#include "base/number.h"
#include "base/numeric.h"

static const struct {
    const char *words;
    ffmpeg_level least_level;
    fault_kind kind;
} PHRASES[] = {
    {"ended prematurely", FFMPEG_WARNING, FAULT_CUT_SHORT},
    {"partial file", FFMPEG_WARNING, FAULT_CUT_SHORT},
    {"corrupt input packet", FFMPEG_WARNING, FAULT_DAMAGE},
    {"corrupt decoded frame", FFMPEG_WARNING, FAULT_DAMAGE},
    {"audio samples of silence", FFMPEG_NOTE, FAULT_GAP},
};

static fault_kind fault_in_words(const ffmpeg_message *message) {
    /* A film's tags are logged too, and may hold any words. Only their lines are indented. */
    if (message->words[0] == ' ')
        return FAULT_NONE;

    for (size_t i = 0; i < COUNT_OF(PHRASES); i++)
        if (message->level >= PHRASES[i].least_level && strstr(message->words, PHRASES[i].words))
            return PHRASES[i].kind;

    bool drops_samples =
        strcmp(message->source, "SWR") == 0 && strstr(message->words, "discarding");
    if (drops_samples)
        return FAULT_GAP;
    if (ffmpeg_gives_up_on_input(message))
        return FAULT_CUT_SHORT;

    /* This is about the timestamps of the pipe, which nothing reads. */
    if (strstr(message->words, "non monotonically increasing dts"))
        return FAULT_NONE;
    return message->level == FFMPEG_ERROR ? FAULT_DAMAGE : FAULT_NONE;
}

/* Other streams are never decoded, but their packets may be read and split. */
static bool is_about_another_stream(const ffmpeg_message *message, const film_track *track) {
    static const char before_index[] = "packet in stream ";
    const char *place = strstr(message->words, before_index);
    double index = 0;
    if (place && number_scan(place + strlen(before_index), &index))
        return index != (double)track->stream->index;

    for (size_t i = 0; i < track->contents.stream_count; i++) {
        const film_stream *stream = &track->contents.streams[i];
        if (stream->kind == STREAM_VIDEO && stream->codec[0] &&
            strcmp(message->source, stream->codec) == 0)
            return true;
    }

    /* That is the name of a part that splits packets for no decoder. */
    return film_is_broadcast(&track->contents) && strcmp(message->source, "NULL") == 0;
}

fault_kind fault_of_message(const ffmpeg_message *message, const film_track *track) {
    if (is_about_another_stream(message, track))
        return FAULT_NONE;

    fault_kind kind = fault_in_words(message);
    bool is_untimed = film_is_bare(&track->contents) || film_is_in_format(&track->contents, "avi");
    bool is_damage = kind == FAULT_DAMAGE || kind == FAULT_GAP;
    return is_untimed && is_damage ? FAULT_LOSS : kind;
}

bool ffmpeg_builds_filters(const ffmpeg_message *message) {
    return strncmp(message->source, "graph", strlen("graph")) == 0 &&
           strncmp(message->words, "tb:", strlen("tb:")) == 0;
}
