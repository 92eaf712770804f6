/* Two renders of the same material, A and B, measured against each other. */
#ifndef PINNA_TOOLS_COMPARE_COMPARE_H
#define PINNA_TOOLS_COMPARE_COMPARE_H

#include "tools/compare/null_test.h"
#include "tools/measure/comparison.h"

enum { PAIR_LABEL_BYTES = SETTING_TEXT_BYTES + 8 };

typedef struct compared_pair {
    comparison both;
    char labels[2][PAIR_LABEL_BYTES]; /* for a plot's key: each name with its letter */
    bool is_related;
    bool is_swapped;
    bool is_inverted;
    bool is_resampled;
    bool has_same_length; /* or that and the delay */
    bool has_warnings;
    int rate_hz;             /* A's, to which B is resampled */
    int64_t offset_frames;   /* how much later B is */
    double duration_s;       /* that was compared */
    int64_t extra_frames;    /* how much longer B is */
    timecode_clock timecode; /* A's */
    double loudness_lufs[2];
    null_test null; /* if they are related */
} compared_pair;

/* The result keeps the two paths as its names. */
bool compare_pair(const char *a_path, const char *b_path, compared_pair *out, diag *log);

static inline double compare_delay_ms(const compared_pair *pair) {
    return 1000.0 * (double)pair->offset_frames / pair->rate_hz;
}

/* Names the moment `elapsed_s` after A's first sample: by its timecode, if it has one. */
void compare_add_time(const compared_pair *pair, double elapsed_s, text *out);

#endif
