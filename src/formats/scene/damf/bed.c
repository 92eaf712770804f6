#include "formats/scene/damf/bed.h"

#include "base/numeric.h"
#include "base/text.h"

/* Where Dolby's ADM masters put the surrounds of a 5.1 bed. */
#define LONE_SURROUND_Y (-0.36397F)

typedef struct bed_channel {
    const char *label;
    const char *alias;
    vec3 point;
} bed_channel;

static const bed_channel CHANNELS[] = {
    {"L", "L", {-1, 1, 0}},        {"R", "R", {1, 1, 0}},        {"C", "C", {0, 1, 0}},
    {"LFE", "LFE1", {-1, 1, -1}},  {"LFE2", "LFE2", {1, 1, -1}}, {"Lss", "Ls", {-1, 0, 0}},
    {"Rss", "Rs", {1, 0, 0}},      {"Lrs", "Lb", {-1, -1, 0}},   {"Rrs", "Rb", {1, -1, 0}},
    {"Lts", "Ltm", {-1, 0, 1}},    {"Rts", "Rtm", {1, 0, 1}},    {"Lfh", "Ltf", {-1, 1, 1}},
    {"Rfh", "Rtf", {1, 1, 1}},     {"Lrh", "Ltr", {-1, -1, 1}},  {"Rrh", "Rtr", {1, -1, 1}},
    {"Lw", "Lw", {-1, 0.677F, 0}}, {"Rw", "Rw", {1, 0.677F, 0}},
};

static const bed_channel *find_channel(const char *label) {
    for (size_t i = 0; i < COUNT_OF(CHANNELS); i++)
        if (text_same(label, CHANNELS[i].label) || text_same(label, CHANNELS[i].alias))
            return &CHANNELS[i];
    return NULL;
}

bool damf_bed_is_rear(const char *label) {
    const bed_channel *channel = find_channel(label);
    return channel && channel->point.y == -1 && channel->point.z == 0;
}

bool damf_bed_place(const char *label, bool has_rears, place *out) {
    const bed_channel *channel = find_channel(label);
    if (!channel)
        return false;

    vec3 point = channel->point;
    if (!has_rears && (text_same(label, "Ls") || text_same(label, "Rs")))
        point.y = LONE_SURROUND_Y;

    bool is_lfe = text_contains(label, "LFE");
    *out = (place){.kind = is_lfe ? PINNA_SOURCE_LFE : PINNA_SOURCE_BED,
                   .cartesian = true,
                   .position = {point.x, point.y, point.z}};
    return true;
}
