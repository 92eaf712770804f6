/* ffmpeg goes on past damage and ends as if all were well, so only its log tells of it. Any error
 * in that counts as damage. The other kinds are known by their words, and a version that words them
 * otherwise still gives the same sound. */
#include "formats/audio/film/log_faults.h"

#include <string.h>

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

fault_kind fault_of_message(const ffmpeg_message *message) {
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

bool ffmpeg_builds_filters(const ffmpeg_message *message) {
    return strncmp(message->source, "graph", strlen("graph")) == 0 &&
           strncmp(message->words, "tb:", strlen("tb:")) == 0;
}
