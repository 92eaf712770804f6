#include "io/hesuvi.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "io/audio_file.h"

enum { HALF = 7 };

/* The right-hand speakers list the right ear first, so the second half mirrors the first. */
static const struct {
    float azimuth_deg;
    size_t channels[2];
} SPEAKERS[] = {{30, {0, 1}},  {90, {2, 3}},   {150, {4, 5}},   {0, {6, 13}},
                {-30, {8, 7}}, {-90, {10, 9}}, {-150, {12, 11}}};

static bool take_channels(const audio_file *audio, brir_set *set, diag *log) {
    if (audio->channels != HALF && audio->channels != (size_t)2 * HALF)
        return FAIL_INPUT(log, "a HeSuVi room has 14 or 7 channels, and this file has %zu",
                          audio->channels);
    size_t taps = audio->frames;
    if (!brir_init(set, audio->rate_hz, COUNT_OF(SPEAKERS), 1, taps, log))
        return false;
    const float *rows = audio->samples;
    for (size_t i = 0; i < 2 * COUNT_OF(SPEAKERS); i++) {
        set->directions[i / 2] = direction_of(SPEAKERS[i / 2].azimuth_deg, 0);
        memcpy(brir_response(set, 0, i / 2, i % 2),
               rows + SPEAKERS[i / 2].channels[i % 2] % audio->channels * taps,
               taps * sizeof *rows);
    }
    return true;
}

bool hesuvi_read(const char *path, brir_set *set, diag *log) {
    arena scratch = {0};
    audio_file audio;
    bool read = audio_file_read(&audio, path, LIMIT_ROOM_S, &scratch, log) &&
                take_channels(&audio, set, log);
    arena_free(&scratch);
    return read;
}
