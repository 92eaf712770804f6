#include "io/hesuvi.h"

#include <string.h>

#include "base/numeric.h"
#include "io/scene_file.h"

enum { HALF = 7 };

/* The right-hand speakers list the right ear first, so the second half mirrors the first. */
static const struct {
    float azimuth_deg;
    size_t channels[2];
} SPEAKERS[] = {{30, {0, 1}},  {90, {2, 3}},   {150, {4, 5}},   {0, {6, 13}},
                {-30, {8, 7}}, {-90, {10, 9}}, {-150, {12, 11}}};

static bool read_channels(audio_input *audio, brir_set *set, diag *log) {
    if (audio->channels != HALF && audio->channels != (size_t)2 * HALF)
        return FAIL_INPUT(log, "a HeSuVi room has 14 or 7 channels, and this file has %zu",
                          audio->channels);
    if (audio->frames <= 0)
        return FAIL_INPUT(log, "it is empty, or does not state its length");
    size_t taps = (size_t)audio->frames;
    if (!brir_init(set, audio->rate_hz, COUNT_OF(SPEAKERS), 1, taps, log))
        return false;
    float *rows = ARENA_NEW(&set->pool, float, audio->channels *taps);
    void *scratch = arena_alloc(&set->pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    if (set->pool.failed)
        return FAIL_MEMORY(log);
    int64_t got = audio_input_read(audio, kernels_find("auto"), 0, taps, rows, taps, scratch);
    if (got < 0)
        return audio_input_explain(audio, got, 0, log);
    for (size_t i = 0; i < 2 * COUNT_OF(SPEAKERS); i++) {
        set->directions[i / 2] = direction_of(SPEAKERS[i / 2].azimuth_deg, 0);
        memcpy(brir_response(set, 0, i / 2, i % 2),
               rows + SPEAKERS[i / 2].channels[i % 2] % audio->channels * taps,
               taps * sizeof *rows);
    }
    return true;
}

bool hesuvi_read(const char *path, brir_set *set, diag *log) {
    pinna_scene *opened = scene_file_open(path, settings_or_defaults(NULL), log);
    if (opened)
        diag_adopt(log, &opened->warnings);
    bool read = opened && read_channels(&opened->audio, set, log);
    pinna_scene_close(opened);
    return read;
}
