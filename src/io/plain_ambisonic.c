#include "io/plain_ambisonic.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/harmonics.h"
#include "scene/sound_field.h"

enum { FUMA_HIGHEST_ORDER = 3 };

static const char BY_ACN[] = "WYZXVTRSUQOMKLNP";

/* FuMa's channels for each count. */
static const char *const FUMA_FORMS[] = {
    [3] = "WXY",       [4] = "WXYZ",         [5] = "WXYUV",
    [6] = "WXYZUV",    [7] = "WXYUVPQ",      [8] = "WXYZUVPQ",
    [9] = "WXYZRSTUV", [11] = "WXYZRSTUVPQ", [16] = "WXYZRSTUVKLMNOPQ"};

static int highest_order(bool fuma) {
    return fuma ? FUMA_HIGHEST_ORDER : LIMIT_AMBISONIC_ORDER;
}

bool plain_ambisonic_fits(size_t channels, bool fuma) {
    int order = harmonics_order_of(channels) - 1;
    return order >= 1 && order <= highest_order(fuma) && harmonics_count(order) == channels;
}

static bool add_head_locked_pair(scene *out, diag *log) {
    for (uint32_t ear = 0; ear < 2; ear++) {
        uint32_t track = (uint32_t)out->track_count - 2 + ear;
        place where = place_at(ear ? PINNA_SOURCE_RIGHT_EAR : PINNA_SOURCE_LEFT_EAR, 0, 0);
        scene_use_track(out, track, ear ? "RightEar" : "LeftEar", PINNA_TRACK_BINAURAL);
        if (!scene_add_source(out, &(feed){track, 1}, 1, timeline_constant(&out->pool, where, 1),
                              log))
            return false;
    }
    return true;
}

bool plain_ambisonic_fill(scene *out, bool fuma, bool marked, diag *log) {
    size_t count = out->track_count;
    const char *letters = fuma && count < COUNT_OF(FUMA_FORMS) ? FUMA_FORMS[count] : NULL;
    bool has_pair = marked && !fuma && count > 2 && plain_ambisonic_fits(count - 2, false);
    if (!plain_ambisonic_fits(count, fuma) && !has_pair && !(marked && letters))
        return FAIL_INPUT(log, "%zu channels are no Ambisonic order: %s has 4, 9, 16... up to %zu",
                          count, fuma ? "FuMa" : "AmbiX", harmonics_count(highest_order(fuma)));
    count -= has_pair ? 2 : 0;
    field_channel channels[HARMONICS_MOST];
    for (uint32_t track = 0; track < count; track++) {
        char name[16];
        uint32_t acn = letters ? (uint32_t)(strchr(BY_ACN, letters[track]) - BY_ACN) : track;
        channels[track] = (field_channel){
            track, acn,
            sound_field_gain_to_sn3d(fuma ? NORMALISATION_FUMA : NORMALISATION_SN3D, acn)};
        text_format(name, sizeof name, "ACN %u", acn);
        scene_use_track(out, track, name, PINNA_TRACK_AMBISONIC);
    }
    out->layout = fuma ? "fuma" : "ambix";
    return sound_field_add(out, channels, count, (cue){.end = TIMELINE_FOREVER, .gain = 1}, log) &&
           (!has_pair || add_head_locked_pair(out, log));
}
