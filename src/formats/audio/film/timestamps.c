/* ffmpeg's resampler can fill a gap with silence and cut an overlap, but it believes every
 * timestamp. One that is merely wrong would cost a gap and then a cut, where the samples were
 * whole. So a filter before it gives each packet a timestamp anew:
 *
 *     time = offset + the samples so far / rate
 *
 * The offset is the first packet's. It follows the packets' own only when two in a row stray from
 * it, or when one strays far. */
#include "formats/audio/film/timestamps.h"

#include <math.h>

/* How far the timestamps may drift from the samples before that is mended. */
#define EXACT_DRIFT_S 0.01
#define JITTER_DRIFT_S 0.2

/* A step of this size is taken at once, so that no packet is heard so far from its time. */
#define SURE_STEP_S 0.1

/* An expression of ffmpeg's has numbered variables, which st() stores and ld() loads. */
#define OFFSET "0"
#define STATED_OFFSET "1"
#define STRAY_S "2"
#define STRAYS_IN_A_ROW "3"

enum { STRAYS_FOR_A_STEP = 2 };

static void add_steadying(text *filters, double time_scale, double drift_s) {
    text_add(filters, "asetpts='");
    text_add(filters, "st(" STATED_OFFSET ",T*%.12g-N/SR);", time_scale);
    text_add(filters, "if(not(N),st(" OFFSET ",ld(" STATED_OFFSET ")));");
    text_add(filters, "st(" STRAY_S ",abs(ld(" STATED_OFFSET ")-ld(" OFFSET ")));");
    text_add(filters,
             "st(" STRAYS_IN_A_ROW ",if(gt(ld(" STRAY_S "),%g),ld(" STRAYS_IN_A_ROW ")+1));",
             drift_s);

    text_add(filters, "if(gte(ld(" STRAYS_IN_A_ROW "),%d)+gt(ld(" STRAY_S "),%g),",
             STRAYS_FOR_A_STEP, fmax(drift_s, SURE_STEP_S));
    text_add(filters, "st(" OFFSET ",ld(" STATED_OFFSET ")));");
    text_add(filters, "round((ld(" OFFSET ")+N/SR)/TB)',");
}

void film_add_timestamp_filters(text *filters, const track_preview *preview) {
    if (preview->fit == TIMESTAMPS_WRONG) {
        text_add(filters, "aresample");
        return;
    }

    double drift_s = preview->fit == TIMESTAMPS_EXACT ? EXACT_DRIFT_S : JITTER_DRIFT_S;
    add_steadying(filters, preview->time_scale, drift_s);

    /* Each step that is left is larger than the drift, and is to be mended at once. */
    double least_step_s = drift_s / 2;
    text_add(filters, "aresample=async=1:min_comp=%g:min_hard_comp=%g", least_step_s, least_step_s);
}
