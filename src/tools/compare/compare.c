#include "tools/compare/compare.h"

#include <stdlib.h>

/* A gap this large in the top band means that one recording has been low-pass filtered. */
#define CUT_OFF_DB 30.0

static void warn_of_oddities(const comparison *both, const pairing *paired, diag *log) {
    if (!paired->is_related)
        diag_warn(log,
                  "%s and %s look unrelated: no delay lines them up, so their differences say "
                  "nothing about a renderer",
                  both->names[0], both->names[1]);
    else if (paired->is_inverted)
        diag_warn(log, "%s is in opposite polarity to %s, in one or both ears", both->names[1],
                  both->names[0]);

    double top_db = both->matched_db[both->bands - 1];
    if (fabs(top_db) > CUT_OFF_DB)
        diag_warn(log,
                  "%s has almost nothing in the top band, as after a lossy codec; that weighs on "
                  "the full-range figure",
                  top_db < 0 ? both->names[1] : both->names[0]);
}

/* `out` has its names already. */
static bool measure(stereo_input *a, stereo_input *b, pairing *paired, compared_pair *out,
                    diag *log) {
    if (!stereo_open(a, out->both.names[0], 0, log))
        return false;
    if (!stereo_open(b, out->both.names[1], a->rate_hz, log))
        return false;
    stereo_input *const recordings[] = {a, b};
    if (!pairing_measure(paired, recordings, 2, log))
        return false;

    out->is_related = paired->is_related;
    out->is_swapped = paired->is_swapped;
    out->is_inverted = paired->is_inverted;
    out->is_resampled = b->stored_rate_hz != b->rate_hz;

    /* A delay may lengthen B, or push its end out of the file. Resampling rounds its length. */
    int64_t extra_frames = b->frames - a->frames;
    int64_t slack_frames = out->is_resampled ? 1 : 0;
    out->has_same_length = llabs(extra_frames) <= slack_frames ||
                           llabs(extra_frames - paired->offset_frames) <= slack_frames;
    out->extra_frames = extra_frames;
    out->timecode = a->timecode;
    out->rate_hz = a->rate_hz;
    out->offset_frames = paired->offset_frames;
    out->duration_s = paired->measured.duration_s;
    for (size_t side = 0; side < 2; side++) {
        double weights[2] = {0, 0};
        weights[side] = 1;
        pairing_profile(paired, weights, true, &out->both.sides[side]);
        out->loudness_lufs[side] = paired->measured.loudness_lufs[side];
    }

    comparison_complete(&out->both, paired);
    warn_of_oddities(&out->both, paired, log);
    if (!paired->is_related)
        return true;
    return null_test_run(&out->null, a, b, paired, log);
}

bool compare_pair(const char *a_path, const char *b_path, compared_pair *out, diag *log) {
    *out = (compared_pair){.both.names = {a_path, b_path}};
    text_format(out->labels[0], PAIR_LABEL_BYTES, "A: %s", a_path);
    text_format(out->labels[1], PAIR_LABEL_BYTES, "B: %s", b_path);

    stereo_input a = {0};
    stereo_input b = {0};
    pairing paired = {0};
    size_t earlier_warnings = log->warnings->count;
    bool is_measured = measure(&a, &b, &paired, out, log);
    out->has_warnings = log->warnings->count > earlier_warnings;

    arena_free(&paired.pool);
    stereo_close(&a);
    stereo_close(&b);
    return is_measured;
}

void compare_add_time(const compared_pair *pair, double elapsed_s, text *out) {
    char label[TIMECODE_BYTES];
    if (timecode_has_offset(&pair->timecode))
        text_add(out, "%s", timecode_format(&pair->timecode, elapsed_s, label));
    else
        text_add_duration(out, elapsed_s);
}
