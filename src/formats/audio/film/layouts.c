/* ffmpeg gives a layout by its name, as "ambisonic 3+stereo", or as "4 channels (FL+FR+TFL+TFR)".
 * Its decoders put the channels in the order of that list, whatever order the codec has. */
#include "formats/audio/film/layouts.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/audio/channels/ambisonic.h"

static const char ORIGIN[] = "its stream's layout";

#define FIVE_ONE_BACK "FL FR FC LFE BL BR"
#define FIVE_ONE_SIDE "FL FR FC LFE SL SR"
#define SEVEN_ONE FIVE_ONE_BACK " SL SR"
#define FOUR_TOPS " TFL TFR TBL TBR"

/* As "ffmpeg -layouts" lists them, in its versions 5 to 7. */
static const struct {
    const char *name;
    const char *speakers;
} LAYOUTS[] = {
    {"mono", "FC"},
    {"stereo", "FL FR"},
    {"downmix", "FL FR"},
    {"binaural", "LeftEar RightEar"},
    {"2.1", "FL FR LFE"},
    {"3.0", "FL FR FC"},
    {"3.0(back)", "FL FR BC"},
    {"3.1", "FL FR FC LFE"},
    {"3.1.2", "FL FR FC LFE TFL TFR"},
    {"4.0", "FL FR FC BC"},
    {"4.1", "FL FR FC LFE BC"},
    {"quad", "FL FR BL BR"},
    {"quad(side)", "FL FR SL SR"},
    {"5.0", "FL FR FC BL BR"},
    {"5.0(side)", "FL FR FC SL SR"},
    {"5.1", FIVE_ONE_BACK},
    {"5.1(side)", FIVE_ONE_SIDE},
    {"5.1.2", FIVE_ONE_SIDE " TFL TFR"},
    {"5.1.2(back)", FIVE_ONE_BACK " TFL TFR"},
    {"7.1(top)", FIVE_ONE_BACK " TFL TFR"},
    {"5.1.4", FIVE_ONE_SIDE FOUR_TOPS},
    {"6.0", "FL FR FC BC SL SR"},
    {"6.0(front)", "FL FR FLC FRC SL SR"},
    {"hexagonal", "FL FR FC BL BR BC"},
    {"6.1", "FL FR FC LFE BC SL SR"},
    {"6.1(back)", FIVE_ONE_BACK " BC"},
    {"6.1(front)", "FL FR LFE FLC FRC SL SR"},
    {"7.0", "FL FR FC BL BR SL SR"},
    {"7.0(front)", "FL FR FC FLC FRC SL SR"},
    {"7.1", SEVEN_ONE},
    {"7.1(wide)", FIVE_ONE_BACK " FLC FRC"},
    {"7.1(wide-side)", "FL FR FC LFE FLC FRC SL SR"},
    {"7.1.2", SEVEN_ONE " TFL TFR"},
    {"7.1.4", SEVEN_ONE FOUR_TOPS},
    {"7.2.3", SEVEN_ONE " TFL TFR TBC LFE2"},
    {"9.1.4", FIVE_ONE_BACK " FLC FRC SL SR" FOUR_TOPS},
    {"9.1.6", FIVE_ONE_BACK " FLC FRC SL SR" FOUR_TOPS " TSL TSR"},
    {"octagonal", "FL FR FC BL BR BC SL SR"},
    {"cube", "FL FR BL BR" FOUR_TOPS},
    {"hexadecagonal", "FL FR FC BL BR BC SL SR TFL TFC TFR TBL TBC TBR WL WR"},
    {"22.2", FIVE_ONE_BACK " FLC FRC BC SL SR TC TFL TFC TFR TBL TBC TBR LFE2 TSL TSR BFC BFL BFR"},
};

/* Those of ffmpeg's speakers that Pinna's own table knows by another name, or as another speaker.
 */
static const struct {
    const char *name;
    const char *usual_name;
} SPEAKERS[] = {{"TC", "Ts"},     {"DL", "L"},        {"DR", "R"},        {"SDL", "M+090"},
                {"SDR", "M-090"}, {"SSL", "M+090"},   {"SSR", "M-090"},   {"TTL", "U+110"},
                {"TTR", "U-110"}, {"BIL", "LeftEar"}, {"BIR", "RightEar"}};

static const char *speakers_of(const char *name) {
    for (size_t i = 0; i < COUNT_OF(LAYOUTS); i++)
        if (strcmp(name, LAYOUTS[i].name) == 0)
            return LAYOUTS[i].speakers;
    return NULL;
}

bool film_layout_is_standard(const char *name) {
    return speakers_of(name) != NULL;
}

/* The speakers have spaces or plus signs between them, and may end in a bracket. */
static channel_map map_of_speakers(const char *speakers, arena *pool) {
    text names = {0};
    while (*speakers && *speakers != ')') {
        char name[SPEAKER_LABEL_BYTES];
        size_t bytes = strcspn(speakers, " +)");
        text_format(name, sizeof name, "%.*s", (int)bytes, speakers);
        speakers += bytes + strspn(speakers + bytes, " +");

        const char *usual_name = name;
        for (size_t i = 0; i < COUNT_OF(SPEAKERS); i++)
            if (strcmp(name, SPEAKERS[i].name) == 0)
                usual_name = SPEAKERS[i].usual_name;
        text_add(&names, "%s%s", names.length > 0 ? " " : "", usual_name);
    }

    channel_map map = {0};
    if (names.failed)
        pool->failed = true;
    else if (names.data)
        map = channel_map_of_names(ORIGIN, names.data, pool);
    text_free(&names);
    return map;
}

/* Channels that have a place, if not a known one, are listed as "UNK" or "USR" and a number. */
static bool names_any_speaker(const channel_map *map) {
    return channel_map_count_of(map, CHANNEL_SPEAKER) > 0;
}

void film_read_layout(const hint_reader *reader, const char *name) {
    channel_map *maps = reader->hints->maps;
    if (strncmp(name, "ambisonic ", strlen("ambisonic ")) == 0) {
        maps[HINT_FORMAT] =
            ambisonic_acn_map(ORIGIN, reader->channels, NORMALISATION_SN3D, reader->pool);
        return;
    }

    const char *list = strstr(name, " channels (");
    const char *speakers = list ? list + strlen(" channels (") : speakers_of(name);
    if (speakers) {
        channel_map map = map_of_speakers(speakers, reader->pool);
        if (names_any_speaker(&map))
            maps[HINT_MASK] = map;
        return;
    }

    /* To go by the count of its channels would be a guess against what the stream says. */
    if (name[0] && !text_ends_with(name, " channels")) {
        char obstacle[128];
        dialect_format(
            reader->log->dialect, obstacle, sizeof obstacle,
            "ffmpeg calls its layout \"%.40s\", which Pinna does not know; give {layout}", name);
        maps[HINT_MASK] = channel_map_of_obstacle(ORIGIN, reader->channels, obstacle, reader->pool);
    }
}
