/* SMPTE ST 12-1's labels. They count whole frames at a nominal rate of 24, 25 or 30 a second. At
 * 23.976 and 29.97 each frame is longer by one part in 1,000, so the labels fall behind true time
 * by 3.6 s an hour. Drop-frame timecode makes that up by skipping the labels of frames 0 and 1 in
 * each minute that is no multiple of ten. */
#include "scene/timecode.h"

#include <math.h>
#include <stdint.h>

#include "base/number.h"
#include "base/text.h"

#define PULLED_DOWN 1.001

/* ADM's times are rounded to 10 us, and so may lie just before the frame that they name. */
#define ROUNDING_S 2e-5

enum {
    DROPPED_LABELS = 2,
    FRAMES_IN_FULL_MINUTE = 60 * 30,
    FRAMES_IN_SHORT_MINUTE = FRAMES_IN_FULL_MINUTE - DROPPED_LABELS,
    FRAMES_IN_TEN_MINUTES = FRAMES_IN_FULL_MINUTE + 9 * FRAMES_IN_SHORT_MINUTE
};

static const struct {
    const char *name;
    int nominal_fps;
    double stretch; /* the true length of a nominal second */
} RATES[FRAME_RATE_COUNT] = {
    [FRAME_RATE_23_976] = {"23.976", 24, PULLED_DOWN},
    [FRAME_RATE_24] = {"24", 24, 1},
    [FRAME_RATE_25] = {"25", 25, 1},
    [FRAME_RATE_29_97_DROP] = {"29.97df", 30, PULLED_DOWN},
    [FRAME_RATE_29_97] = {"29.97", 30, PULLED_DOWN},
    [FRAME_RATE_30] = {"30", 30, 1},
};

/* How many labels have been skipped before a frame. */
static int64_t labels_dropped_before(int64_t frame) {
    int64_t short_minutes = 9 * (frame / FRAMES_IN_TEN_MINUTES);
    int64_t rest = frame % FRAMES_IN_TEN_MINUTES;
    if (rest >= FRAMES_IN_FULL_MINUTE)
        short_minutes += 1 + (rest - FRAMES_IN_FULL_MINUTE) / FRAMES_IN_SHORT_MINUTE;
    return DROPPED_LABELS * short_minutes;
}

/* Returns the length of "01:00:07". */
static size_t format_seconds(int64_t seconds, char out[TIMECODE_BYTES]) {
    return text_format(out, TIMECODE_BYTES, "%02d:%02d:%02d", (int)(seconds / 3600),
                       (int)(seconds / 60 % 60), (int)(seconds % 60));
}

const char *timecode_format(const timecode_clock *clock, double elapsed_s,
                            char out[TIMECODE_BYTES]) {
    double time_s = fmax(clock->start_s + elapsed_s, 0);
    if (clock->rate == FRAME_RATE_UNSTATED) {
        int64_t time_ms = llround(1000 * time_s);
        size_t length = format_seconds(time_ms / 1000, out);
        text_format(out + length, TIMECODE_BYTES - length, ".%03d", (int)(time_ms % 1000));
        return out;
    }

    int fps = RATES[clock->rate].nominal_fps;
    bool drops = clock->rate == FRAME_RATE_29_97_DROP;
    int64_t label = (int64_t)((time_s + ROUNDING_S) * fps / RATES[clock->rate].stretch);
    if (drops)
        label += labels_dropped_before(label);

    size_t length = format_seconds(label / fps, out);
    text_format(out + length, TIMECODE_BYTES - length, "%c%02d", drops ? ';' : ':',
                (int)(label % fps));
    return out;
}

bool timecode_find(const timecode_clock *clock, timecode_label label, double *elapsed_s) {
    if (clock->rate == FRAME_RATE_UNSTATED) {
        *elapsed_s = label.clock_s - clock->start_s;
        return label.frames == 0;
    }

    int fps = RATES[clock->rate].nominal_fps;
    double frame = label.clock_s * fps + label.frames;
    if (clock->rate == FRAME_RATE_29_97_DROP) {
        /* A skipped label stands for the first of its minute, as it does in a DAW. */
        double minutes = floor(label.clock_s / 60);
        if (fmod(minutes, 10) != 0)
            frame = fmax(frame, minutes * FRAMES_IN_FULL_MINUTE + DROPPED_LABELS);
        frame -= DROPPED_LABELS * (minutes - floor(minutes / 10));
    }

    *elapsed_s = frame / fps * RATES[clock->rate].stretch - clock->start_s;
    return label.frames < fps;
}

const char *frame_rate_name(frame_rate rate) {
    return RATES[rate].name;
}

frame_rate frame_rate_named(const char *name) {
    /* A tool may write 24 as 24.0. */
    double fps = 0;
    char plain[TIMECODE_BYTES];
    if (number_parse(name, &fps)) {
        text_format(plain, sizeof plain, "%.5g", fps);
        name = plain;
    }

    for (int rate = FRAME_RATE_23_976; rate < FRAME_RATE_COUNT; rate++)
        if (text_same(name, RATES[rate].name))
            return (frame_rate)rate;
    return FRAME_RATE_UNSTATED;
}
