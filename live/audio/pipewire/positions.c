#include "live/audio/pipewire/positions.h"

#include <string.h>

#include "base/numeric.h"
#include "scene/layout.h"

/* Several labels have one position, but no layout has two of those. */
static const struct {
    const char *label;
    enum spa_audio_channel position;
} POSITIONS[] = {
    {"M+000", SPA_AUDIO_CHANNEL_FC},   {"M+180", SPA_AUDIO_CHANNEL_RC},
    {"M+SC", SPA_AUDIO_CHANNEL_FLC},   {"M-SC", SPA_AUDIO_CHANNEL_FRC},
    {"M+030", SPA_AUDIO_CHANNEL_FL},   {"M-030", SPA_AUDIO_CHANNEL_FR},
    {"M+045", SPA_AUDIO_CHANNEL_FL},   {"M-045", SPA_AUDIO_CHANNEL_FR},
    {"M+060", SPA_AUDIO_CHANNEL_FLW},  {"M-060", SPA_AUDIO_CHANNEL_FRW},
    {"M+090", SPA_AUDIO_CHANNEL_SL},   {"M-090", SPA_AUDIO_CHANNEL_SR},
    {"M+110", SPA_AUDIO_CHANNEL_RL},   {"M-110", SPA_AUDIO_CHANNEL_RR},
    {"M+135", SPA_AUDIO_CHANNEL_RL},   {"M-135", SPA_AUDIO_CHANNEL_RR},
    {"U+000", SPA_AUDIO_CHANNEL_TFC},  {"T+000", SPA_AUDIO_CHANNEL_TC},
    {"U+030", SPA_AUDIO_CHANNEL_TFL},  {"U-030", SPA_AUDIO_CHANNEL_TFR},
    {"U+045", SPA_AUDIO_CHANNEL_TFL},  {"U-045", SPA_AUDIO_CHANNEL_TFR},
    {"U+090", SPA_AUDIO_CHANNEL_TSL},  {"U-090", SPA_AUDIO_CHANNEL_TSR},
    {"U+110", SPA_AUDIO_CHANNEL_TRL},  {"U-110", SPA_AUDIO_CHANNEL_TRR},
    {"U+135", SPA_AUDIO_CHANNEL_TRL},  {"U-135", SPA_AUDIO_CHANNEL_TRR},
    {"U+180", SPA_AUDIO_CHANNEL_TRC},  {"UH+180", SPA_AUDIO_CHANNEL_TRC},
    {"B+045", SPA_AUDIO_CHANNEL_BLC},  {"B-045", SPA_AUDIO_CHANNEL_BRC},
    {"B+000", SPA_AUDIO_CHANNEL_BC},   {"LFE", SPA_AUDIO_CHANNEL_LFE},
    {"LFE1", SPA_AUDIO_CHANNEL_LFE},   {"LFE2", SPA_AUDIO_CHANNEL_LFE2},
    {"LeftEar", SPA_AUDIO_CHANNEL_FL}, {"RightEar", SPA_AUDIO_CHANNEL_FR},
};

static enum spa_audio_channel position_of(const char *label, const char *labels) {
    if (layout_channels(labels) == 1)
        return SPA_AUDIO_CHANNEL_MONO;

    /* Players call the surrounds of 6.1, which has a speaker behind them, the sides. */
    bool has_rear_centre = strstr(labels, "M+180") != NULL;
    if (has_rear_centre && strcmp(label, "M+110") == 0)
        return SPA_AUDIO_CHANNEL_SL;
    if (has_rear_centre && strcmp(label, "M-110") == 0)
        return SPA_AUDIO_CHANNEL_SR;

    /* And they call a lone pair of heights the top fronts. */
    bool has_top_fronts = strstr(labels, "U+030") || strstr(labels, "U+045");
    if (!has_top_fronts && strcmp(label, "U+090") == 0)
        return SPA_AUDIO_CHANNEL_TFL;
    if (!has_top_fronts && strcmp(label, "U-090") == 0)
        return SPA_AUDIO_CHANNEL_TFR;

    for (size_t i = 0; i < COUNT_OF(POSITIONS); i++)
        if (strcmp(label, POSITIONS[i].label) == 0)
            return POSITIONS[i].position;
    return SPA_AUDIO_CHANNEL_UNKNOWN;
}

bool positions_fill(struct spa_audio_info_raw *format, const char *labels, diag *log) {
    const char *rest = labels;
    char label[LAYOUT_LABEL_BYTES];

    format->channels = 0;
    while (layout_next_label(&rest, label)) {
        enum spa_audio_channel position = position_of(label, labels);
        if (position == SPA_AUDIO_CHANNEL_UNKNOWN || format->channels == SPA_AUDIO_MAX_CHANNELS)
            return FAIL(log, PINNA_ERROR_ARGUMENT, "PipeWire has no position for the speaker %s",
                        label);

        format->position[format->channels] = position;
        format->channels++;
    }
    return true;
}

size_t positions_find(const struct spa_audio_info_raw *format, uint32_t position) {
    size_t channel = 0;
    while (channel < format->channels && format->position[channel] != position)
        channel++;
    return channel;
}

static bool is_height(uint32_t position) {
    for (size_t i = 0; i < COUNT_OF(POSITIONS); i++)
        if (POSITIONS[i].position == position && strchr("UTB", POSITIONS[i].label[0]))
            return true;
    return false;
}

size_t positions_count_lost_heights(const struct spa_audio_info_raw *player,
                                    const struct spa_audio_info_raw *device) {
    size_t count = 0;
    for (size_t i = 0; i < player->channels; i++) {
        uint32_t position = player->position[i];
        if (is_height(position) && positions_find(device, position) == device->channels)
            count++;
    }
    return count;
}
