#include "formats/responses/eq/eq_file.h"

#include "base/numeric.h"
#include "formats/file/sniff.h"
#include "formats/file/text_file.h"
#include "formats/responses/eq/commands.h"
#include "formats/responses/eq/curve.h"
#include "formats/responses/eq/levels.h"
#include "formats/responses/sofa/sofa.h"
#include "formats/scene/audio_file.h"

#define LARGEST_TAP 1e4F /* 80 dB */

static bool load_filter(headphone_eq *out, const char *path, int rate_hz, arena *pool, diag *log) {
    audio_file audio;
    if (!audio_file_read(&audio, path, LONGEST_HEADPHONE_FILTER_S, pool, log))
        return false;
    if (audio.channels > 2)
        return FAIL_INPUT(log,
                          "a headphone filter has one or two channels, and this file has %zu; a "
                          "HeSuVi set belongs with {room}",
                          audio.channels);

    headphone_filter filter = {.samples = audio.samples,
                               .channels = audio.channels,
                               .frames = audio.frames,
                               .rate_hz = audio.rate_hz};
    return headphones_prepare(out, pool, &filter, rate_hz, log);
}

static bool load_seatings(headphone_measurement *out, const char *path, diag *log) {
    hrtf_set seatings = {0};
    bool is_read =
        sofa_read_headphones(path, &seatings, log) && headphones_of_seatings(out, &seatings, log);
    arena_free(&seatings.pool);
    return is_read;
}

static bool design(headphone_eq *out, const eq_recipe *recipe, int rate_hz, arena *pool,
                   diag *log) {
    if (!eq_design(&out->filters, pool, recipe, rate_hz))
        return FAIL_MEMORY(log);

    for (size_t ear = 0; ear < 2; ear++) {
        float peak = kernels_plain.peak(out->filters.ears[ear], out->filters.taps);
        if (peak > LARGEST_TAP || isnan(peak))
            return FAIL_INPUT(log, "together its filters boost by more than 80 dB");
    }
    return true;
}

static bool load_text(eq_file *out, const char *path, int rate_hz, arena *pool, diag *log) {
    char *utf8 = text_file_read(path, pool, log);
    if (!utf8)
        return false;
    if (levels_are_measurement(utf8)) {
        out->kind = EQ_FILE_MEASUREMENT;
        return levels_parse_measurement(&out->measurement, utf8, log);
    }

    eq_recipe *recipe = ARENA_NEW(pool, eq_recipe, 1);
    if (!recipe)
        return FAIL_MEMORY(log);

    bool is_parsed = false;
    if (eq_text_is_meant(utf8)) {
        is_parsed = eq_text_parse(recipe, path, utf8, pool, log);
    } else {
        out->kind = EQ_FILE_GAINS;
        is_parsed = eq_table_parse(recipe, utf8, pool, log);

        diag unheard = {0};
        out->may_be_measurement = !levels_are_headed_as_correction(utf8) &&
                                  levels_parse_measurement(&out->measurement, utf8, &unheard);
    }
    return is_parsed && design(&out->filter, recipe, rate_hz, pool, log);
}

static bool load_by_kind(eq_file *out, const char *path, int rate_hz, arena *pool, diag *log) {
    if (sniff_is_audio(path))
        return load_filter(&out->filter, path, rate_hz, pool, log);
    if (!sniff_is_sofa(path))
        return load_text(out, path, rate_hz, pool, log);

    out->kind = EQ_FILE_MEASUREMENT;
    return load_seatings(&out->measurement, path, log);
}

bool eq_file_load(eq_file *out, const char *path, int rate_hz, arena *pool, diag *log) {
    *out = (eq_file){.kind = EQ_FILE_FILTER};
    const char *outer_file = log->file;
    log->file = path;
    bool is_loaded = load_by_kind(out, path, rate_hz, pool, log);
    log->file = outer_file;
    return is_loaded;
}
